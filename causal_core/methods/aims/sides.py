"""A proof that a set is valid which can be checked one edge at a time.

Each cluster is given a side. If every edge between clusters joins sides that `joinable` allows,
then the clusters on the two HELD sides are a valid adjustment set. Every valid set of whole
clusters has such a proof: it marks the two shores of the cut that the set makes in the moral graph.
"""

from enum import IntEnum

import numpy as np

from causal_core.methods.problem import Flags


class Side(IntEnum):
    TREATMENT = 0
    NEAR = 1
    """Not adjusted for, and joined to the treatment by open paths."""
    HELD_NEAR = 2
    """Adjusted for, with no cause on the outcome's shore but those that are held."""
    HELD_FAR = 3
    FAR = 4
    """Not adjusted for, on the outcome's shore and not caused by the treatment."""
    CAUSAL = 5
    """A mediator, or in a question about the direct effect a consequence of an outcome."""
    OUTCOME = 6
    AFTER = 7
    """A cause of nothing that the question or the set involves."""


HELD = (Side.HELD_NEAR, Side.HELD_FAR)
_NEAR_SHORE = (Side.TREATMENT, Side.NEAR, Side.HELD_NEAR)
_FAR_SHORE = (Side.HELD_FAR, Side.FAR, Side.CAUSAL, Side.OUTCOME)


def joinable(*, direct: bool) -> tuple[Flags, Flags]:
    """Where an arrow may run from the row's side to the column's, and where a bidirected edge."""
    bidirected = np.zeros((len(Side), len(Side)), dtype=np.bool_)
    for shore in (_NEAR_SHORE, _FAR_SHORE):
        bidirected[np.ix_(shore, shore)] = True
    bidirected[Side.AFTER] = bidirected[:, Side.AFTER] = True
    arrow = bidirected.copy()
    arrow[list(HELD)] = True
    arrow[Side.AFTER, : Side.AFTER] = arrow[Side.CAUSAL :, : Side.CAUSAL] = False
    arrow[Side.TREATMENT, Side.OUTCOME], arrow[Side.TREATMENT, Side.CAUSAL] = True, not direct
    return arrow, bidirected

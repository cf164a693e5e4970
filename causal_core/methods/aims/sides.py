"""A proof that a set is valid which can be checked one edge at a time.

Each cluster is given a side. If every edge between clusters joins sides that `joinable` allows,
then the clusters on the HELD sides are a valid adjustment set. Every valid set of whole clusters
has such a proof: it marks the two shores of the cut that the set makes in the moral graph.
"""

from enum import IntEnum

import numpy as np

from causal_core.methods.problem import Flags


class Side(IntEnum):
    TREATMENT = 0
    CAUSAL = 1
    """A mediator, or another consequence of the treatment that must not be adjusted for."""
    OUTCOME = 2
    AFTER = 3
    """A cause of nothing that the question or the set involves."""
    NEAR = 4
    """Not adjusted for, and on the treatment's shore."""
    HELD_NEAR = 5
    """Adjusted for. Those of its causes that are not lie on the treatment's shore."""
    HELD_FAR = 6
    FAR = 7
    """Not adjusted for, and on the outcome's shore."""
    LATE_NEAR = 8
    """The four LATE sides may follow a treatment, and so lead to an outcome only through one."""
    LATE_HELD_NEAR = 9
    LATE_HELD_FAR = 10
    LATE_FAR = 11


LATE = Side.LATE_NEAR - Side.NEAR
"""What to add to a side to make it late."""
HELD = (Side.HELD_NEAR, Side.HELD_FAR, Side.LATE_HELD_NEAR, Side.LATE_HELD_FAR)
_NEAR_SHORE = (Side.TREATMENT, Side.NEAR, Side.HELD_NEAR, Side.LATE_NEAR, Side.LATE_HELD_NEAR)


def joinable(*, direct: bool) -> Flags:
    """Where an arrow may run from the row's side to the column's; then, where a bidirected edge."""
    sides = np.arange(len(Side))
    near, late = np.isin(sides, _NEAR_SHORE), sides >= Side.LATE_NEAR
    bidirected = near[:, None] == near
    bidirected[Side.AFTER] = bidirected[:, Side.AFTER] = True
    arrow = bidirected.copy()
    arrow[list(HELD)] = True
    arrow[Side.AFTER] = sides == Side.AFTER
    arrow[[Side.CAUSAL, Side.OUTCOME]] = np.isin(sides, [Side.CAUSAL, Side.OUTCOME, Side.AFTER])
    if not direct:
        arrow[late | (sides == Side.TREATMENT)] &= late | np.isin(
            sides, [Side.TREATMENT, Side.AFTER]
        )
        arrow[Side.TREATMENT, Side.CAUSAL] = True
    arrow[Side.TREATMENT, Side.OUTCOME] = True
    return np.array([arrow, bidirected])

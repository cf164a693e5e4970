"""The full record of a merge: its cost and the edges that it adds."""

from collections.abc import Iterable

from causal_core.merge import Candidate, EdgeBlock, Merge
from causal_core.methods.greedy.cluster_relations import ADJACENT, CHILD, PARENT, SPOUSE, Folding


def record(folding: Folding, one: int, other: int, runners_up: Iterable[Candidate] = ()) -> Merge:
    """What merging two slots would do. `left` is the one whose first member comes first."""
    cluster = folding.union(one, other)
    if cluster[0] != folding.members[one][0]:
        one, other = other, one
    left, right = folding.members[one], folding.members[other]
    link = int(folding.relation[one, other])
    blocks = [] if link & ADJACENT else [EdgeBlock(left, right, "inside")]
    blocks += _inherited(folding, one, other) + _inherited(folding, other, one)
    if link & SPOUSE or folding.confounded[one] or folding.confounded[other]:
        if not link & SPOUSE:
            blocks.append(EdgeBlock(left, right, "bidirected"))
        for slot, members in ((one, left), (other, right)):
            if len(members) > 1 and not folding.confounded[slot]:
                blocks.append(EdgeBlock(members, members, "bidirected"))
    return Merge(
        left=left,
        right=right,
        cluster=cluster,
        inside=len(left) * len(right) * (2 if link & SPOUSE else 0 if link & ADJACENT else 1),
        parents=sum(block.edge_count for block in blocks if block.reason == "parents"),
        children=sum(block.edge_count for block in blocks if block.reason == "children"),
        added_edges=sum(block.edge_count for block in blocks),
        blocks=tuple(blocks),
        runners_up=tuple(runners_up),
    )


def _inherited(folding: Folding, giver: int, taker: int) -> list[EdgeBlock]:
    """The edges that `taker` gains from the neighbours that only `giver` has."""
    gained = folding.relation[giver] & ~folding.relation[taker]
    gained[taker] = 0
    members, blocks = folding.members[taker], []
    if (parents := gained & PARENT > 0).any():
        blocks.append(EdgeBlock(folding.names_in(parents), members, "parents"))
    if (children := gained & CHILD > 0).any():
        blocks.append(EdgeBlock(members, folding.names_in(children), "children"))
    if (spouses := gained & SPOUSE > 0).any():
        blocks.append(EdgeBlock(members, folding.names_in(spouses), "bidirected"))
    return blocks

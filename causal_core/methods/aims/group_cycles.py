"""Groups that cannot stay whole, because arrows leave them and come back."""

from collections import deque
from dataclasses import dataclass

from causal_core.graph import Edge
from causal_core.merge import Cluster
from causal_core.methods.aims import sentences
from causal_core.summary import Summary


@dataclass(frozen=True)
class GroupSplit:
    group: str
    parts: tuple[Cluster, ...]
    """The group's members by cluster, the earliest first."""
    edges: tuple[Edge, ...]
    """Edges that lead from one part through other clusters to a later one. There are none if the
    group was split for another reason, such as the question or a large k."""

    @property
    def sentence(self) -> str:
        return sentences.split_group(self.group, len(self.parts), self.edges)


def group_splits(model: Summary) -> tuple[GroupSplit, ...]:
    """The groups that lie in several clusters."""
    splits = []
    for title, members in model.graph.groups.items():
        inside = set(members)
        found = ((at, tuple(n for n in c if n in inside)) for at, c in enumerate(model.clusters))
        parts = {at: part for at, part in found if part}
        if len(parts) > 1:
            splits.append(GroupSplit(title, tuple(parts.values()), _detour(model, inside)))
    return tuple(splits)


def _detour(summary: Summary, group: set[str]) -> tuple[Edge, ...]:
    """The fewest edges from the group back to it, by way of clusters that hold none of it."""
    homes = set(map(summary.cluster_of, group))
    leaving: dict[int, list[Edge]] = {}
    for edge in summary.graph.edges:
        leaving.setdefault(-1 if edge[0] in group else summary.cluster_of(edge[0]), []).append(edge)
    routes: dict[int, tuple[Edge, ...]] = {-1: ()}
    queue = deque(routes)
    while queue:
        route = routes[at := queue.popleft()]
        for edge in leaving.get(at, ()):
            if route and edge[1] in group:
                return (*route, edge)
            if (following := summary.cluster_of(edge[1])) not in homes and following not in routes:
                routes[following] = (*route, edge)
                queue.append(following)
    return ()

"""Groups that cannot stay whole, because arrows leave them and come back."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from causal_core.bitgraph import indices
from causal_core.graph import Edge, Graph
from causal_core.merge import Cluster
from causal_core.methods.aims import sentences
from causal_core.methods.aims.affinity import group_numbers
from causal_core.methods.problem import Ints, Problem, labels_of
from causal_core.summary import Summary

MAX_BEAM_WORK = 5_000


class _Progress(NamedTuple):
    done: int
    split: int
    parts: tuple[int, ...]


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


def group_splits(model: Graph | Summary) -> tuple[GroupSplit, ...]:
    """The groups that lie in several clusters; for a graph, the fewest that cycles cut."""
    if isinstance(model, Graph):
        if not model.groups:
            return ()
        problem = Problem(model)
        labels = fewest_parts(problem.unit_parents, group_numbers(problem).tolist())
        model = Summary(model, problem.clusters(labels))
    splits = []
    for title, members in model.graph.groups.items():
        inside = set(members)
        found = ((at, tuple(n for n in c if n in inside)) for at, c in enumerate(model.clusters))
        parts = {at: part for at, part in found if part}
        if len(parts) > 1:
            splits.append(GroupSplit(title, tuple(parts.values()), _detour(model, inside)))
    return tuple(splits)


def fewest_parts(parents: list[list[int]], groups: list[int]) -> Ints:
    """Labels in topological order that cut the groups into few parts, and few groups at that.

    Nodes are numbered in topological order. Those of group -1 each get a label of their own. Parts
    are taken from the top, each as large as it can be. Where no group can be taken to its end, a
    beam search tries each; it is exact while the choices fit the beam.
    """
    above = [sum(1 << parent for parent in row) for row in parents]
    members: dict[int, int] = {}
    for node, group in enumerate(groups):
        key = group if group >= 0 else -1 - node
        members[key] = members.get(key, 0) | 1 << node

    def ready(group: int, done: int) -> int:
        reached = done
        for node in indices(group & ~done):
            reached |= (not above[node] & ~reached) << node
        return reached & ~done

    def finished(done: int, split: int, parts: tuple[int, ...]) -> _Progress:
        before = -1
        while done != before:
            before = done
            for group in members.values():
                if (rest := group & ~done) and ready(group, done) == rest:
                    done, parts = done | rest, (*parts, rest)
        return _Progress(done, split, parts)

    def rank(state: _Progress) -> tuple[int, int]:
        return -state.done.bit_count(), state.split.bit_count()

    everything, beam = (1 << len(groups)) - 1, [finished(0, 0, ())]
    width = max(1, MAX_BEAM_WORK // (len(groups) * len(members)))
    while beam[0].done != everything:
        following = (
            finished(state.done | part, state.split | 1 << number, (*state.parts, part))
            for state in beam
            for number, group in enumerate(members.values())
            if (part := ready(group, state.done))
        )
        beam = sorted({state[:2]: state for state in following}.values(), key=rank)[:width]
    return labels_of([list(indices(part)) for part in beam[0].parts])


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

"""The baseline that builds a summary from transit clusters and single variables."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from causal_core.bitgraph import indices, neighbours
from causal_core.graph import Graph
from causal_core.loss import block_size
from causal_core.methods.baselines.transit_clusters import TransitClusters
from causal_core.methods.problem import Ints, Problem, groups_of, labels_of, masks_of
from causal_core.progress import Progress, portion

_WORK = 1_500_000


@dataclass(frozen=True)
class _Part:
    members: int
    size: int
    around: int
    beside: int
    inside: int
    """The canonical edges among its members."""


class TransitSearch:
    """Covers the variables with k such clusters. `complete` is false if the work ran out."""

    def __init__(self, problem: Problem, effort: int, progress: Progress) -> None:
        self.problem, self.progress = problem, portion(progress, 0.5, 1.0)
        graph = problem.graph
        self.bits = Graph(graph.edges, nodes=problem.names, bidirected=graph.bidirected).bits
        self.budget = self.work = _WORK * effort
        conflicts = masks_of(problem.rules.conflicts)
        listed = TransitClusters(self.bits, conflicts, self.work, portion(progress, 0.0, 0.5))
        self.complete = listed.complete
        groups = [group for group in groups_of(problem.unit_of) if len(group) > 1]
        units = [sum(1 << variable for variable in group) for group in groups]
        singles = [1 << variable for variable in range(len(problem.names))]
        usable = [
            cluster
            for cluster in dict.fromkeys([*listed.found, *singles])
            if all(cluster & unit in (0, unit) for unit in units)
        ]
        self.by_size = sorted(usable, key=lambda cluster: -cluster.bit_count())
        self.starting_at: list[list[int]] = [[] for _ in singles]
        for cluster in self.by_size:
            self.starting_at[next(indices(cluster))].append(cluster)
        self._parts: dict[int, _Part] = {}

    def best(self, k: int) -> Ints | None:
        """The cover of lowest loss that the work allows to find."""
        best: Ints | None = None
        lowest, hopeless = inf, set[tuple[int, int]]()
        # The search is a loop, as it goes as deep as there are clusters.
        chosen: list[_Part] = []
        stack = [(self.bits.everything, 0, self._choices(self.bits.everything, k))]
        while stack and self.work > 0:
            uncovered, cost, choices = stack[-1]
            if (cluster := next(choices, None)) is None:
                if best is None:
                    hopeless.add((uncovered, k - len(chosen)))
                stack.pop()
                del chosen[-1:]
                continue
            left, wanted = uncovered & ~cluster, k - len(chosen) - 1
            if (left, wanted) in hopeless:
                continue
            part = self._part(cluster)
            self._spend(4 + len(chosen))
            if (cost := cost + self._added(part, chosen, ~uncovered)) >= lowest:
                continue
            if left:
                chosen.append(part)
                stack.append((left, cost, self._choices(left, wanted)))
            else:
                best, lowest = self._labels([part.members for part in (*chosen, part)]), cost
        self.complete &= not stack
        return best

    def nearest(self) -> Ints:
        """Few clusters, by taking the largest first. Keep-together groups stay whole."""
        chosen, covered = [], 0
        for cluster in self.by_size:
            if not cluster & covered:
                chosen.append(cluster)
                covered |= cluster
        labels = np.arange(self.problem.unit_count, dtype=np.int64) + len(chosen)
        for number, cluster in enumerate(chosen):
            labels[self.problem.unit_of[list(indices(cluster))]] = number
        return labels

    def _choices(self, uncovered: int, wanted: int) -> Iterator[int]:
        spare = uncovered.bit_count() - wanted + 1
        for cluster in self.starting_at[next(indices(uncovered))]:
            self._spend(1)
            if not cluster & ~uncovered:
                size = cluster.bit_count()
                if size == spare or (size < spare and wanted > 1):
                    yield cluster

    def _spend(self, work: int) -> None:
        if self.work % 50_000 < work:
            self.progress(min(1.0, 1 - self.work / self.budget), "Combining transit clusters")
        self.work -= work

    def _part(self, cluster: int) -> _Part:
        if cluster not in self._parts:
            bits, size = self.bits, cluster.bit_count()
            self._spend(3 * size)
            around = neighbours(bits.parents, cluster) | neighbours(bits.children, cluster)
            beside = neighbours(bits.spouses, cluster)
            inside = block_size(size, size, inside=True) * (2 if beside & cluster else 1)
            self._parts[cluster] = _Part(cluster, size, around, beside, inside)
        return self._parts[cluster]

    def _added(self, part: _Part, chosen: list[_Part], covered: int) -> int:
        """The edges added inside the part, and between it and those chosen before."""
        total, bits = part.inside, self.bits
        for other in chosen:
            links = bool(other.members & part.around) + bool(other.members & part.beside)
            total += links * block_size(part.size, other.size)
        self._spend(3 * part.size)
        for member in indices(part.members):
            covered |= 1 << member
            for table in (bits.parents, bits.children, bits.spouses):
                total -= (table[member] & covered).bit_count()
        return total

    def _labels(self, clusters: list[int]) -> Ints:
        return self.problem.unit_labels(labels_of([list(indices(mask)) for mask in clusters]))

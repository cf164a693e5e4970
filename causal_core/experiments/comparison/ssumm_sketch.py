"""SSumM (Lee et al., KDD 2020), a general graph summarizer that knows nothing of causes."""

import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import comb, inf, log2

from causal_core.errors import LimitError
from causal_core.graph import Edge, Graph
from causal_core.merge import Cluster
from causal_core.progress import Progress, silent

MAX_SSUMM_EDGES = 5_000
_ROUNDS = 20
_MAX_PARTNERS = 24

Pair = tuple[int, int]


@dataclass(frozen=True)
class Sketch:
    """SSumM's result. It is no `Summary`: it may have cycles, and may lack the graph's edges."""

    graph: Graph
    clusters: tuple[Cluster, ...]
    dropped_edges: tuple[Edge, ...]
    dropped_bidirected: tuple[Edge, ...]
    bits: float
    budget: float

    def between(self, edges: Iterable[Edge]) -> list[Edge]:
        """The same edges between clusters, each known by its first member."""
        home = {name: cluster[0] for cluster in self.clusters for name in cluster}
        return list(dict.fromkeys((home[a], home[b]) for a, b in edges if home[a] != home[b]))

    @property
    def folded(self) -> Graph:
        """The graph of clusters, with the directions restored from the original."""
        dropped, hidden = set(self.dropped_edges), set(self.dropped_bidirected)
        return Graph(
            self.between(edge for edge in self.graph.edges if edge not in dropped),
            nodes=[cluster[0] for cluster in self.clusters],
            bidirected=self.between(edge for edge in self.graph.bidirected if edge not in hidden),
        )

    @property
    def cyclic(self) -> bool:
        return self.folded.cycle is not None


def summary_bits(variables: int, clusters: int, weights: list[int]) -> float:
    """The size of a summary whose kept pairs of clusters stand for so many edges each."""
    return variables * log2(clusters) + len(weights) * _pair_bits(clusters, max(weights, default=1))


def _pair_bits(clusters: int, largest_weight: int) -> float:
    return 2 * log2(clusters) + log2(largest_weight)


def pair_cost(edges: int, possible: int, kept_bits: float, variables: int) -> tuple[float, bool]:
    """The bits that describe the edges between two clusters, and whether the pair is kept."""
    dropped, share = 2 * edges * log2(variables), edges / possible
    if share < 0.5:
        return dropped, False
    entropy = -sum(p * log2(p) for p in (share, 1 - share) if p)
    kept = kept_bits + possible * entropy
    return min(kept, dropped), kept <= dropped


class _Clusters:
    def __init__(self, variables: int, links: set[Pair]) -> None:
        self.variables = variables
        self.members = {index: [index] for index in range(variables)}
        self.weights: dict[int, Counter[int]] = {index: Counter() for index in range(variables)}
        for one, other in links:
            self.weights[one][other] = self.weights[other][one] = 1
        self.kept = dict.fromkeys(sorted(links), 1)
        self._kept_bits = _pair_bits(variables, 1)

    def possible(self, one: int, other: int) -> int:
        size = len(self.members[one])
        return comb(size, 2) if one == other else size * len(self.members[other])

    def bits(self) -> float:
        return summary_bits(self.variables, len(self.members), list(self.kept.values()))

    def saving(self, one: int, other: int) -> float:
        """The share of the two clusters' bits that merging them saves."""
        apart = [(e, self.possible(one, to)) for to, e in self.weights[one].items()]
        apart += [
            (e, self.possible(other, to)) for to, e in self.weights[other].items() if to != one
        ]
        size = len(self.members[one]) + len(self.members[other])
        joined = [
            (edges, comb(size, 2) if to == one else size * len(self.members[to]))
            for to, edges in self._joined(one, other).items()
        ]
        before, after = (
            sum(pair_cost(*pair, self._kept_bits, self.variables)[0] for pair in pairs)
            for pairs in (apart, joined)
        )
        return 1 - after / before if before else 1.0

    def _joined(self, one: int, other: int) -> Counter[int]:
        row = self.weights[one] + self.weights[other]
        row[one] += row.pop(other, 0) - self.weights[one][other]
        return +row

    def partners(self, one: int, rng: random.Random) -> list[int]:
        """A sample of the clusters within two steps, or of all if there are none."""
        near = {far for step in self.weights[one] for far in (step, *self.weights[step])} - {one}
        found = sorted(near or self.members.keys() - {one})
        return rng.sample(found, min(len(found), _MAX_PARTNERS))

    def merge(self, one: int, other: int) -> None:
        """Only the new cluster's pairs are kept or dropped afresh."""
        self.weights[one] = row = self._joined(one, other)
        del self.weights[other]
        for to in row.keys() - {one}:
            self.weights[to][one] = row[to]
            del self.weights[to][other]
        self.members[one] += self.members.pop(other)
        self.kept = {pair: e for pair, e in self.kept.items() if not {one, other} & set(pair)}
        self._kept_bits = _pair_bits(len(self.members), max(self.kept.values(), default=1))
        for to, edges in row.items():
            if pair_cost(edges, self.possible(one, to), self._kept_bits, self.variables)[1]:
                self.kept[min(one, to), max(one, to)] = edges

    def drop_until(self, budget: float) -> None:
        """The pairs whose loss raises the error least go first."""
        gain = {p: (2 * edges / self.possible(*p) - 1) * edges for p, edges in self.kept.items()}
        for pair in sorted(gain, key=gain.__getitem__):
            if self.bits() <= budget:
                return
            del self.kept[pair]


def ssumm(graph: Graph, *, seed: int = 0, progress: Progress = silent) -> Sketch:
    """A summary in half the bits of the graph, as in the paper's opening example."""
    if graph.edge_count > MAX_SSUMM_EDGES:
        raise LimitError(f"SSumM runs here on graphs of up to {MAX_SSUMM_EDGES:,} edges.")
    index, size, rng = graph.bits.index, len(graph.nodes), random.Random(seed)

    def pair(edge: Edge, number: dict[str, int]) -> Pair:
        return min(number[edge[0]], number[edge[1]]), max(number[edge[0]], number[edge[1]])

    links = {pair(edge, index) for edge in (*graph.edges, *graph.bidirected)}
    budget, state = len(links) * log2(size), _Clusters(size, links)

    def sweep(threshold: float, *, labels_only: bool = False) -> None:
        for one in rng.sample(sorted(state.members), len(state.members)):
            if (size * log2(len(state.members)) if labels_only else state.bits()) <= budget:
                return
            if one in state.members:
                savings = {other: state.saving(one, other) for other in state.partners(one, rng)}
                if savings[best := max(savings, key=savings.__getitem__)] > threshold:
                    state.merge(one, best)

    for number in range(1, _ROUNDS + 1):
        progress((number - 1) / _ROUNDS, f"Round {number} of {_ROUNDS}")
        sweep(1 / (1 + number) if number < _ROUNDS else 0)
    # In a sparse graph the list of members alone can pass the budget, and no dropping mends that.
    while size * log2(len(state.members)) > budget:
        progress(1.0, "Merging on")
        sweep(-inf, labels_only=True)
    state.drop_until(budget)
    home = {graph.nodes[i]: one for one, members in state.members.items() for i in members}
    clusters = sorted(map(sorted, state.members.values()))
    return Sketch(
        graph,
        tuple(tuple(graph.nodes[i] for i in members) for members in clusters),
        tuple(edge for edge in graph.edges if pair(edge, home) not in state.kept),
        tuple(edge for edge in graph.bidirected if pair(edge, home) not in state.kept),
        state.bits(),
        budget,
    )

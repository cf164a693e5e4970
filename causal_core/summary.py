"""The immutable summary: an acyclic partition of a graph's variables into clusters."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from causal_core.bitgraph import BitGraph, Path, closure, indices, neighbours
from causal_core.errors import CycleError, InputError
from causal_core.graph import Edge, Graph
from causal_core.loss import added_edges
from causal_core.merge import Cluster, Merge
from causal_core.ordering import find_cycle, topological_order
from causal_core.wording import chain, listing


@dataclass(frozen=True)
class Independence:
    """`first` is independent of `second` once `given` is known."""

    first: tuple[str, ...]
    second: tuple[str, ...]
    given: tuple[str, ...]


@dataclass(frozen=True, init=False, repr=False)
class Summary:
    """Clusters in topological order. Edges are pairs of indices into `clusters`.

    The same partition gives the same order, however it is listed. `aim` is what the search looked
    for. `optimal` is true only when it is proven that no summary of this size under the same
    constraints adds fewer edges.
    """

    graph: Graph
    clusters: tuple[Cluster, ...]
    merges: tuple[Merge, ...] = field(compare=False)
    method: str = field(compare=False)
    aim: str = field(compare=False)
    optimal: bool = field(compare=False)

    def __init__(
        self,
        graph: Graph,
        clusters: Iterable[Iterable[str]],
        *,
        merges: Iterable[Merge] = (),
        method: str = "manual",
        aim: str = "edges",
        optimal: bool = False,
    ) -> None:
        self.__dict__.update(
            graph=graph,
            clusters=_ordered_partition(graph, clusters),
            merges=tuple(merges),
            method=method,
            aim=aim,
            optimal=optimal,
        )

    def __repr__(self) -> str:
        return f"<Summary of {len(self.clusters)} clusters, {self.added_edges} added edges>"

    @cached_property
    def _owner(self) -> dict[str, int]:
        return {name: index for index, cluster in enumerate(self.clusters) for name in cluster}

    def cluster_of(self, name: str) -> int:
        """The index of the cluster that holds this variable."""
        if name not in self._owner:
            self.graph.bits.mask([name])
        return self._owner[name]

    @cached_property
    def edges(self) -> tuple[tuple[int, int], ...]:
        owner = self._owner
        pairs = {(owner[source], owner[target]) for source, target in self.graph.edges}
        return tuple(sorted(pair for pair in pairs if pair[0] != pair[1]))

    @cached_property
    def bidirected(self) -> tuple[tuple[int, int], ...]:
        """Pairs of clusters joined by a bidirected edge, the lower index first."""
        return tuple(pair for pair in self._confounded if pair[0] != pair[1])

    @cached_property
    def _confounded(self) -> list[tuple[int, int]]:
        ends = ((self._owner[one], self._owner[other]) for one, other in self.graph.bidirected)
        return sorted({(min(pair), max(pair)) for pair in ends})

    @cached_property
    def added_edges(self) -> int:
        """The loss: how many more edges the canonical DAG has than the graph."""
        sizes = [len(cluster) for cluster in self.clusters]
        return added_edges(sizes, self.edges, self._confounded, self.graph.edge_count)

    def edges_between(self, source: int, target: int) -> tuple[Edge, ...]:
        """The graph's directed edges from one cluster to another, or inside one."""
        owner = self._owner
        return tuple(e for e in self.graph.edges if (owner[e[0]], owner[e[1]]) == (source, target))

    def bidirected_between(self, one: int, other: int) -> tuple[Edge, ...]:
        """The graph's bidirected edges between two clusters, or inside one."""
        owner = self._owner
        return tuple(e for e in self.graph.bidirected if {owner[e[0]], owner[e[1]]} == {one, other})

    def after(self, steps: int) -> "Summary":
        """The summary that the first `steps` merges make."""
        if not 0 <= steps <= len(self.merges):
            raise InputError(f"The step must be from 0 to {len(self.merges)}, not {steps}.")
        if steps == len(self.merges):
            return self
        clusters: set[Cluster] = {(name,) for name in self.graph.nodes}
        for merge in self.merges[:steps]:
            clusters -= {merge.left, merge.right}
            clusters.add(merge.cluster)
        merges = self.merges[:steps]
        return Summary(self.graph, clusters, merges=merges, method=self.method, aim=self.aim)

    @cached_property
    def bits(self) -> BitGraph:
        """The canonical DAG as bit masks, numbered like `graph.bits`."""
        original = self.graph.bits
        members = [original.mask(cluster) for cluster in self.clusters]
        above, below, beside = ([0] * len(members) for _ in range(3))
        for source, target in self.edges:
            above[target] |= members[source]
            below[source] |= members[target]
        for one, other in self._confounded:
            beside[one] |= members[other]
            beside[other] |= members[one]
        parents, children, spouses = ([0] * len(original.names) for _ in range(3))
        for number, cluster in enumerate(self.clusters):
            earlier = 0
            for name in cluster:
                index = original.index[name]
                parents[index] = above[number] | earlier
                earlier |= 1 << index
                children[index] = below[number] | members[number] & ~earlier
                spouses[index] = beside[number] & ~(1 << index)
        return BitGraph(original.names, tuple(parents), tuple(children), tuple(spouses))

    def canonical(self) -> Graph:
        """The graph with every edge that the summary cannot rule out."""
        names = self.bits.names

        def pairs(table: Iterable[int]) -> Iterator[Edge]:
            return ((names[i], names[j]) for i, row in enumerate(table) for j in indices(row))

        return self.graph.replace(
            edges=pairs(self.bits.children),
            bidirected=(*self.graph.bidirected, *pairs(self.bits.spouses)),
        )

    def separated(
        self, first: Iterable[str], second: Iterable[str], *, given: Iterable[str] = ()
    ) -> bool:
        """s-separation: true only if the sets are separated in every compatible DAG."""
        return self.bits.separated(*self.bits.disjoint_masks(first, second, given))

    def open_path(
        self, first: Iterable[str], second: Iterable[str], *, given: Iterable[str] = ()
    ) -> Path | None:
        """A shortest open path between the two sets in the canonical DAG, or None."""
        return self.bits.open_path(*self.bits.disjoint_masks(first, second, given))

    def basis(self) -> tuple[Independence, ...]:
        """The recursive basis: each cluster against the earlier ones that it does not depend on.

        With bidirected edges the parents are not enough to condition on. The set grows to the
        cluster's district among the earlier clusters and that district's parents.
        """
        bits, statements, earlier = self.bits, [], 0
        for cluster in self.clusters:
            own = bits.mask(cluster)
            district = closure(bits.spouses, own, avoiding=~(earlier | own))
            given = (district | neighbours(bits.parents, district)) & ~own
            if rest := earlier & ~given:
                statements.append(Independence(cluster, bits.names_of(rest), bits.names_of(given)))
            earlier |= own
        return tuple(statements)

    def implies(self, statement: Independence) -> bool:
        return self.separated(statement.first, statement.second, given=statement.given)

    def superior_to(self, other: "Summary") -> bool:
        """Whether this summary implies the whole of the other's basis."""
        if set(self.graph.nodes) != set(other.graph.nodes):
            raise InputError("Only summaries of the same variables can be compared.")
        return all(map(self.implies, other.basis()))


def unfolded(graph: Graph) -> Summary:
    """The summary with one cluster a variable, which states just what the graph does."""
    return Summary(graph, [(name,) for name in graph.nodes])


def _ordered_partition(graph: Graph, groups: Iterable[Iterable[str]]) -> tuple[Cluster, ...]:
    rank = {name: position for position, name in enumerate(graph.order)}
    bits = graph.bits
    masks = bits.disjoint_masks(*groups)
    if not all(masks):
        raise InputError("A cluster is empty.")
    if missing := bits.everything & ~sum(masks):
        raise InputError(f"No cluster holds {listing(bits.names_of(missing))}.")
    clusters = [tuple(sorted(bits.names_of(mask), key=rank.__getitem__)) for mask in masks]
    clusters.sort(key=lambda cluster: rank[cluster[0]])
    owner = {name: index for index, cluster in enumerate(clusters) for name in cluster}
    successors: list[set[int]] = [set() for _ in clusters]
    for source, target in graph.edges:
        if owner[source] != owner[target]:
            successors[owner[source]].add(owner[target])
    order = topological_order(successors)
    if len(order) < len(clusters):
        ring = [describe_cluster(clusters[index]) for index in find_cycle(successors) or ()]
        raise CycleError(ring, message=f"These clusters would form the cycle {chain(ring)}.")
    return tuple(clusters[index] for index in order)


def describe_cluster(cluster: Cluster) -> str:
    """A cluster by its members, for messages: 'a' or '{a, b and 4 more}'."""
    return cluster[0] if len(cluster) == 1 else f"{{{listing(cluster, most=3)}}}"

"""A graph and its constraints as arrays, which is what every method works on."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from causal_core.errors import InputError
from causal_core.graph import Edge, Graph, check_size
from causal_core.loss import Pair, added_edges
from causal_core.merge import Cluster
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError
from causal_core.methods.problem.arrays import (
    Flags,
    Ints,
    any_between,
    distinct,
    groups_of,
    labels_of,
    successors_of,
)
from causal_core.methods.problem.refusals import contradiction
from causal_core.methods.problem.rules import Rules
from causal_core.ordering import topological_order

Table = TypeVar("Table", Ints, NDArray[np.int32])


class Problem:
    """Variables are numbered in topological order.

    A unit is a set of variables that no summary may split: a keep-together group with all that
    lies on paths between its members, or else one variable. Units are numbered in topological
    order too. The searches assign units to clusters; an array of those numbers is called labels.
    """

    def __init__(self, graph: Graph, constraints: Constraints | None = None) -> None:
        check_size(len(graph.nodes), graph.edge_count)
        if not graph.nodes:
            raise InputError("The graph has no variables. Add some before summarizing it.")
        self.graph = graph
        self.constraints = Constraints() if constraints is None else constraints
        self.rules = Rules(graph, self.constraints)
        self.names = self.rules.names
        self.edges = self._numbered(graph.edges)
        self.bidirected = self._numbered(graph.bidirected)

    def with_exclusive(self, groups: Iterable[Sequence[str]]) -> "Problem":
        """With more exclusive groups, each made of whole units, so that the units stay the same."""
        stricter, rules = copy(self), self.constraints
        stricter.constraints = replace(rules, exclusive=(*rules.exclusive, *groups))
        stricter.rules = Rules(self.graph, stricter.constraints)
        if self.rules.threshold:
            stricter.rules.scores = self.rules.scores
        for stale in ("constrained", "unit_conflicts"):
            vars(stricter).pop(stale, None)
        return stricter

    def _numbered(self, edges: Iterable[Edge]) -> Ints:
        index = self.rules.index
        return np.array([(index[a], index[b]) for a, b in edges], dtype=np.int64).reshape(-1, 2)

    @cached_property
    def unit_of(self) -> Ints:
        """Each variable's unit. Raises if keeping variables together breaks another rule."""
        if not self.rules.together:
            return np.arange(len(self.names), dtype=np.int64)
        import networkx as nx

        # With each group tied into a ring, the strong components are what must stay together.
        tied: nx.DiGraph[int] = nx.DiGraph()
        tied.add_nodes_from(range(len(self.names)))
        tied.add_edges_from(self.edges.tolist())
        for group in self.rules.together:
            tied.add_edges_from(pairwise([*group, group[0]]))
        units = sorted(map(sorted, nx.strongly_connected_components(tied)))
        for unit in units:
            self._check_unit(unit)
        order = topological_order(successors_of(labels_of(units), self.edges))
        return labels_of([units[number] for number in order])

    def _check_unit(self, unit: list[int]) -> None:
        objection = next(self.rules.objections(unit, unit), None) if len(unit) > 1 else None
        if objection is None:
            return
        asked = set(unit).intersection(v for group in self.rules.together for v in group)
        between = [name for name in objection.pair if self.rules.index[name] not in asked]
        raise ConstraintError(contradiction(self.cluster(sorted(asked)), between, objection))

    @cached_property
    def unit_sizes(self) -> Ints:
        return np.bincount(self.unit_of).astype(np.int64)

    @property
    def unit_count(self) -> int:
        return len(self.unit_sizes)

    @cached_property
    def unit_children(self) -> list[list[int]]:
        return successors_of(self.unit_of, self.edges)

    @cached_property
    def unit_parents(self) -> list[list[int]]:
        return successors_of(self.unit_of, self.edges[:, ::-1])

    @cached_property
    def unit_spouses(self) -> list[list[int]]:
        both_ways = np.concatenate([self.bidirected, self.bidirected[:, ::-1]])
        return successors_of(self.unit_of, both_ways)

    @cached_property
    def unit_confounded(self) -> Flags:
        """Which units hold a bidirected edge."""
        one, other = self.unit_of[self.bidirected].T
        return np.isin(np.arange(self.unit_count), one[one == other])

    @cached_property
    def unit_edges(self) -> Ints:
        return self.unit_of[self.edges]

    @cached_property
    def constrained(self) -> bool:
        """Whether some two variables may not share a cluster."""
        return bool(self.rules.conflicts.any())

    @cached_property
    def unit_conflicts(self) -> Flags:
        if not self.rules.together:
            return self.rules.conflicts
        return any_between(self.rules.conflicts, self.unit_of)

    def cluster(self, variables: Iterable[int]) -> Cluster:
        return tuple(self.names[variable] for variable in variables)

    def variables(self, cluster: Sequence[str]) -> list[int]:
        return [self.rules.index[name] for name in cluster]

    def clusters(self, labels: Ints) -> list[Cluster]:
        return [self.cluster(group) for group in groups_of(labels[self.unit_of])]

    def unit_labels(self, variable_labels: Ints) -> Ints:
        labels = np.empty(self.unit_count, dtype=np.int64)
        labels[self.unit_of] = variable_labels
        return labels

    def summed_by_unit(self, table: Table, *, both_ways: bool = False) -> Table:
        """A table with a row for each variable, and with `both_ways` a column, added up by unit."""
        if not self.rules.together:
            return table
        by_unit = np.argsort(self.unit_of)
        starts = np.cumsum(self.unit_sizes) - self.unit_sizes
        summed = np.add.reduceat(table[by_unit], starts, dtype=table.dtype)
        if both_ways:
            summed = np.add.reduceat(summed[:, by_unit], starts, axis=1, dtype=table.dtype)
        return cast(Table, np.ascontiguousarray(summed))

    def loss(self, labels: Ints) -> int:
        """The added edges, without the cost of building a Summary."""
        owner = labels[self.unit_of]
        sizes = np.bincount(owner).tolist()

        def links(edges: Ints) -> list[Pair]:
            ends = np.sort(owner[edges], axis=1)
            codes = distinct(ends[:, 0] * len(sizes) + ends[:, 1]).tolist()
            return [divmod(code, len(sizes)) for code in codes]

        arrows = [(one, other) for one, other in links(self.edges) if one != other]
        confounded = links(self.bidirected) if len(self.bidirected) else []
        return added_edges(sizes, arrows, confounded, self.graph.edge_count)

"""The CaGreS cost of every pair of clusters, kept current through merges."""

import numpy as np

from causal_core.methods.greedy.cheapest_pairs import NEVER, Ranking
from causal_core.methods.greedy.cluster_relations import (
    ADJACENT,
    BLOCKED,
    CHILD,
    PARENT,
    SPOUSE,
    Folding,
    Relations,
)
from causal_core.methods.problem import Flags, Ints
from causal_core.progress import Progress, silent


class Costs(Ranking):
    """Two tables give any cost in a few operations, both counting variables.

    `degree[u]` is the size of u's parents and children, and `shared[u, v]` the size of those that
    v has as well, kept only for pairs that may merge.
    With `premerging` on, only the paper's low-cost merges are allowed.
    """

    def __init__(self, folding: Folding, progress: Progress = silent) -> None:
        super().__init__(folding)
        self.premerging = False
        self.recount(progress)

    def recount(self, progress: Progress = silent) -> None:
        """Compute both tables from nothing."""
        self.degree = np.zeros_like(self.folding.size)
        self.shared = np.zeros(self.folding.relation.shape, dtype=np.int16)
        for slot in np.flatnonzero(self.folding.size).tolist():
            if slot % 256 == 255:
                progress(0.0, "Costing every pair")
            self._count_row(slot)
        self.forget()

    def _count_row(self, slot: int) -> None:
        relation, size = self.folding.relation, self.folding.size
        sides, weights = relation[slot] & ADJACENT, size.astype(np.int16)
        around, partners = sides.nonzero()[0], (relation[slot] & BLOCKED == 0).nonzero()[0]
        self.degree[slot] = size[around].sum()
        if len(partners) < len(around):
            alike = relation[partners] & sides > 0
            self.shared[slot, partners] = (alike * weights).sum(axis=1, dtype=np.int16)
        else:
            alike = relation[around] & (sides[around, None] ^ ADJACENT) > 0
            self.shared[slot] = (alike * weights[around, None]).sum(axis=0, dtype=np.int16)

    def scores(self, rows: Ints, relations: Relations) -> Ints:
        size, shared = self.folding.size, self.shared[rows]
        mine, my_degree = size[rows, None], self.degree[rows, None]
        costs: Ints = size * (my_degree + mine - shared) + mine * (self.degree - shared)
        row, column = np.divmod(np.flatnonzero(relations & (ADJACENT | SPOUSE) > 0), len(size))
        costs[row, column] += _link_term(relations[row, column], size[rows[row]], size[column])
        return costs

    def allowed(self, rows: Ints, relations: Relations) -> Flags:
        allowed = super().allowed(rows, relations)
        if self.premerging:
            shared = self.shared[rows]
            low_cost = (shared == self.degree) & (shared == self.degree[rows, None])
            for position in np.flatnonzero(self._unbranched(rows)):
                around = np.flatnonzero(relations[position] & ADJACENT)
                low_cost[position, around] = self._unbranched(around)
            allowed &= low_cost
        return allowed

    def _unbranched(self, slots: Ints) -> Flags:
        relations = self.folding.relation[slots]
        parents, children = (np.count_nonzero(relations & bit, axis=1) for bit in (PARENT, CHILD))
        return np.asarray((parents <= 1) & (children <= 1))

    def merge(self, one: int, other: int) -> None:
        relation, size = self.folding.relation, self.folding.size
        for side in (PARENT, CHILD):
            first, second = relation[one] & side > 0, relation[other] & side > 0
            first[other] = second[one] = False
            # How much each neighbour's neighbourhood grows: by the cluster that it lacked.
            growth = (first & ~second) * size[other] + (second & ~first) * size[one]
            if growth.any():
                self.degree += growth
                self._grow_shared(growth, first, second, int(size[one]), int(size[other]))
        super().merge(one, other)

    def _grow_shared(
        self, growth: Ints, first: Flags, second: Flags, first_size: int, second_size: int
    ) -> None:
        around = (first | second).nonzero()[0]
        changed = growth.nonzero()[0]
        cells = changed[:, None] * len(growth) + around
        # A blocked pair stays blocked until one of the two merges, and then its row is recounted.
        open_cells = np.flatnonzero(self.folding.relation.take(cells) & BLOCKED == 0)
        rows, columns = changed[open_cells // len(around)], around[open_cells % len(around)]
        gain = first_size * ~(first[rows] & first[columns])
        gain += second_size * ~(second[rows] & second[columns])
        shared = self.shared[rows, columns] + gain
        self.shared[rows, columns] = self.shared[columns, rows] = shared
        mine, theirs = self.folding.size[rows], self.folding.size[columns]
        costs = theirs * (self.degree[rows] + mine - shared) + mine * (
            self.degree[columns] - shared
        )
        costs += _link_term(self.folding.relation[rows, columns], mine, theirs)
        if self.within is not None:
            costs[self.within[rows] != self.within[columns]] = NEVER
        np.minimum.at(self.floor, np.minimum(rows, columns), costs)

    def merged(self, one: int, other: int) -> None:
        self._count_row(one)
        self.shared[:, one] = self.shared[one]

    def keep(self, slots: Ints) -> None:
        super().keep(slots)
        self.degree, self.shared = self.degree[slots], self.shared[slots].take(slots, axis=1)


def _link_term(relations: Relations, mine: Ints, theirs: Ints) -> Ints:
    """What an edge between the two clusters changes in the cost of an unjoined pair."""
    adjacent, spouse = relations & ADJACENT > 0, relations & SPOUSE > 0
    inside = np.where(spouse, 2, ~adjacent)
    return np.asarray((inside - 1) * mine * theirs - adjacent * (mine * mine + theirs * theirs))

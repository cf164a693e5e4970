"""A summary in the making: how each two clusters are related, kept current through merges."""

import random
from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from causal_core.merge import Cluster
from causal_core.methods.problem import (
    Flags,
    Ints,
    Problem,
    any_between,
    labels_of,
    successors_of,
    table_of,
)
from causal_core.ordering import topological_order

# What the column's cluster is to the row's. "Far" means by a path of two or more edges.
CHILD, PARENT, FAR_BELOW, FAR_ABOVE, SPOUSE, CONFLICT, GONE = (1 << bit for bit in range(7))
ADJACENT = CHILD | PARENT
BELOW = CHILD | FAR_BELOW
ABOVE = PARENT | FAR_ABOVE
BLOCKED = FAR_BELOW | FAR_ABOVE | CONFLICT | GONE

Relations = NDArray[np.uint8]


def _mirrored(relations: Relations) -> Relations:
    """The same relations as the other cluster sees them."""
    down, up = relations & BELOW, relations & ABOVE
    return (relations ^ down ^ up | down << 1 | up >> 1).astype(np.uint8)


class Folding:
    """Clusters sit in numbered slots. A merge keeps the first slot and empties the second."""

    def __init__(self, problem: Problem, groups: Sequence[Sequence[int]], *, obey: bool = True):
        self.count = len(groups)
        self.owner = labels_of(groups)
        self.size = np.bincount(self.owner).astype(np.int64)
        self.members = [problem.cluster(group) for group in groups]
        self._names = np.array(problem.names, dtype=object)
        self.relation = _directed_relations(successors_of(self.owner, problem.edges))
        one, other = self.owner[problem.bidirected].T
        self.relation[one, other] |= SPOUSE
        self.relation[other, one] |= SPOUSE
        if obey and problem.constrained:
            self.relation |= any_between(problem.rules.conflicts, self.owner) * np.uint8(CONFLICT)
        self.confounded: Flags = self.relation.diagonal() & SPOUSE > 0
        np.fill_diagonal(self.relation, GONE)

    @classmethod
    def shuffled(
        cls, problem: Problem, groups: Sequence[Sequence[int]], seed: int, *, obey: bool = True
    ) -> Self:
        """Ties go to the lowest slots, so the order of the slots is how a seed breaks them."""
        return cls(problem, random.Random(seed).sample(groups, len(groups)), obey=obey)

    def names_in(self, slots: Flags) -> Cluster:
        return tuple(self._names[slots[self.owner]].tolist())

    def union(self, one: int, other: int) -> Cluster:
        return tuple(self._names[(self.owner == one) | (self.owner == other)].tolist())

    def merge(self, one: int, other: int) -> None:
        relation = self.relation
        self.confounded[one] |= self.confounded[other] or bool(relation[one, other] & SPOUSE)
        first, second = relation[one].copy(), relation[other].copy()
        joined = bool(first[other] & ADJACENT)
        first[[one, other]] = second[[one, other]] = GONE
        for upper, lower in ((first, second), (second, first)):
            above = ((upper & ABOVE > 0) & (lower & ABOVE == 0)).nonzero()[0]
            below = ((lower & BELOW > 0) & (upper & BELOW == 0)).nonzero()[0]
            if len(above) and len(below):
                relation[above[:, None], below] |= FAR_BELOW
                relation[below[:, None], above] |= FAR_ABOVE
        merged = first | second
        if joined:
            self._shorten_paths(merged)
        relation[one], relation[:, one] = merged, _mirrored(merged)
        relation[other] = relation[:, other] = GONE
        self.members[one], self.members[other] = self.union(one, other), ()
        self.owner[self.owner == other] = one
        self.size[one] += self.size[other]
        self.size[other] = 0
        self.count -= 1

    def _shorten_paths(self, merged: Relations) -> None:
        """A neighbour that was far only by way of the edge now hidden is no longer far."""
        for near, far, back in ((CHILD, FAR_BELOW, ABOVE), (PARENT, FAR_ABOVE, BELOW)):
            doubtful = (merged & (near | far) == near | far).nonzero()[0]
            routes = self.relation[doubtful] & (merged & near > 0) * np.uint8(back)
            merged[doubtful[~routes.any(axis=1)]] ^= far

    def compact(self) -> Ints:
        """Drop the empty slots. Returns the old numbers of those that stay."""
        kept = np.flatnonzero(self.size)
        self.relation = self.relation[kept].take(kept, axis=1)
        self.size, self.confounded = self.size[kept], self.confounded[kept]
        self.members = [self.members[slot] for slot in kept]
        self.owner = np.searchsorted(kept, self.owner)
        return kept


def _directed_relations(successors: list[list[int]]) -> Relations:
    near, far = [0] * len(successors), [0] * len(successors)
    for slot in reversed(topological_order(successors)):
        for child in successors[slot]:
            near[slot] |= 1 << child
            far[slot] |= near[child] | far[child]
    down = table_of(near, len(near)) * np.uint8(CHILD)
    down |= table_of(far, len(far)) * np.uint8(FAR_BELOW)
    return np.ascontiguousarray(down | down.T << 1, dtype=np.uint8)

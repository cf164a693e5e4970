"""Two baselines of the paper that merge pair by pair: k-Snap and random merging."""

import random

import numpy as np

from causal_core.graph import MAX_VARIABLES
from causal_core.methods.greedy import BLOCKED, Folding, Ranking, Relations
from causal_core.methods.problem import Ints, Problem, groups_of
from causal_core.progress import Progress
from causal_core.wording import count


class _Density(Ranking):
    """The edges between two clusters over the sum of their sizes, highest first."""

    def __init__(self, problem: Problem, folding: Folding) -> None:
        super().__init__(folding)
        self.edges = np.zeros(folding.relation.shape, dtype=np.int32)
        one, other = folding.owner[np.concatenate([problem.edges, problem.bidirected])].T
        np.add.at(self.edges, (one, other), 1)
        np.add.at(self.edges, (other, one), 1)

    def scores(self, rows: Ints, relations: Relations) -> Ints:
        # At this scale, different fractions round to different whole numbers.
        scaled = self.edges[rows].astype(np.int64) * MAX_VARIABLES**2
        return -(scaled // (self.folding.size[rows, None] + self.folding.size))

    def merged(self, one: int, other: int) -> None:
        self.edges[one] += self.edges[other]
        self.edges[:, one] = self.edges[one]

    def keep(self, slots: Ints) -> None:
        super().keep(slots)
        self.edges = self.edges[slots].take(slots, axis=1)


def ksnap(problem: Problem, k: int, seed: int, progress: Progress) -> Ints:
    """Units with the same parents and children merge first, and then the densest pair."""
    folding = Folding.shuffled(problem, groups_of(problem.unit_of), seed)
    ranking = _Density(problem, folding)
    kinds: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
    neighbours = zip(problem.unit_parents, problem.unit_children, strict=True)
    twins = [kinds.setdefault((tuple(up), tuple(down)), len(kinds)) for up, down in neighbours]
    for labels in (np.array(twins)[problem.unit_of], None):
        ranking.restrict(labels)
        while folding.count > k and (pairs := ranking.lowest(1)):
            _report(problem, folding, k, progress)
            ranking.merge(pairs[0].one, pairs[0].other)
    return problem.unit_labels(folding.owner)


def random_merges(problem: Problem, k: int, seed: int, progress: Progress) -> Ints:
    """A random cluster joins a random one of those it may join."""
    folding, rng = Folding(problem, groups_of(problem.unit_of)), random.Random(seed)
    # A cluster without a partner can only gain one that has merged since, and that one stays.
    hopeful = set(range(folding.count))
    while folding.count > k and hopeful:
        one = rng.choice(sorted(hopeful))
        if partners := np.flatnonzero(folding.relation[one] & BLOCKED == 0).tolist():
            _report(problem, folding, k, progress)
            folding.merge(one, other := rng.choice(partners))
            hopeful.discard(other)
        else:
            hopeful.remove(one)
    return problem.unit_labels(folding.owner)


def _report(problem: Problem, folding: Folding, k: int, progress: Progress) -> None:
    done = (problem.unit_count - folding.count) / (problem.unit_count - k)
    progress(done, f"Merging: {count(folding.count, 'cluster')} left")

"""Summarizing a changed graph the way that the original was, and measuring the difference."""

import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import comb

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError, UnreachableKError
from causal_core.methods.summarize import summarize
from causal_core.progress import Progress, silent
from causal_core.summary import Summary

METHOD_NAMES = {
    "best": "Best",
    "cagres": "CaGreS",
    "exact": "Exact",
    "ksnap": "k-Snap",
    "transit": "Transit clusters",
    "random": "Random",
}


@dataclass(frozen=True)
class Folded:
    summary: Summary
    problem: str = ""
    """Why the summary is not quite what the recipe asks for."""


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """All that `summarize` needs besides the graph."""

    k: int
    method: str = "best"
    seed: int = 0
    constraints: Constraints = field(default_factory=Constraints)
    effort: int = 1
    premerge: bool = False

    def summarize(self, graph: Graph, *, progress: Progress = silent) -> Summary:
        return summarize(
            graph,
            self.k,
            method=self.method,
            seed=self.seed,
            constraints=self.constraints,
            effort=self.effort,
            premerge=self.premerge,
            progress=progress,
        )

    def fold(self, graph: Graph, *, progress: Progress = silent) -> Folded:
        """Always a summary, since an edit can put k or a keep-together rule out of reach."""
        try:
            return Folded(self.summarize(graph, progress=progress))
        except UnreachableKError as error:
            return Folded(error.summary, str(error))
        except ConstraintError as error:
            if not self.constraints.together:
                raise
            freer = replace(self, constraints=replace(self.constraints, together=()))
            summary = freer.fold(graph, progress=progress).summary
            return Folded(summary, f"The keep-together rules were set aside. {error}")

    def fold_anew(self, graph: Graph, rng: random.Random, progress: Progress) -> Folded:
        """With another seed and the variables listed in another order, since both break ties.

        People tend to list causes first. Left in, that order would also tell a summary the
        direction of edges that a flawed graph has lost.
        """
        shuffled = graph.replace(nodes=rng.sample(graph.nodes, len(graph.nodes)))
        return replace(self, seed=rng.getrandbits(31)).fold(shuffled, progress=progress)


def agreement(one: Summary, other: Summary) -> float:
    """The adjusted Rand index: 1 for the same clusters, about 0 for unrelated ones."""

    def pairs(sizes: Iterable[int]) -> int:
        return sum(comb(size, 2) for size in sizes)

    both = pairs(_overlaps(one, other).values())
    first, second = pairs(map(len, one.clusters)), pairs(map(len, other.clusters))
    if both == first == second:
        return 1.0
    chance = first * second / comb(len(one.graph.nodes), 2)
    return (both - chance) / ((first + second) / 2 - chance)


def partners(before: Summary, after: Summary) -> dict[int, int]:
    """Old clusters paired off with new ones, the largest overlap first."""
    partner: dict[int, int] = {}
    taken: set[int] = set()
    for (old, new), _ in _overlaps(before, after).most_common():
        if old not in partner and new not in taken:
            partner[old] = new
            taken.add(new)
    return partner


def moved_variables(before: Summary, after: Summary) -> tuple[str, ...]:
    """Those that are not in the partner of their old cluster."""
    partner, names = partners(before, after), before.graph.nodes
    return tuple(n for n in names if partner.get(before.cluster_of(n)) != after.cluster_of(n))


def _overlaps(one: Summary, other: Summary) -> Counter[tuple[int, int]]:
    return Counter((one.cluster_of(name), other.cluster_of(name)) for name in one.graph.nodes)

"""How alike two summaries of the same variables are."""

from collections import Counter
from collections.abc import Iterable
from math import comb

from causal_core.summary import Summary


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

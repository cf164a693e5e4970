"""How alike two summaries of the same variables are."""

from collections import Counter
from collections.abc import Hashable, Iterable
from math import comb

from causal_core.summary import Summary


def agreement(one: Summary, other: Summary) -> float:
    """The adjusted Rand index: 1 for the same clusters, about 0 for unrelated ones."""
    return rand_index(_overlaps(one, other).elements())


def rand_index(labels: Iterable[tuple[Hashable, Hashable]]) -> float:
    """The adjusted index, from each variable's label in the one partition and in the other."""

    def pairs(kinds: Iterable[Hashable]) -> int:
        return sum(comb(size, 2) for size in Counter(kinds).values())

    listed = list(labels)
    both, first, second = map(pairs, (listed, *zip(*listed, strict=True)))
    if both == first == second:
        return 1.0
    chance = first * second / comb(len(listed), 2)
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

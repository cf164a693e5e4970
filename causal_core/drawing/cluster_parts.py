"""What an opened cluster shows: its members or, if they are too many, a few parts of it."""

import math
from functools import lru_cache
from itertools import accumulate, pairwise

from causal_core.bitgraph import BitGraph, closure, indices
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.summary import Summary

MAX_MEMBERS_SHOWN = 18
MIN_PARTS, MAX_PARTS = 3, 8
_PART_SIZE = 12


def contents(graph: Graph, cluster: Cluster) -> tuple[Cluster, ...]:
    """Parts are stretches of one causal order, so their arrows form no cycle."""
    if len(cluster) <= MAX_MEMBERS_SHOWN:
        return tuple((name,) for name in cluster)
    return _parts(graph, cluster)


def way_to(summary: Summary, variable: str) -> list[Cluster]:
    """The cluster and then the parts that hold a variable, from the outside in."""
    way = [summary.clusters[summary.cluster_of(variable)]]
    while len(way[-1]) > 1:
        way += [part for part in contents(summary.graph, way[-1]) if variable in part]
    return way[:-1]


@lru_cache(maxsize=128)
def _parts(graph: Graph, cluster: Cluster) -> tuple[Cluster, ...]:
    bits = graph.bits
    inside = bits.mask(cluster)
    order = _strand_by_strand(bits, inside)
    place = {variable: number for number, variable in enumerate(order)}
    changes = [0] * (len(order) + 1)
    for variable in order:
        for child in indices(bits.children[variable] & inside):
            changes[place[variable] + 1] += 1
            changes[place[child] + 1] -= 1
    severed = list(accumulate(changes))
    count = max(MIN_PARTS, min(MAX_PARTS, math.ceil(len(order) / _PART_SIZE)))
    size = len(order) / count

    def cut_near(even: float) -> int:
        near = range(round(even - size / 3), round(even + size / 3) + 1)
        return min(near, key=lambda cut: (severed[cut], abs(cut - even)))

    cuts = [0, *(cut_near(size * number) for number in range(1, count)), len(order)]
    return tuple(tuple(bits.names[v] for v in order[start:end]) for start, end in pairwise(cuts))


def _strand_by_strand(bits: BitGraph, inside: int) -> list[int]:
    """A causal order in which linked variables, and those with the same causes, stay together."""
    linked = tuple(up | down for up, down in zip(bits.parents, bits.children, strict=True))
    strands, left = [], inside
    while left:
        strands.append(closure(linked, left & -left, avoiding=~inside))
        left &= ~strands[-1]
    strands.sort(key=lambda strand: min(bits.parents[v] & ~inside for v in indices(strand)))
    order, done = [], 0
    for strand in strands:
        pending = [v for v in indices(strand) if not bits.children[v] & strand][::-1]
        while pending:
            if waiting := bits.parents[pending[-1]] & strand & ~done:
                pending.append((waiting & -waiting).bit_length() - 1)
            else:
                order.append(pending.pop())
                done |= 1 << order[-1]
    return order

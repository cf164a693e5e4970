"""The loss of a summary: how many more edges its canonical graph has than the graph.

The searches keep it current in faster forms of their own. tests/methods/test_loss.py holds each
of those to this one.
"""

from collections.abc import Iterable, Sequence
from math import comb

Pair = tuple[int, int]


def block_size(one: int, other: int, *, inside: bool = False) -> int:
    """The canonical edges of one kind that join clusters of these sizes, or lie inside one."""
    return comb(one, 2) if inside else one * other


def canonical_edges(sizes: Sequence[int], links: Iterable[Pair]) -> int:
    """The edges that `links` stand for. A link of a cluster with itself is all its inner pairs."""
    return sum(block_size(sizes[one], sizes[other], inside=one == other) for one, other in links)


def added_edges(
    sizes: Sequence[int], arrows: Iterable[Pair], bidirected: Iterable[Pair], graph_edges: int
) -> int:
    """Each pair of clusters is listed once. Only `bidirected` may pair a cluster with itself."""
    inner = ((cluster, cluster) for cluster in range(len(sizes)))
    return sum(canonical_edges(sizes, links) for links in (inner, arrows, bidirected)) - graph_edges

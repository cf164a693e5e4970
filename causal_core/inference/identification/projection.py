"""The latent projection: what a graph says about its observed variables alone."""

from functools import cache

from causal_core.bitgraph import BitGraph, closure, indices, neighbours


def project(bits: BitGraph, hidden: int) -> BitGraph:
    """Hidden chains become edges and hidden common causes bidirected edges.

    The hidden variables keep their bits and lose their edges.
    """
    if not hidden:
        return bits
    observed = bits.everything & ~hidden

    @cache
    def below(sources: int) -> int:
        chain = closure(bits.children, sources, avoiding=observed)
        return neighbours(bits.children, chain) & observed

    @cache
    def above(sources: int) -> tuple[int, int]:
        chain = closure(bits.parents, sources, avoiding=observed)
        return neighbours(bits.parents, chain) & observed, chain | neighbours(bits.spouses, chain)

    parents, children, spouses = ([0] * len(bits.names) for _ in range(3))
    for index in indices(observed):
        causes, tops = above(bits.parents[index] & hidden)
        tops |= bits.spouses[index]
        parents[index] = bits.parents[index] & observed | causes
        children[index] = bits.children[index] & observed | below(bits.children[index] & hidden)
        spouses[index] = (tops & observed | below(tops & hidden)) & ~(1 << index)
    return BitGraph(bits.names, tuple(parents), tuple(children), tuple(spouses))

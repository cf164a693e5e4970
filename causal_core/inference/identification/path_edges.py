"""The edges that lie on open causal paths and on open biasing paths.

Listing paths takes exponential time. Following Textor and Liśkiewicz (2011), an open path climbs
from the treatment, wanders among the ancestors of the adjusted variables, and descends to the
outcome. Dominators tell which two slopes are disjoint, and blocks which edges it can wander over.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

from causal_core.bitgraph import BitGraph, closure, indices
from causal_core.graph import Edge
from causal_core.inference.identification.masked_question import MaskedQuestion, Model, masked
from causal_core.question import Question
from causal_core.summary import Summary

_Pair = tuple[int, int]
_ROOT = -1


@dataclass(frozen=True)
class PathColours:
    """An edge on both kinds of path counts as causal.

    For a summary these are enough canonical edges to colour each edge between clusters.
    """

    causal: tuple[Edge, ...]
    biasing: tuple[Edge, ...]
    biasing_bidirected: tuple[Edge, ...]


def path_colours(model: Model, question: Question, *, adjusted: Iterable[str] = ()) -> PathColours:
    """For a direct effect, the paths through mediators count as biasing."""
    asked = masked(model, question)
    bits = asked.back_door if asked.direct else asked.bits
    given = (bits.mask(adjusted) | asked.selected) & ~asked.ends
    drawn = _stand_ins(model, asked.ends, given) if isinstance(model, Summary) else bits.everything
    causal: set[_Pair] = set()
    directed: set[_Pair] = set()
    bidirected: set[_Pair] = set()
    for cause, effect in product(indices(asked.treatment), indices(asked.outcome)):
        others = asked.treatment & ~(1 << cause)
        alone = bits.cut(into=others, out_of=others) if others else bits
        pair = MaskedQuestion(alone, 1 << cause, 1 << effect)
        within = alone.ancestors(pair.ends | given) & drawn
        reached = closure(alone.children, pair.treatment, avoiding=given)
        on_causal = reached & closure(alone.parents, pair.outcome, avoiding=given) & within
        causal |= _pairs(alone.children, on_causal, on_causal)
        arrows, ties = _on_open_paths(pair, given, within)
        directed |= arrows
        bidirected |= ties
    if asked.direct:
        directed |= causal
        causal = _pairs(asked.bits.children, asked.treatment, asked.outcome)

    def named(pairs: Iterable[_Pair]) -> tuple[Edge, ...]:
        return tuple((bits.names[a], bits.names[b]) for a, b in sorted(pairs))

    return PathColours(named(causal), named(directed - causal), named(bidirected))


def _pairs(table: tuple[int, ...], sources: int, targets: int) -> set[_Pair]:
    return {(a, b) for a in indices(sources) for b in indices(table[a] & targets)}


def _stand_ins(summary: Summary, ends: int, given: int) -> int:
    """Cluster mates have the same outside edges, so the first and last of each kind will do."""
    kept = ends
    for cluster in summary.clusters:
        kinds: dict[tuple[int, bool], list[int]] = {}
        ends_passed = 0
        for name in cluster:
            member = summary.bits.mask([name])
            if member & ends:
                ends_passed += 1
            else:
                kinds.setdefault((ends_passed, bool(member & given)), []).append(member)
        for members in kinds.values():
            kept |= members[0] | members[-1]
    return kept


def _on_open_paths(
    question: MaskedQuestion, given: int, within: int
) -> tuple[set[_Pair], set[_Pair]]:
    bits, ends = question.bits, question.ends
    upper = bits.ancestors(given) & within & ~ends
    slopes = closure(bits.parents, ends, avoiding=upper | ~within)
    bottleneck = _bottlenecks(bits, ends, slopes)
    usable = upper | slopes
    directed = _pairs(bits.children, upper & ~given, usable)
    directed |= _pairs(bits.children, ends, upper | ends)
    bidirected = {(a, b) for a, b in _pairs(bits.spouses, usable, usable) if a < b}

    def link(pair: _Pair) -> frozenset[int]:
        return frozenset(bottleneck.get(end, end) for end in pair)

    crossable = set(_round_trips(map(link, directed | bidirected), set(bottleneck.values())))
    directed = {pair for pair in directed if link(pair) in crossable}
    bidirected = {pair for pair in bidirected if link(pair) in crossable}
    forks = {index for index, neck in bottleneck.items() if index == neck}
    tops = sum(1 << index for index in forks.union(*directed, *bidirected)) & slopes & ~ends
    for end in indices(ends):
        other = ends & ~(1 << end)
        if onward := bits.children[end] & slopes & bits.ancestors(other):
            directed |= {(end, child) for child in indices(onward)}
            tops |= onward & ~ends
    descent = closure(bits.children, tops, avoiding=~slopes | ends)
    return directed | _pairs(bits.children, descent, slopes), bidirected


def _bottlenecks(bits: BitGraph, ends: int, slopes: int) -> dict[int, int]:
    """For each variable on a slope, the last one that all its ways down to the ends pass."""
    import networkx as nx

    upwards: nx.DiGraph[int] = nx.DiGraph([(_ROOT, end) for end in indices(ends)])
    upwards.add_edges_from(_pairs(bits.parents, slopes, slopes & ~ends))
    dominator = nx.immediate_dominators(upwards, _ROOT)
    bottleneck: dict[int, int] = {}
    for index in list(nx.topological_sort(upwards))[1:]:
        bottleneck[index] = bottleneck.get(dominator[index], index)
    return bottleneck


def _round_trips(links: Iterable[frozenset[int]], exits: set[int]) -> Iterator[frozenset[int]]:
    """The links on some simple path between two different exits."""
    import networkx as nx

    skeleton: nx.Graph[int] = nx.Graph([(_ROOT, index) for index in exits])
    skeleton.add_edges_from((min(link), max(link)) for link in links if len(link) == 2)
    for block in nx.biconnected_component_edges(skeleton):
        if any(_ROOT in edge for edge in block):
            yield from map(frozenset, block)

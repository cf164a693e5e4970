"""Which claims to check first, and why."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from causal_core.bitgraph import BitGraph
from causal_core.graph import Graph
from causal_core.inference.identification import (
    colour_paths,
    is_valid_adjustment,
    minimal_adjustment_set,
)
from causal_core.review.claims import Claim
from causal_core.wording import listing
from causal_core.workspace import Subject

_Urgency = tuple[int, str]
_ORDINARY = 9


@dataclass(frozen=True)
class Ranked:
    claim: Claim
    reason: str = ""
    """Why it comes early, if it does."""


def rank_claims(
    claims: Sequence[Claim], graph: Graph, *, contradicted: Mapping[Subject, str] | None = None
) -> list[Ranked]:
    """First what the data contradicts, then what the effect of exposure on outcome rests on."""
    bearing = _bearing_on_effect(graph)

    def urgency(claim: Claim) -> _Urgency:
        if contradicted and claim.subject in contradicted:
            return 0, f"The data contradicts this. {contradicted[claim.subject]}"
        return bearing(claim)

    scored = [(urgency(claim), claim) for claim in claims]
    scored.sort(key=lambda pair: (pair[0][0], pair[1].kind != "edge"))
    return [Ranked(claim, reason) for (_, reason), claim in scored]


def _bearing_on_effect(graph: Graph) -> Callable[[Claim], _Urgency]:
    asked = [(x, y) for x in graph.exposure for y in graph.outcome if x != y]
    if not asked or set(asked[0]) & {*graph.latent, *graph.selected}:
        return lambda _: (_ORDINARY, "")
    treatment, outcome = asked[0]
    effect = f"the effect of {treatment} on {outcome}"
    adjusted = minimal_adjustment_set(graph, treatment, outcome)
    paths = colour_paths(graph, treatment, outcome)
    causal, biasing = set(paths.causal), set(paths.biasing)
    hidden = set(map(frozenset, paths.biasing_bidirected))
    bits = graph.bits

    def spoils(changed: BitGraph) -> bool:
        masks = bits.mask([treatment]), bits.mask([outcome]), bits.mask(adjusted or ())
        return not is_valid_adjustment(changed, *masks, selected=bits.mask(graph.selected))

    def bearing(claim: Claim) -> _Urgency:
        if claim.kind == "no edge" and adjusted is not None:
            first, second = bits.mask(claim.first), bits.mask(claim.second)
            if any(map(spoils, _with_links(bits, first, second))):
                return (
                    1,
                    f"If this is wrong, adjusting for {listing(adjusted, most=3)} "
                    f"may no longer give {effect}.",
                )
        if causal.intersection(claim.edges):
            return 2, f"This carries {effect}."
        if biasing.intersection(claim.edges) or hidden.intersection(
            map(frozenset, claim.bidirected)
        ):
            return 3, f"This lies on a path that can bias {effect}."
        return _ORDINARY, ""

    return bearing


def _with_links(bits: BitGraph, first: int, second: int) -> list[BitGraph]:
    """The graph with every arrow from one group to the other, for each way that closes no cycle."""

    def joined(table: tuple[int, ...], rows: int, added: int) -> tuple[int, ...]:
        return tuple(row | added if rows >> index & 1 else row for index, row in enumerate(table))

    return [
        replace(
            bits,
            children=joined(bits.children, causes, effects),
            parents=joined(bits.parents, effects, causes),
        )
        for causes, effects in ((first, second), (second, first))
        if not bits.descendants(effects) & causes
    ]

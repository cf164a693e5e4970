"""The claims that an adjustment set rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from causal_core.drawing import LinkKey
from causal_core.graph import Graph
from causal_core.progress import Progress, silent
from causal_core.question import Question
from causal_core.review.biasing_walks import Adjustment, Doubt, UndecidedError, spoiling_links
from causal_core.review.claims import Claim


@dataclass(frozen=True)
class Risk:
    alone: bool
    """Whether an error in this one claim is enough to spoil the set."""
    links: tuple[LinkKey, ...]
    """An example of links that would spoil it. Empty if the search could not settle the matter."""


@dataclass(frozen=True)
class Essentials:
    """If the claims in `risks` are right, the set is valid whatever is true of the `spared`.

    No claim with an example can be left out. Among those that are not risks `alone`, another
    choice may do as well.
    """

    question: Question
    adjusted: tuple[str, ...] | None
    """None where the graph says that there is no effect. The claims then carry that answer."""
    risks: Mapping[Claim, Risk]
    spared: tuple[Claim, ...]


def essential_claims(
    claims: Sequence[Claim],
    graph: Graph,
    question: Question,
    adjusted: tuple[str, ...] | None,
    *,
    spared: Sequence[Claim] = (),
    progress: Progress = silent,
) -> Essentials | None:
    """None if the answer fails on the graph as it is. `spared` comes from the levels above."""
    bits = graph.bits
    treatments, outcomes = bits.mask(question.treatments), bits.mask(question.outcomes)
    given = bits.mask(adjusted or ()) | bits.mask(graph.selected) & ~treatments
    adjustment = Adjustment(treatments, outcomes, given, question.direct, nil=adjusted is None)
    on_an_end = adjusted is not None and given & (treatments | outcomes)
    if on_an_end or spoiling_links(bits, adjustment, ()) is not None:
        return None
    doubts = {claim: _doubt(claim, graph) for claim in (*spared, *claims)}

    def risk(doubted: Sequence[Claim]) -> Risk | None:
        try:
            links = spoiling_links(bits, adjustment, [doubts[claim] for claim in doubted])
        except UndecidedError:
            return Risk(alone=False, links=())
        return None if links is None else Risk(alone=len(doubted) == 1, links=tuple(links))

    def nearness(claim: Claim) -> tuple[bool, bool, int]:
        members = doubts[claim].first | doubts[claim].second
        return bool(members & treatments), bool(members & outcomes), members.bit_count()

    # Sparing far and small claims first leaves fewer in all, and those about the treatment and
    # the outcome, which experts can judge best.
    risks, free = {}, list(spared)
    for done, claim in enumerate(sorted(claims, key=nearness)):
        progress(done / len(claims), "Trying each claim")
        if found := risk([claim]) or (risk([*free, claim]) if free else None):
            risks[claim] = found
        else:
            free.append(claim)
    return Essentials(question, adjusted, risks, tuple(free))


def _doubt(claim: Claim, graph: Graph) -> Doubt:
    return Doubt(
        graph.bits.mask(claim.first),
        graph.bits.mask(claim.second or claim.first),
        directed=claim.kind != "hidden cause",
        bidirected=claim.covers_hidden,
    )

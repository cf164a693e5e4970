"""Which claims to put to reviewers, in what order, and why."""

from collections.abc import Mapping
from dataclasses import dataclass

from causal_core.progress import Progress, silent
from causal_core.review import sentences
from causal_core.review.claims import Claim
from causal_core.review.essential import Essentials, essential_claims
from causal_core.review.levels import Level
from causal_core.workspace import Subject


@dataclass(frozen=True)
class Item:
    claim: Claim
    reason: str = ""
    """Why it matters. Empty if the estimate does not rest on it and no data contradicts it."""


def essentials_of(level: Level, progress: Progress = silent) -> Essentials | None:
    """What the user's answer rests on. None without a question that adjusting can answer."""
    estimand, graph = level.estimand, level.workspace.graph
    if (question := estimand.question) is None or not estimand.by_adjustment:
        return None
    above = level.above and essentials_of(level.above, progress)
    spared = above.spared if above else ()
    no_effect = essential_claims([], graph, question, None) is not None
    adjusted = None if no_effect else estimand.adjusted
    return essential_claims(
        level.claims, graph, question, adjusted, spared=spared, progress=progress
    )


def agenda_of(
    level: Level, essentials: Essentials | None, contradicted: Mapping[Subject, str] | None = None
) -> list[Item]:
    """Every claim: first what the data contradicts, then what the estimate rests on."""
    risks = essentials.risks if essentials else {}
    against = contradicted or {}
    ends = {*essentials.question.treatments, *essentials.question.outcomes} if essentials else set()

    def urgency(claim: Claim) -> tuple[bool, int, int, bool]:
        weight = 1 + risks[claim].alone if claim in risks else 0
        asked = len(ends.intersection(claim.first + claim.second))
        return claim.subject not in against, -weight, -asked, claim.kind != "edge"

    def reason(claim: Claim) -> str:
        said = [sentences.contradicted(against[claim.subject])] if claim.subject in against else []
        if essentials and claim in risks:
            said.append(sentences.risk_in_words(claim, essentials))
        return " ".join(said)

    return [Item(claim, reason(claim)) for claim in sorted(level.claims, key=urgency)]

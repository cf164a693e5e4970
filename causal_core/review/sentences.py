"""What the review says to its users, as plain text."""

from collections.abc import Iterable, Mapping
from math import comb

from causal_core.drawing import LinkKey
from causal_core.review.claims import Claim
from causal_core.review.consensus import ANSWERS, Outcome, Reviewer, Tally
from causal_core.review.essential import Essentials
from causal_core.review.estimand import Estimand
from causal_core.wording import count, listing
from causal_core.workspace import Channel, Objection, Verdict, describe_link

UNNAMED = "An unnamed reviewer"
MARKS: Mapping[Outcome, str] = {
    "accepted": "✓",
    "rejected": "✗",
    "unsettled": "?",
    "unchecked": "○",
}
OUTCOMES: Mapping[Outcome, str] = {
    "accepted": "Accepted",
    "rejected": "Rejected",
    "unsettled": "No consensus",
    "unchecked": "Not checked",
}
CHANNELS: Mapping[Channel, str] = {
    "app": "in the app",
    "file": "by file",
    "meeting": "in a meeting",
}
INSTEAD = {
    "causes": "{one} causes {other}",
    "hidden cause": "a hidden cause affects both {one} and {other}",
    "no link": "{one} and {other} have no direct link",
}
_ARROW = "An arrow allows an effect of any size, so agree if one is plausible."
_NO_ARROW = (
    "A missing arrow is a strong claim: it rules out any effect that does not pass through other "
    "variables of the graph."
)
_HIDDEN = "A hidden common cause is something outside the graph that affects both sides."


def objection_in_words(objection: Objection) -> str:
    return INSTEAD[objection.instead].format(one=objection.one, other=objection.other)


def remarks(verdict: Verdict) -> str:
    """All that a verdict says besides its answer."""
    parts = [verdict.note] if verdict.note else []
    if verdict.objection:
        parts.append(f"(holds that {objection_in_words(verdict.objection)})")
    if verdict.source:
        parts.append(f"(source: {verdict.source})")
    return " ".join(parts)


def verdict_in_words(verdict: Verdict) -> str:
    verb = {"agree": "agrees", "disagree": "disagrees", "unsure": "is unsure"}[verdict.answer]
    said = f"{verdict.reviewer or UNNAMED} {verb}{':' if verdict.note else ''} {remarks(verdict)}"
    return said.strip()


def tally_in_words(tally: Tally) -> str:
    counts = (f"{tally.count(answer)} {answer}" for answer in ANSWERS if tally.count(answer))
    return ", ".join(counts) or "no answers"


def rule(consensus: int) -> str:
    return (
        f"A claim is accepted when at least {consensus}% of those who answered it agree, and "
        "rejected when as many disagree. “Unsure” counts as an answer, and each person's latest "
        "answer stands."
    )


def namesakes(reviewer: Reviewer) -> str:
    whose = f"under the name “{reviewer.name}”" if reviewer.name else "without a name"
    return (
        f"Verdicts {whose} came from {reviewer.devices} browsers, and count as those of "
        f"{count(reviewer.people, 'person', 'people')}."
    )


def behind(claim: Claim, *, most: int = 6) -> str:
    """What agreeing with the claim commits a reviewer to."""
    links = listing(map(describe_link, claim.links), most=most)
    explained = f" {_HIDDEN}" if claim.covers_hidden else ""
    if claim.kind == "no edge":
        return f"{_NO_ARROW}{explained}"
    if claim.kind == "hidden cause":
        return f"The graph has {links}, and no other hidden cause between the two sides."
    if not claim.links:
        return "Nor does a hidden cause affect two of them."
    if len(claim.first) == len(claim.second) == 1:
        return f"{_ARROW}{explained}"
    hidden = " or hidden common cause" if claim.covers_hidden else ""
    where = "between the two sides" if claim.second else "among them"
    return f"The graph has {links}, and no other link{hidden} {where}."


def contradicted(evidence: str) -> str:
    return f"The data contradicts this. {evidence}"


def saving(claims: int, variables: int) -> str:
    pairs = count(comb(variables, 2), "pair")
    return f"The summary takes {count(claims, 'check')} in place of {pairs} of variables."


def why_all(estimand: Estimand) -> str:
    if estimand.adjusted is None:
        return "No adjustment set is valid for your question, so all claims are offered."
    return "The estimate does not come from adjusting, so all claims are offered."


def reshuffled(verdicts: int) -> str:
    return (
        f"The clusters have changed since the review, so {count(verdicts, 'verdict')} "
        f"{'do' if verdicts > 1 else 'does'} not count now. None is lost."
    )


def answer_of(essentials: Essentials) -> str:
    phrase = essentials.question.phrase
    if essentials.adjusted is None:
        return f"The finding that there is no {phrase}"
    return f"The estimate of the {phrase}"


def reliance(essentials: Essentials, claims: int, *, inside: bool = False) -> str:
    among = f"{count(claims, 'claim')}{' in this cluster' if inside else ''}"
    return f"{answer_of(essentials)} rests on {len(essentials.risks) or 'none'} of the {among}."


def guarantee(essentials: Essentials) -> str:
    holds = "there is no such effect"
    if essentials.adjusted is not None:
        adjusted = listing(essentials.adjusted, most=8)
        holds = f"adjusting for {adjusted} leaves no bias from the graph's variables"
    return f"If those claims are right, {holds}, whatever the truth of the others."


def risk_in_words(claim: Claim, essentials: Essentials) -> str:
    risk = essentials.risks[claim]
    harm = (
        "There would be an effect"
        if essentials.adjusted is None
        else "The estimate could be biased"
    )
    if not risk.links:
        return "The search could not rule out that an error here changes the answer."
    example = f"{harm} if, for example, {listing(_supposed(risk.links), most=3)}."
    return example if risk.alone else f"{example} That takes an error in another claim too."


def _supposed(links: Iterable[LinkKey]) -> Iterable[str]:
    for one, other, kind in links:
        directed = kind == "directed"
        yield f"{one} caused {other}" if directed else f"a hidden cause affected {one} and {other}"

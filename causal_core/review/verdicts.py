"""Recording verdicts, and telling which still apply."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from causal_core.review.claims import Claim
from causal_core.review.levels import Level
from causal_core.workspace import (
    Answer,
    Objection,
    Statement,
    Verdict,
    Workspace,
    merged_verdicts,
    now,
)


@dataclass(frozen=True)
class Standing:
    judged: list[tuple[Claim, list[Verdict]]]
    """The claims of any level that have verdicts."""
    out_of_date: list[Verdict]


def _carries_over(verdict: Verdict, claim: Claim) -> bool:
    """Who agrees that two groups have no link agrees the same of their parts."""
    sides = tuple(verdict.subject[1])
    if not (verdict.kind == claim.kind == "no edge" and len(sides) == 2):
        return False
    within = any(
        a.issuperset(claim.first) and b.issuperset(claim.second) for a, b in (sides, sides[::-1])
    )
    return within and not verdict.bidirected and not claim.bidirected


def by_statement(verdicts: Iterable[Verdict]) -> dict[Statement, list[Verdict]]:
    given = defaultdict(list)
    for verdict in verdicts:
        given[verdict.statement].append(verdict)
    return given


def verdicts_by_claim(
    claims: Iterable[Claim], verdicts: Iterable[Verdict]
) -> dict[Claim, list[Verdict]]:
    """The verdicts that apply to each claim, those of earlier rounds included."""
    given = by_statement(verdicts)
    applying = {}
    for claim in claims:
        found = list(given.get(claim.statement, ()))
        for wider in given.values():
            if wider[0].statement != claim.statement and _carries_over(wider[0], claim):
                spoken = {(verdict.device, verdict.reviewer) for verdict in found}
                last = {(v.device, v.reviewer): v for v in sorted(wider, key=lambda v: v.round)}
                found += [v for who, v in last.items() if who not in spoken and v.answer == "agree"]
        applying[claim] = found
    return applying


def standing(top: Level) -> Standing:
    verdicts = top.workspace.verdicts
    levels = {top.summary.clusters: top}
    for variables in dict.fromkeys(frozenset(v.first + v.second) for v in verdicts if v.second):
        levels |= {level.summary.clusters: level for level in top.down_to(variables)}
    for variables in dict.fromkeys(frozenset(v.first) for v in verdicts if not v.second):
        for level in top.down_to(variables):
            levels[level.summary.clusters] = level
            if variables in map(frozenset, level.summary.clusters):
                break
    claims = [claim for level in levels.values() for claim in level.claims]
    judged = [pair for pair in verdicts_by_claim(claims, verdicts).items() if pair[1]]
    applying = {verdict for _, found in judged for verdict in found}
    return Standing(judged, [verdict for verdict in verdicts if verdict not in applying])


def own_verdict(
    verdicts: Sequence[Verdict], claim: Claim, *, reviewer: str, device: str
) -> Verdict | None:
    """What this person said of the claim in the app. Version 1 knew people by name alone."""
    own = (v for v in reversed(verdicts) if v.reviewer == reviewer and v.device in (device, ""))
    return next((verdict for verdict in own if verdict.statement == claim.statement), None)


def judge(
    workspace: Workspace,
    claim: Claim,
    answer: Answer,
    *,
    reviewer: str,
    device: str = "",
    note: str = "",
    source: str = "",
    objection: Objection | None = None,
) -> Workspace:
    """Record a verdict, in place of this reviewer's earlier one on the same claim."""
    verdict = Verdict(
        kind=claim.kind,
        first=claim.first,
        second=claim.second,
        edges=claim.edges,
        bidirected=claim.bidirected,
        claim=claim.text,
        answer=answer,
        reviewer=reviewer,
        device=device,
        note=note,
        source=source,
        objection=objection,
        time=now(),
    )
    earlier = own_verdict(workspace.verdicts, claim, reviewer=reviewer, device=device)
    kept = [old for old in workspace.verdicts if old is not earlier]
    return replace(workspace, verdicts=(*kept, verdict))


def with_answers(workspace: Workspace, answers: Iterable[Verdict]) -> Workspace:
    """Add verdicts on claims that were sent out, under the names that the variables have now."""
    renamed = workspace.review.sent_names
    current = (verdict.renamed(lambda name: renamed.get(name, name)) for verdict in answers)
    return replace(workspace, verdicts=merged_verdicts(workspace.verdicts, current))


def merge_verdicts(workspace: Workspace, colleague: Workspace) -> Workspace:
    """Add the verdicts in a colleague's workspace, and the levels that they were given on."""
    levels = {**colleague.review.levels, **workspace.review.levels}
    return replace(
        workspace,
        verdicts=merged_verdicts(workspace.verdicts, colleague.verdicts),
        review=replace(workspace.review, levels=levels),
    )

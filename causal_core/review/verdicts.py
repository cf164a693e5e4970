"""Recording verdicts, and telling which still apply."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from causal_core.review.claims import Claim
from causal_core.review.consensus import Panel
from causal_core.review.levels import Level
from causal_core.workspace import (
    Answer,
    Objection,
    Statement,
    Verdict,
    Workspace,
    merged_verdicts,
    now,
    statement,
)


@dataclass(frozen=True)
class Standing:
    judged: list[tuple[Claim, list[Verdict]]]
    """The claims of any level that have verdicts."""
    out_of_date: list[Verdict]


def _includes(verdict: Verdict, claim: Claim) -> bool:
    """Whether both are about a missing arrow, and the claim's clusters lie within the verdict's."""
    if not verdict.kind == claim.kind == "no edge" or verdict.bidirected or claim.bidirected:
        return False
    return verdict.statement != claim.statement and verdict.covers(claim.first, claim.second)


def _carried_over(claim: Claim, wider: Iterable[Verdict]) -> list[Verdict]:
    """Who agrees that two groups have no link agrees the same of their parts.

    Dissent does not carry over, so agreement may only where no dissent could be about these parts.
    """
    agreed = []
    for verdict in wider:
        if verdict.answer == "agree":
            agreed.append(verdict)
        elif not verdict.objection or verdict.objection.is_between(claim.first, claim.second):
            return []
    return agreed


def by_statement(verdicts: Iterable[Verdict]) -> dict[Statement, list[Verdict]]:
    given = defaultdict(list)
    for verdict in verdicts:
        given[verdict.statement].append(verdict)
    return given


def verdicts_by_claim(claims: Iterable[Claim], panel: Panel) -> dict[Claim, list[Verdict]]:
    """The verdicts that apply to each claim, those of earlier rounds included."""
    given = by_statement(panel.verdicts)
    applying = {}
    for claim in claims:
        found = list(given.get(claim.statement, ()))
        if claim.kind == "edge" and claim.bidirected:
            # Version 1 stored no device, and no hidden causes with an arrow's verdict.
            bare = given.get(statement(claim.subject, claim.edges, ()), ())
            found += [verdict for verdict in bare if not verdict.device]
        spoken = set(map(panel.author, found))
        wider = (v for same in given.values() if _includes(same[0], claim) for v in same)
        others = panel.tally(verdict for verdict in wider if panel.author(verdict) not in spoken)
        applying[claim] = found + _carried_over(claim, others.verdicts)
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
    judged = [pair for pair in verdicts_by_claim(claims, top.panel).items() if pair[1]]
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
    # A file that is saved again under another name still holds the answers given under the first.
    known = {(v.device, v.statement, v.time) for v in workspace.verdicts if v.channel == "file"}
    new = (v for v in current if (v.device, v.statement, v.time) not in known)
    return replace(workspace, verdicts=merged_verdicts(workspace.verdicts, new))


def merge_verdicts(workspace: Workspace, colleague: Workspace) -> Workspace:
    """Add the verdicts in a colleague's workspace, and the levels that they were given on."""
    levels = {**colleague.review.levels, **workspace.review.levels}
    return replace(
        workspace,
        verdicts=merged_verdicts(workspace.verdicts, colleague.verdicts),
        review=replace(workspace.review, levels=levels),
    )

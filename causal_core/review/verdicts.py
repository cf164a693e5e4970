"""Recording and merging verdicts, and telling which still apply."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from causal_core.review.claims import Claim
from causal_core.review.levels import Level
from causal_core.workspace import Answer, Verdict, Workspace, now


@dataclass(frozen=True)
class Standing:
    judged: list[tuple[Claim, list[Verdict]]]
    """The claims of any level that have verdicts."""
    out_of_date: list[Verdict]

    @property
    def disputed(self) -> list[tuple[Claim, list[Verdict]]]:
        return [(claim, verdicts) for claim, verdicts in self.judged if is_disputed(verdicts)]


def is_disputed(verdicts: Iterable[Verdict]) -> bool:
    return len({verdict.answer for verdict in verdicts}) > 1


def is_on(verdict: Verdict, claim: Claim) -> bool:
    """Whether the verdict is on this very claim, with the same edges behind it as then."""
    return (
        verdict.subject == claim.subject
        and set(verdict.edges) == set(claim.edges)
        and set(map(frozenset, verdict.bidirected)) == set(map(frozenset, claim.bidirected))
    )


def _carries_over(verdict: Verdict, claim: Claim) -> bool:
    """Who agrees that two groups have no link agrees the same of their parts."""
    sides = tuple(verdict.subject[1])
    if not (
        verdict.kind == claim.kind == "no edge" and verdict.answer == "agree" and len(sides) == 2
    ):
        return False
    within = any(
        a.issuperset(claim.first) and b.issuperset(claim.second) for a, b in (sides, sides[::-1])
    )
    return within and not verdict.bidirected and not claim.bidirected


def verdicts_on(claim: Claim, verdicts: Sequence[Verdict]) -> list[Verdict]:
    direct = [verdict for verdict in verdicts if is_on(verdict, claim)]
    spoken = {verdict.reviewer for verdict in direct}
    return direct + [v for v in verdicts if v.reviewer not in spoken and _carries_over(v, claim)]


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
    judged = [(claim, found) for claim in claims if (found := verdicts_on(claim, verdicts))]
    applying = {verdict for _, found in judged for verdict in found}
    return Standing(judged, [verdict for verdict in verdicts if verdict not in applying])


def judge(
    workspace: Workspace,
    claim: Claim,
    answer: Answer,
    *,
    reviewer: str,
    note: str = "",
    source: str = "",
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
        note=note,
        source=source,
        time=now(),
    )
    kept = [old for old in workspace.verdicts if old.reviewer != reviewer or not is_on(old, claim)]
    return replace(workspace, verdicts=(*kept, verdict))


def merge_verdicts(workspace: Workspace, colleague: Workspace) -> Workspace:
    """Add a colleague's verdicts. None is replaced, since two people may use one name."""
    return replace(
        workspace, verdicts=tuple(dict.fromkeys(workspace.verdicts + colleague.verdicts))
    )


def verdict_in_words(verdict: Verdict) -> str:
    verb = {"agree": "agrees", "disagree": "disagrees", "unsure": "is unsure"}[verdict.answer]
    note = f": {verdict.note}" if verdict.note else ""
    source = f" (source: {verdict.source})" if verdict.source else ""
    return f"{verdict.reviewer or 'An unnamed reviewer'} {verb}{note}{source}"

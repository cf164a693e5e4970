"""A reviewer's verdict on one claim, and how lists of verdicts merge."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from causal_core.graph import Edge, Rename

ClaimKind = Literal["edge", "no edge", "hidden cause", "inside"]
Answer = Literal["agree", "disagree", "unsure"]
Channel = Literal["app", "file", "meeting"]
Subject = tuple[ClaimKind, frozenset[frozenset[str]], frozenset[str]]
Statement = tuple[Subject, frozenset[Edge], frozenset[frozenset[str]]]


def subject(kind: ClaimKind, first: tuple[str, ...], second: tuple[str, ...]) -> Subject:
    """What a claim is about, however its variables are ordered. Only an edge has a direction."""
    sides = frozenset([frozenset(first), frozenset(second)])
    return kind, sides, frozenset(first if kind == "edge" else ())


def statement(about: Subject, edges: Iterable[Edge], bidirected: Iterable[Edge]) -> Statement:
    """Equal for claims that say the same: the same subject, with the same edges behind it."""
    return about, frozenset(edges), frozenset(map(frozenset, bidirected))


def _within(
    one: tuple[str, ...], other: tuple[str, ...], first: tuple[str, ...], second: tuple[str, ...]
) -> bool:
    """Either way round. Without a `second`, both must lie inside `first`."""
    sides = {*first}, {*(second or first)}
    return any({*one} <= a and {*other} <= b for a, b in (sides, sides[::-1]))


@dataclass(frozen=True)
class Objection:
    """What a reviewer holds to be true of two variables, against the graph."""

    one: str
    other: str
    instead: Literal["causes", "hidden cause", "no link"]

    def is_between(self, first: tuple[str, ...], second: tuple[str, ...]) -> bool:
        return _within((self.one,), (self.other,), first, second)

    def renamed(self, rename: Rename) -> "Objection":
        return replace(self, one=rename(self.one), other=rename(self.other))


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Tied to variables, not to cluster numbers, so that it can outlive a change of k."""

    kind: ClaimKind
    first: tuple[str, ...]
    second: tuple[str, ...] = ()
    edges: tuple[Edge, ...] = ()
    bidirected: tuple[Edge, ...] = ()
    """With `edges`, what the graph had behind the claim when it was judged."""
    claim: str
    """The claim in the words that the reviewer saw."""
    answer: Answer
    reviewer: str = ""
    note: str = ""
    source: str = ""
    time: str = ""
    """UTC, in ISO 8601."""
    objection: Objection | None = None
    device: str = ""
    """Tells apart people who use one name, or none. Version 1 did not record it."""
    channel: Channel = "app"
    round: int = 1
    """Above 1 when a meeting voted on the claim again."""

    @cached_property
    def subject(self) -> Subject:
        return subject(self.kind, self.first, self.second)

    @cached_property
    def statement(self) -> Statement:
        return statement(self.subject, self.edges, self.bidirected)

    def covers(self, one: tuple[str, ...], other: tuple[str, ...]) -> bool:
        """Whether its claim is about every pair of one of these and one of the others."""
        return _within(one, other, self.first, self.second)

    def renamed(self, rename: Rename) -> "Verdict":
        return replace(
            self,
            first=tuple(map(rename, self.first)),
            second=tuple(map(rename, self.second)),
            edges=tuple((rename(one), rename(other)) for one, other in self.edges),
            bidirected=tuple((rename(one), rename(other)) for one, other in self.bidirected),
            objection=self.objection and self.objection.renamed(rename),
        )


def merged_verdicts(
    ours: Iterable[Verdict], theirs: Iterable[Verdict], *, base: Iterable[Verdict] = ()
) -> tuple[Verdict, ...]:
    """Both lists, ours first. They never conflict, and merging twice changes nothing.

    A person's later verdict on a claim replaces their earlier one of the same round. `base` is
    the list that both grew from, if known: what either side has removed from it stays removed.
    """
    ours, theirs = tuple(ours), tuple(theirs)
    removed = set(base) - (set(ours) & set(theirs))
    latest: dict[Hashable, Verdict] = {}
    for verdict in ours + theirs:
        if verdict not in removed:
            person = verdict.device, verdict.reviewer
            slot = (person, verdict.statement, verdict.round) if verdict.device else verdict
            if slot not in latest or latest[slot].time < verdict.time:
                latest[slot] = verdict
    return tuple(latest.values())

"""Who the reviewers are, and how far they agree on a claim."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from causal_core.workspace import Answer, Channel, ReviewSetup, Verdict

Outcome = Literal["accepted", "rejected", "unsettled", "unchecked"]
ANSWERS: tuple[Answer, ...] = ("agree", "disagree", "unsure")


@dataclass(frozen=True)
class Tally:
    verdicts: tuple[Verdict, ...]
    """One for each person."""

    def count(self, answer: Answer) -> int:
        return sum(verdict.answer == answer for verdict in self.verdicts)

    @property
    def voices(self) -> list[Verdict]:
        """Those that dissent, or say more than their answer."""
        return [v for v in self.verdicts if v.answer != "agree" or v.note or v.source]

    def outcome(self, consensus: int) -> Outcome:
        """Those who are unsure count among the reviewers, so doubt can prevent a consensus."""
        needed = consensus * len(self.verdicts)
        if not self.verdicts:
            return "unchecked"
        if 100 * self.count("agree") >= needed:
            return "accepted"
        return "rejected" if 100 * self.count("disagree") >= needed else "unsettled"


@dataclass(frozen=True)
class Reviewer:
    """All who gave verdicts under one name."""

    name: str
    devices: int
    people: int
    claims: int
    channels: tuple[Channel, ...]


@dataclass(frozen=True)
class Panel:
    """The people behind a workspace's verdicts.

    The app, a file and each meeting know one person as different devices. So a name is one
    person, unless it answered a claim twice on one occasion or the user says otherwise.
    """

    verdicts: Sequence[Verdict]
    setup: ReviewSetup

    @cached_property
    def reviewers(self) -> dict[str, Reviewer]:
        by_name: dict[str, list[Verdict]] = defaultdict(list)
        for verdict in self.verdicts:
            by_name[verdict.reviewer].append(verdict)
        return {name: self._reviewer(name, given) for name, given in by_name.items()}

    def _reviewer(self, name: str, given: Sequence[Verdict]) -> Reviewer:
        at_once = max(Counter((v.statement, v.channel, v.round) for v in given).values())
        devices = max(len({verdict.device for verdict in given if verdict.device}), at_once)
        is_one = self.setup.same_person.get(name, bool(name) and at_once == 1)
        channels = tuple(dict.fromkeys(verdict.channel for verdict in given))
        claims = len({verdict.statement for verdict in given})
        return Reviewer(name, devices, 1 if is_one else devices, claims, channels)

    @property
    def size(self) -> int:
        return sum(reviewer.people for reviewer in self.reviewers.values())

    def author(self, verdict: Verdict) -> Hashable:
        if self.reviewers[verdict.reviewer].people == 1:
            return verdict.reviewer
        # Without a device, a second verdict under one name was imported from somebody else.
        return verdict.reviewer, verdict.device or verdict

    def tally(self, given: Iterable[Verdict]) -> Tally:
        """Each person's latest among these verdicts."""
        in_order = sorted(given, key=lambda verdict: (verdict.time, verdict.round))
        return Tally(tuple({self.author(verdict): verdict for verdict in in_order}.values()))

    def outcome(self, given: Iterable[Verdict]) -> Outcome:
        return self.tally(given).outcome(self.setup.consensus)


def last_round(given: Iterable[Verdict]) -> int:
    """How many rounds meetings have spent on a claim."""
    return max((verdict.round for verdict in given if verdict.channel == "meeting"), default=0)

"""Who the reviewers are, and how far they agree on a claim."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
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


def tally(verdicts: Iterable[Verdict], setup: ReviewSetup, *, round: int | None = None) -> Tally:
    """Each person's latest verdict on one claim, or only those of one round of a meeting."""
    latest: dict[Hashable, Verdict] = {}
    for verdict in sorted(verdicts, key=lambda verdict: (verdict.time, verdict.round)):
        if round is None or (verdict.channel, verdict.round) == ("meeting", round):
            # Without a device, a second verdict under one name was imported from somebody else.
            device = "" if setup.same_person.get(verdict.reviewer) else verdict.device or verdict
            latest[verdict.reviewer, device] = verdict
    return Tally(tuple(latest.values()))


def panel_of(verdicts: Sequence[Verdict], setup: ReviewSetup) -> list[Reviewer]:
    by_name: dict[str, list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        by_name[verdict.reviewer].append(verdict)
    panel = []
    for name, given in by_name.items():
        on_one_claim = Counter(v.statement for v in given if v.round == 1)
        devices = max(len({v.device for v in given if v.device}), *on_one_claim.values(), 1)
        channels = tuple(dict.fromkeys(verdict.channel for verdict in given))
        people = 1 if setup.same_person.get(name) else devices
        panel.append(Reviewer(name, devices, people, len({v.statement for v in given}), channels))
    return panel

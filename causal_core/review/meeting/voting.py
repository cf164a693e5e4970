"""The rules of a meeting. Votes leave this module only once their round has been revealed."""

import secrets
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from causal_core.errors import InputError
from causal_core.review import sentences
from causal_core.review.answers import Reply
from causal_core.review.consensus import ANSWERS
from causal_core.review.limits import MAX_CHANGES, MAX_PARTICIPANTS
from causal_core.review.meeting import events
from causal_core.review.meeting.journal import Journal
from causal_core.review.reviewer_page import Card, Study
from causal_core.workspace import Verdict, now

_EASILY_TYPED, _TOKEN_LENGTH = "abcdefghjkmnpqrstuvwxyz23456789", 16


@dataclass
class _Ballot:
    """One round of votes on one claim."""

    card: Card
    round: int
    votes: dict[str, Verdict] = field(default_factory=dict)
    changes: Counter[str] = field(default_factory=Counter)
    revealed: bool = False
    unsaved: dict[str, None] = field(default_factory=dict)
    """The devices whose votes the workspace does not have yet, in the order of voting."""

    @property
    def id(self) -> str:
        return f"{self.card.id}-{self.round}"


@dataclass(frozen=True)
class Turnout:
    """What the host may know. `revealed` is None while the votes on the claim are hidden."""

    participants: tuple[str, ...]
    hidden: int
    """Votes on any claim that are not in the workspace yet."""
    claim: str = ""
    round: int = 0
    waiting: tuple[str, ...] = ()
    revealed: tuple[Verdict, ...] | None = None

    @property
    def stage(self) -> object:
        """Changes with anything but who has joined and voted."""
        return self.claim, self.round, self.revealed


class Meeting:
    """Safe to use from several threads."""

    def __init__(self, journal: Journal, study: Study) -> None:
        """Goes on from what the journal holds. `study` is for a meeting that has not begun."""
        self._journal = journal
        self._lock = threading.RLock()
        self._names: dict[str, str] = {}
        self._ballots: dict[str, _Ballot] = {}
        self._shown: _Ballot | None = None
        self.study, self.token = study, ""
        self.listened: events.Listened | None = None
        self.ended = False
        for line in journal.earlier:
            # One line damaged by a power cut must not cost the votes on the others.
            with suppress(ValidationError, KeyError):
                self._apply(events.EVENT.validate_json(line))
        if not self.token:
            token = "".join(secrets.choice(_EASILY_TYPED) for _ in range(_TOKEN_LENGTH))
            self.record(events.Began(study=study, token=token))

    def record(self, event: events.Event) -> None:
        with self._lock:
            self._journal.append(event.model_dump_json().encode())
            self._apply(event)

    def _apply(self, event: events.Event) -> None:
        match event:
            case events.Began():
                self.study, self.token = event.study, event.token
            case events.Listened():
                self.listened = event
            case events.Joined():
                self._names[event.device] = event.name
            case events.Opened():
                self._shown = _Ballot(event.card, event.round)
                self._ballots[self._shown.id] = self._shown
            case events.Voted():
                ballot = self._ballots[event.ballot]
                ballot.votes[event.device] = self._verdict(event)
                ballot.changes[event.device] += 1
                ballot.unsaved[event.device] = None
            case events.Moved(event="shown"):
                self._shown = self._ballots[event.ballot]
            case events.Moved(event="revealed"):
                self._ballots[event.ballot].revealed = True
            case events.Moved(event="saved"):
                self._ballots[event.ballot].unsaved.clear()

    def _verdict(self, vote: events.Voted) -> Verdict:
        ballot = self._ballots[vote.ballot]
        return ballot.card.asked.verdict(
            vote.reply,
            reviewer=self._names[vote.device],
            device=vote.device,
            channel="meeting",
            round=ballot.round,
            time=vote.time,
        )

    # The host's side.

    def present(self, card: Card, *, rounds_before: int = 0) -> None:
        """Show a claim to everyone, in its latest round. The count goes on from other meetings."""
        with self._lock:
            rounds = [ballot for ballot in self._ballots.values() if ballot.card.id == card.id]
            if not rounds:
                self.record(events.Opened(card=card, round=rounds_before + 1))
            elif rounds[-1] is not self._shown:
                self.record(events.Moved(event="shown", ballot=rounds[-1].id))

    def reveal(self) -> None:
        with self._lock:
            if self._shown and not self._shown.revealed:
                self.record(events.Moved(event="revealed", ballot=self._shown.id))

    def vote_again(self) -> None:
        with self._lock:
            if self._shown and self._shown.revealed:
                self.record(events.Opened(card=self._shown.card, round=self._shown.round + 1))

    def hand_over(self, save: Callable[[Sequence[Verdict]], None]) -> None:
        """Give the revealed votes to `save`, once. If it raises, they are offered again."""
        with self._lock:
            due = [b for b in self._ballots.values() if b.unsaved and (b.revealed or self.ended)]
            if due:
                save([ballot.votes[device] for ballot in due for device in ballot.unsaved])
            for ballot in due:
                self.record(events.Moved(event="saved", ballot=ballot.id))

    def end(self, save: Callable[[Sequence[Verdict]], None]) -> None:
        """Take no more votes, save all, hidden ones too, and only then drop the journal."""
        with self._lock:
            self.ended = True
        try:
            self.hand_over(save)
            self._journal.delete()
        finally:
            self._journal.close()

    def turnout(self) -> Turnout:
        with self._lock:
            names, shown = tuple(self._names.values()), self._shown
            hidden = sum(len(ballot.unsaved) for ballot in self._ballots.values())
            if shown is None:
                return Turnout(names, hidden)
            waiting = tuple(n for device, n in self._names.items() if device not in shown.votes)
            revealed = tuple(shown.votes.values()) if shown.revealed else None
            return Turnout(names, hidden, shown.card.id, shown.round, waiting, revealed)

    # The participants' side.

    def join(self, device: str, name: str) -> None:
        with self._lock:
            if device in self._names:
                return
            if len(self._names) >= MAX_PARTICIPANTS:
                raise InputError(f"The meeting is full: it takes {MAX_PARTICIPANTS} people.")
            self.record(events.Joined(device=device, name=name))
        self._journal.sync()

    def vote(self, device: str, ballot_id: str, reply: Reply) -> None:
        """Returns once the vote is on disk. Once it is revealed, only its remarks can change."""
        with self._lock:
            ballot = self._ballots.get(ballot_id)
            if device not in self._names or ballot is None:
                raise InputError("This vote belongs to no claim or participant of this meeting.")
            stands = device in ballot.votes and ballot.votes[device].answer == reply.answer
            if self.ended or (ballot.revealed and not stands):
                raise InputError("This round had closed, so your last change was not counted.")
            if ballot.changes[device] >= MAX_CHANGES:
                raise InputError(
                    f"A vote can be changed {MAX_CHANGES} times. Your last one stands."
                )
            vote = events.Voted(ballot=ballot_id, device=device, reply=reply, time=now())
            self._verdict(vote)  # Refuses a wrong objection before it is written.
            self.record(vote)
        self._journal.sync()

    def stage(self, device: str) -> str:
        """Changes whenever this participant's `view` does, their own vote aside."""
        shown = self._shown
        if device not in self._names:
            return "outside"
        return f"{shown.id}-{int(shown.revealed)}" if shown else "waiting"

    def view(self, device: str) -> dict[str, Any]:
        with self._lock:
            seen: dict[str, Any] = {"stage": self.stage(device), "name": self._names.get(device)}
            shown = self._shown
            if shown is None or device not in self._names:
                return seen
            own = shown.votes.get(device)
            earlier = self._ballots.get(f"{shown.card.id}-{shown.round - 1}")
            return seen | {
                "ballot": shown.id,
                "card": shown.card.model_dump(),
                "round": shown.round,
                "revealed": shown.revealed,
                "reply": own and Reply.model_validate(own, from_attributes=True).model_dump(),
                "result": _result(shown if shown.revealed else earlier),
            }


def _result(ballot: _Ballot | None) -> dict[str, Any] | None:
    """Without names, so that a second round is swayed by reasons and not by rank."""
    if ballot is None:
        return None
    votes = ballot.votes.values()
    return {
        "round": ballot.round,
        "counts": {answer: sum(v.answer == answer for v in votes) for answer in ANSWERS},
        "remarks": sorted((v.answer, said) for v in votes if (said := sentences.remarks(v))),
    }

"""The host's side of a live meeting."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from causal_core import review
from causal_core.review import Item, Level, with_answers
from causal_core.review.meeting import hosting
from causal_core.ui.review import card, mending, place
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.wording import count, listing
from causal_core.workspace import StorageError, Verdict

if TYPE_CHECKING:
    from causal_core.review.meeting import Meeting

_POLL_SECONDS = 0.8


def own_meeting() -> "Meeting | None":
    """The open work's meeting. Only someone at the machine that runs the app can host one."""
    desk = session.desk()
    return hosting.meeting_of(desk.id, desk.workspace) if desk.id and session.is_local() else None


def live_meeting() -> "Meeting | None":
    listener = hosting.listening()
    return listener.meeting if listener and listener.meeting is own_meeting() else None


def show_link(*, size: int) -> None:
    import segno

    if listener := hosting.listening():
        code = segno.make_qr(listener.url, error="m")
        st.image(
            code.png_data_uri(scale=12, light="white"), width=size, alt="The link as a QR code"
        )
        st.code(listener.url, language=None, wrap_lines=True)


def run_vote(meeting: "Meeting", level: Level, item: Item, given: Sequence[Verdict]) -> None:
    claim = item.claim
    if place.has_moved():
        session.change(level.sent_from)
        shown, before = review.card_of(level, item), review.last_round(given)
        _act(meeting, partial(meeting.present, shown, rounds_before=before))
    turnout = meeting.turnout()
    here = turnout.claim == claim.id
    if here:
        _poll(_show_turnout, meeting, turnout.stage)
    with st.container(horizontal=True, gap="xsmall"):
        if not here:
            st.button("Put this claim to the vote", type="primary", on_click=place.go)
        elif turnout.revealed is None:
            reveal = partial(_act, meeting, meeting.reveal)
            st.button("Reveal the votes", type="primary", on_click=reveal)
        else:
            st.button("Vote again", on_click=partial(_act, meeting, meeting.vote_again))
        with st.popover("Edit the graph"):
            chosen = fields.recall(f"edit {claim.id}", None)
            mending.choose_pair(claim, chosen, partial(fields.keep, f"edit {claim.id}"))
            st.button(
                "Make this edit", disabled=not chosen, on_click=mending.grant, args=(level, chosen)
            )
        with st.popover("Link"):
            show_link(size=340)
        end_button()
    if here and turnout.revealed is not None:
        votes = review.Tally(turnout.revealed)
        for answer, column in zip(review.ANSWERS, st.columns(3), strict=True):
            column.metric(answer.capitalize(), votes.count(answer))
        mending.show_objections(level, claim)
        card.show_voices(votes)


def _show_turnout(meeting: "Meeting", stage: object) -> None:
    turnout = meeting.turnout()
    if turnout.stage != stage or meeting.ended:
        st.rerun()
    everyone, waiting = len(turnout.participants), turnout.waiting
    said = f"**Round {turnout.round}: {everyone - len(waiting)} of {everyone} have voted.**"
    if turnout.revealed is None and waiting:
        said += f" Waiting for {escape(listing(waiting, most=3))}."
    st.markdown(said)


def show_participants(meeting: "Meeting") -> None:
    _poll(_show_names, meeting)


def _show_names(meeting: "Meeting") -> None:
    names = meeting.turnout().participants
    joined = f"{count(len(names), 'person has', 'people have')} joined: {listing(names, most=12)}."
    st.markdown(escape(joined) if names else "Nobody has joined yet.")


def _poll(show: Callable[..., None], *arguments: object) -> None:
    # When a poll waits behind a full run, Streamlit drops what that run drew in the fragment.
    # Without a container to hold its place, the poll would then draw over whatever follows.
    with st.container():
        st.fragment(show, run_every=_POLL_SECONDS)(*arguments)


def end_button() -> None:
    with st.popover("End"):
        st.markdown("The link stops working. Votes that are still hidden become verdicts too.")
        st.button("End the meeting", type="primary", on_click=_end)


def _act(meeting: "Meeting", action: Callable[[], None]) -> None:
    with session.reported():
        action()
        meeting.hand_over(_save)


def _end() -> None:
    with session.reported():
        hosting.end(session.desk().save(), _save)


def _save(votes: Sequence[Verdict]) -> None:
    desk = session.desk()
    desk.change(lambda workspace: with_answers(workspace, votes))
    if desk.save_error:
        raise StorageError("The votes are kept in the meeting's record until the work is saved.")

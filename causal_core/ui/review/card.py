"""One claim, and the verdict of the person at this browser."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from causal_core.review import ANSWERS, Claim, Item, Level, Tally, judge, own_verdict, sentences
from causal_core.ui.review import mending, place
from causal_core.ui.state import session
from causal_core.ui.text import bold, escape
from causal_core.wording import listing
from causal_core.workspace import Answer, Objection, Verdict, Workspace, merged_verdicts

MAX_LISTED, MAX_VOICES = 8, 5
_NAME, _LAST_NAME = "reviewer", "reviewer's last name"


def describe(item: Item) -> None:
    claim = item.claim
    st.subheader(escape(claim.text), anchor=False)
    sides = list(zip(claim.titles, (claim.first, claim.second), strict=False))
    lines = [
        f"{bold(title)}: {escape(listing(members, most=MAX_LISTED))}"
        for title, members in sides
        if {*members} not in ({title}, {*title.split(", ")})
    ]
    st.markdown("  \n".join([*lines, escape(sentences.behind(claim, most=3))]))
    if item.reason:
        st.caption(f"**Why it matters.** {escape(item.reason)}")
    if len(claim.links) > 4 or any(len(members) > MAX_LISTED + 1 for _, members in sides):
        with st.popover("All members and links", type="tertiary"):
            for title, members in sides:
                st.markdown(f"{bold(title)}: {escape(', '.join(members))}")
            st.markdown(escape(sentences.behind(claim, most=len(claim.links))))


def ask(level: Level, claim: Claim, given: Sequence[Verdict], *, following: Claim) -> None:
    # These fields are not tied to a value, so that after a restart the browser's text stands.
    answers, pair, name_and_source = st.container(), st.container(), st.container(horizontal=True)
    reviewer = name_and_source.text_input(
        "Your name", _remembered_name(), key=_NAME, on_change=_sign
    ).strip()
    st.session_state[_LAST_NAME] = reviewer
    mine = own_verdict(given, claim, reviewer=reviewer, device=_device())
    keys = {part: f"{part} {claim.id} {reviewer if mine else ''}" for part in ("note", "source")}

    def save(answer: Answer, objection: Objection | None) -> None:
        said = {part: st.session_state[key].strip() for part, key in keys.items()}
        said |= {"reviewer": st.session_state[_NAME].strip(), "device": _device()}
        session.change(
            lambda workspace: judge(
                level.pinned_in(workspace), claim, answer, objection=objection, **said
            )
        )

    def mark(answer: Answer) -> None:
        # A disagreement stays in view, to be explained or mended.
        stays = answer == "disagree"
        save(answer, mine.objection if mine and stays else None)
        place.go(claim if stays else following)

    def field(part: str) -> dict[str, Any]:
        resave = (lambda: save(mine.answer, mine.objection)) if mine else None
        # Sent while it is typed, since a field that a lost connection disables never sends.
        return {
            "key": keys[part],
            "value": getattr(mine, part, ""),
            "on_change": resave,
            "live": True,
        }

    name_and_source.text_input("Source", placeholder="A study, a guideline", **field("source"))
    st.text_input("Note", **field("note"))
    with answers.container(horizontal=True):
        for answer in ANSWERS:
            st.button(
                answer.capitalize(),
                key=f"{answer} {claim.id}",
                shortcut=answer[0],
                type="primary" if mine and mine.answer == answer else "secondary",
                width="stretch",
                on_click=mark,
                args=(answer,),
            )
    with pair:
        if mine and mine.answer == "disagree":
            mending.choose_pair(claim, mine.objection, lambda chosen: save("disagree", chosen))
        mending.show_objections(level, claim)
    if any(verdict != mine for verdict in given):
        votes = level.panel.tally(given)
        st.markdown(f"So far: {bold(sentences.tally_in_words(votes))}")
        show_voices(votes)


def answered_here(given: Mapping[Claim, Sequence[Verdict]]) -> set[Claim]:
    """The claims that the person now at this browser has answered."""
    name, device = str(st.session_state.get(_NAME, _remembered_name())).strip(), _device()
    return {c for c in given if own_verdict(given[c], c, reviewer=name, device=device)}


def show_voices(votes: Tally) -> None:
    lines = [escape(sentences.verdict_in_words(verdict)) for verdict in votes.voices]
    st.caption("  \n".join(lines[:MAX_VOICES]))
    if lines[MAX_VOICES:]:
        with st.expander(f"{len(lines) - MAX_VOICES} more"):
            st.caption("  \n".join(lines[MAX_VOICES:]))


def _device() -> str:
    """Derived, since the browser's own token would let a reader of the file list its work."""
    return hashlib.sha256(f"reviewer {session.desk().browser}".encode()).hexdigest()[:16]


def _remembered_name() -> str:
    device = _device()
    own = (v.reviewer for v in reversed(session.workspace().verdicts) if v.device == device)
    return str(st.session_state.get(_LAST_NAME, next(own, "")))


def _sign() -> None:
    """Someone who types their name late is still one person."""
    name, device = st.session_state[_NAME].strip(), _device()

    def signed(workspace: Workspace) -> Workspace:
        verdicts = (
            replace(v, reviewer=name) if (v.device, v.reviewer) == (device, "") else v
            for v in workspace.verdicts
        )
        return replace(workspace, verdicts=merged_verdicts(verdicts, ()))

    session.change(signed)

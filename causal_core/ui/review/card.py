"""One claim, and the reviewer's verdict on it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from causal_core.review import Claim, Ranked, is_on, judge, verdict_in_words, verdicts_on
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.wording import listing
from causal_core.workspace import Answer, describe_link

_ANSWERS: tuple[Answer, ...] = ("agree", "disagree", "unsure")


def show(entry: Ranked, *, marked: Callable[[bool], None]) -> None:
    """`marked` is told whether to stay on this claim."""
    claim, verdicts = entry.claim, session.workspace().verdicts
    with st.container(border=True):
        st.subheader(escape(claim.text), anchor=False)
        st.markdown(escape(_behind(claim)))
        if entry.reason:
            st.caption(f"**Why it matters.** {escape(entry.reason)}")
        answers, name_and_source = st.container(), st.container(horizontal=True)
        reviewer = name_and_source.text_input(
            "Your name", **fields.kept("reviewer", "", lasting=True)
        ).strip()
        mine = next((v for v in verdicts if v.reviewer == reviewer and is_on(v, claim)), None)
        keys = {
            part: f"{part} {reviewer if mine else ''} {hash(claim)}" for part in ("note", "source")
        }

        def save(answer: Answer) -> None:
            typed = {part: st.session_state[key].strip() for part, key in keys.items()}
            name = st.session_state["reviewer"].strip()
            session.change(
                lambda workspace: judge(workspace, claim, answer, reviewer=name, **typed)
            )

        def mark(answer: Answer) -> None:
            save(answer)
            # A disagreement stays in view, to be explained or mended.
            marked(answer == "disagree")

        def field(part: str) -> dict[str, Any]:
            resave = (lambda: save(mine.answer)) if mine else None
            return {"key": keys[part], "value": getattr(mine, part, ""), "on_change": resave}

        name_and_source.text_input("Source", placeholder="A study, a guideline", **field("source"))
        st.text_input("Note", **field("note"))
        with answers.container(horizontal=True):
            for answer in _ANSWERS:
                st.button(
                    answer.capitalize(),
                    key=f"{answer} {hash(claim)}",
                    shortcut=answer[0],
                    type="primary" if mine and mine.answer == answer else "secondary",
                    width="stretch",
                    on_click=mark,
                    args=(answer,),
                )
        for verdict in verdicts_on(claim, verdicts):
            st.caption(escape(verdict_in_words(verdict)))


def _behind(claim: Claim) -> str:
    if claim.kind == "no edge":
        sides = [listing(side, most=4) for side in (claim.first, claim.second)]
        strength = "A missing arrow is the stronger claim"
        if len(claim.first) == len(claim.second) == 1:
            return f"{strength}: it says that the direct effect is exactly zero."
        return f"{strength}. On one side: {sides[0]}. On the other: {sides[1]}."
    links = [describe_link((*edge, "directed")) for edge in claim.edges]
    links += [describe_link((*edge, "bidirected")) for edge in claim.bidirected]
    return f"In your graph: {listing(links, most=4, empty='no links')}."

"""Asking colleagues, and all their verdicts at a glance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from causal_core.review import Reviewer, by_statement, panel_of, sentences, standing, tally
from causal_core.ui import shell
from causal_core.ui.review import invitations, mending
from causal_core.ui.review.sitting import Sitting
from causal_core.ui.state import session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields
from causal_core.wording import count, listing
from causal_core.workspace import Verdict


def change_setup(name: str, value: Any) -> None:
    session.change(lambda old: replace(old, review=replace(old.review, **{name: value})))


def show(sitting: Sitting) -> None:
    by_file, live = st.columns(2, border=True)
    with by_file:
        invitations.by_file(sitting)
    with live, shell.errors_shown():
        invitations.in_a_meeting(sitting)
    if sitting.level.workspace.verdicts:
        verdicts, panel = st.columns([3, 2], gap="large")
        with verdicts:
            _verdicts(sitting)
        with panel:
            _panel()


def _verdicts(sitting: Sitting) -> None:
    top, setup = sitting.level.top, sitting.level.workspace.review
    now = standing(top)
    mending.show_last_edit()
    mending.show_objections([v for _, given in now.judged for v in given], top)
    outcomes = {claim: tally(given, setup).outcome(setup.consensus) for claim, given in now.judged}
    for outcome in ("rejected", "unsettled", "accepted"):
        judged = [(claim.text, given) for claim, given in now.judged if outcomes[claim] == outcome]
        _section(sentences.OUTCOMES[outcome], judged)
    earlier = by_statement(now.out_of_date)
    _section("Out of date", [(given[0].claim, given) for given in earlier.values()])
    if earlier:
        st.caption(
            "The graph or the clusters have changed. These count again if the claim returns."
        )


def _section(title: str, judged: Sequence[tuple[str, list[Verdict]]]) -> None:
    lines = []
    for text, given in judged:
        final = tally(given, session.workspace().review)
        lines.append(f"- {escape(text)} {bold(sentences.tally_in_words(final))}")
        lines += [f"    - {escape(sentences.verdict_in_words(v))}" for v in final.voices]
    if judged:
        st.subheader(f"{title} ({len(judged)})", anchor=False)
        st.markdown("\n".join(lines))


def _panel() -> None:
    workspace = session.workspace()
    setup = workspace.review
    panel = panel_of(workspace.verdicts, setup)
    st.subheader(f"The panel ({sum(reviewer.people for reviewer in panel)})", anchor=False)
    names = {each.name: each.name or sentences.UNNAMED for each in panel}
    st.markdown(escape(f"{listing(names.values(), most=len(names))}."))
    for reviewer in panel:
        if reviewer.devices > 1:
            _namesakes(reviewer)
    with st.popover("Remove a reviewer"):
        name = fields.choose(st.selectbox, "Reviewer", "removed reviewer", names)
        given = count(sum(verdict.reviewer == name for verdict in workspace.verdicts), "verdict")
        st.button(f"Delete their {given} for good", on_click=_remove, args=(name,))


def _namesakes(reviewer: Reviewer) -> None:
    same = session.workspace().review.same_person

    def answer(is_one: bool) -> None:
        change_setup("same_person", {**same, reviewer.name: is_one})

    st.checkbox(
        escape(f"{sentences.namesakes(reviewer)} Tick if it is one person."),
        **fields.bound(f"same person {reviewer.name}", reviewer.people == 1, answer),
    )


def _remove(name: str) -> None:
    session.change(
        lambda old: replace(old, verdicts=tuple(v for v in old.verdicts if v.reviewer != name))
    )

"""Asking colleagues, and all their verdicts at a glance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from causal_core.review import Panel, Reviewer, by_statement, sentences, standing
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
            _panel(sitting.level.panel)


def _verdicts(sitting: Sitting) -> None:
    top, panel = sitting.level.top, sitting.level.panel
    now = standing(top)
    mending.show_last_edit()
    mending.show_objections(top)
    outcomes = {claim: panel.outcome(given) for claim, given in now.judged}
    for outcome in ("rejected", "unsettled", "accepted"):
        judged = [(claim.text, given) for claim, given in now.judged if outcomes[claim] == outcome]
        _section(sentences.OUTCOMES[outcome], judged, panel)
    earlier = by_statement(now.out_of_date)
    _section("Out of date", [(given[0].claim, given) for given in earlier.values()], panel)
    if earlier:
        st.caption(
            "The graph or the clusters have changed. These count again if the claim returns."
        )


def _section(title: str, judged: Sequence[tuple[str, list[Verdict]]], panel: Panel) -> None:
    lines = []
    for text, given in judged:
        final = panel.tally(given)
        lines.append(f"- {escape(text)} {bold(sentences.tally_in_words(final))}")
        lines += [f"    - {escape(sentences.verdict_in_words(v))}" for v in final.voices]
    if judged:
        st.subheader(f"{title} ({len(judged)})", anchor=False)
        st.markdown("\n".join(lines))


def _panel(panel: Panel) -> None:
    st.subheader(f"The panel ({panel.size})", anchor=False)
    names = {name: name or sentences.UNNAMED for name in panel.reviewers}
    st.markdown(escape(f"{listing(names.values(), most=len(names))}."))
    if several := [reviewer for reviewer in panel.reviewers.values() if reviewer.devices > 1]:
        in_doubt = any(reviewer.people > 1 for reviewer in several)
        with st.expander("Names that took part more than once", expanded=in_doubt):
            for reviewer in several:
                _namesakes(reviewer)
    with st.popover("Remove a reviewer"):
        name = fields.choose(st.selectbox, "Reviewer", "removed reviewer", names)
        given = count(sum(verdict.reviewer == name for verdict in panel.verdicts), "verdict")
        st.button(f"Delete their {given} for good", on_click=_remove, args=(name,))


def _namesakes(reviewer: Reviewer) -> None:
    same = session.workspace().review.same_person

    def answer(is_one: bool) -> None:
        change_setup("same_person", {**same, reviewer.name: is_one})

    st.caption(escape(sentences.namesakes(reviewer)))
    st.checkbox(
        escape(f"{reviewer.name or sentences.UNNAMED} is one person"),
        **fields.bound(f"same person {reviewer.name}", reviewer.people == 1, answer),
    )


def _remove(name: str) -> None:
    session.change(
        lambda old: replace(old, verdicts=tuple(v for v in old.verdicts if v.reviewer != name))
    )

"""The report: what it still lacks, the few things that only the user can say, and the files."""

from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.methods import Folded
from causal_core.review import report, sentences
from causal_core.ui.review import chair
from causal_core.ui.review.colleagues import change_setup
from causal_core.ui.state import session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import downloads, fields
from causal_core.wording import count
from causal_core.workspace import (
    MIN_CONSENSUS,
    Finding,
    KeptEstimate,
    Workspace,
    basis_of,
    folding_key,
)

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_BADGES = {"Not met": "red", "To confirm": "orange", "Met": "green"}


def show(folded: Folded) -> None:
    desk = session.desk()
    facts = report.Facts(desk.workspace, folded)
    files, lacks = st.columns(2, gap="large")
    with files:
        st.subheader("A supplement for a journal", anchor=False)
        st.markdown(
            "It holds the question, the figure, the adjustment set, the variables, the estimates, "
            "the review and a methods paragraph."
        )

        def latest() -> report.Facts:
            """Read at the click, for text just typed and for verdicts from other browsers."""
            desk.refresh()
            now = desk.workspace
            same = folding_key(now) == folding_key(facts.workspace)
            return report.Facts(now, folded) if same else facts

        name = f"{desk.workspace.title} report"
        with st.container(horizontal=True):
            html, word = (
                (lambda: report.write_html(latest())),
                (lambda: report.write_word(latest())),
            )
            downloads.button("Download report", html, f"{name}.html", "text/html")
            downloads.button("Download for Word", word, f"{name}.docx", _WORD)
        if (meeting := chair.live_meeting()) and (hidden := meeting.turnout().hidden):
            st.warning(
                f"The report lacks {count(hidden, 'hidden vote')} of the meeting. "
                "Reveal the votes, or end the meeting."
            )
        _setup(facts)
        _results(desk.workspace, folded)
    with lacks:
        judged = report.recommendations(facts)
        st.subheader(report.shortfall(judged), anchor=False)
        for status, colour in _BADGES.items():
            for each in judged:
                if each.status == status:
                    said = f"{bold(each.advice)} {escape(each.remark)} {escape(each.remedy)}"
                    line = f":{colour}-badge[{status}] {said} ({each.source})"
                    (st.caption if status == "Met" else st.markdown)(line)


def _setup(facts: report.Facts) -> None:
    setup = facts.workspace.review

    def tie(name: str) -> fields.Arguments:
        return fields.bound(
            fields.work_key(name), getattr(setup, name), partial(change_setup, name)
        )

    st.text_input(
        "Who is on the panel?", placeholder="Three epidemiologists and a dietitian", **tie("panel")
    )
    st.number_input("Consensus needs (%)", MIN_CONSENSUS, 100, width=200, **tie("consensus"))
    st.caption(sentences.rule(setup.consensus))
    if report.uses_other_sets(facts):
        st.text_input("Why does an estimate adjust for another set?", **tie("set_reason"))


def _results(workspace: Workspace, folded: Folded) -> None:
    results: dict[KeptEstimate | Finding, str] = {}
    for estimate in workspace.data.estimates:
        data = "simulated data" if estimate.simulated else estimate.data
        results[estimate] = f"{bold(f'{estimate.estimator}, {data}')}: {escape(estimate.sentence)}"
    for finding in workspace.findings:
        stale = "" if finding.basis == basis_of(folded.summary) else " (out of date)"
        results[finding] = f"{bold(finding.title)}{stale}: {escape(finding.sentence)}"
    for number, (result, said) in enumerate(results.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(said, width="stretch")
            drop = partial(_without, result)
            st.button("Leave out", key=f"drop {number}", on_click=session.change, args=(drop,))


def _without(result: KeptEstimate | Finding, workspace: Workspace) -> Workspace:
    estimates = tuple(each for each in workspace.data.estimates if each != result)
    findings = tuple(each for each in workspace.findings if each != result)
    return replace(workspace, data=replace(workspace.data, estimates=estimates), findings=findings)

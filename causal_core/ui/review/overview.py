"""All verdicts at a glance, colleagues' copies, and the report."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.errors import InputError
from causal_core.methods import Folded
from causal_core.review import Claim, Level, merge_verdicts, standing, verdict_in_words
from causal_core.ui.state import session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import downloads
from causal_core.wording import count
from causal_core.workspace import Verdict, basis_of, is_workspace, read_workspace


def verdicts(top: Level) -> None:
    listed, sharing = st.columns([3, 2], gap="large")
    with sharing:
        _colleagues()
    with listed:
        if not top.workspace.verdicts:
            st.info("There are no verdicts yet. Mark some claims, or import a colleague's copy.")
        now = standing(top)
        _section("Reviewers differ", now.disputed)
        _section("Checked", [pair for pair in now.judged if pair not in now.disputed])
        if now.out_of_date:
            st.subheader(f"Out of date ({len(now.out_of_date)})", anchor=False)
            st.caption(
                "The graph or the clusters have changed. These count again if the claim comes back."
            )
            st.markdown(
                "\n".join(
                    f"- {escape(v.claim)} {bold(verdict_in_words(v))}" for v in now.out_of_date
                )
            )


def _section(title: str, judged: Sequence[tuple[Claim, list[Verdict]]]) -> None:
    if judged:
        st.subheader(f"{title} ({len(judged)})", anchor=False)
        lines = []
        for claim, given in judged:
            lines += [
                f"- {escape(claim.text)}",
                *(f"    - {bold(verdict_in_words(v))}" for v in given),
            ]
        st.markdown("\n".join(lines))


def _colleagues() -> None:
    st.subheader("Review with colleagues", anchor=False)
    st.markdown(
        "Send them the workspace. They open it on the Graph page, review it and send it back."
    )
    downloads.workspace_file()
    st.file_uploader("Import a colleague's copy", key="colleague", on_change=_import_copy)
    if told := st.session_state.pop("colleague imported", None):
        st.success(told)


def _import_copy() -> None:
    if not (file := st.session_state["colleague"]):
        return
    with session.reported():
        if not is_workspace(file.getvalue()):
            raise InputError(f"“{file.name}” is not a Dagfold workspace, so it holds no verdicts.")
        theirs, ours = read_workspace(file.getvalue()), session.workspace()
        session.change(lambda workspace: merge_verdicts(workspace, theirs))
        told = f"Added {count(len(session.workspace().verdicts) - len(ours.verdicts), 'verdict')}."
        if theirs.graph.fingerprint != ours.graph.fingerprint:
            told += (
                " Their graph differs from yours, which is unchanged. "
                "Robustness can compare the two."
            )
        st.session_state["colleague imported"] = told


def report(folded: Folded) -> None:
    workspace = session.workspace()

    def write() -> str:
        from causal_core.review import write_report

        return write_report(workspace, folded)

    st.markdown(
        "One file that opens in any browser, works offline and prints well. It holds the graph, "
        f"the clusters, the settings, {count(len(workspace.verdicts), 'verdict')}, "
        f"{count(len(workspace.changes), 'change')} to the graph and "
        f"{count(len(workspace.findings), 'result')} from the Effects, "
        "Robustness and Compare pages."
    )
    downloads.button("Download report", write, f"{workspace.title} report.html", "text/html")
    for number, finding in enumerate(workspace.findings):
        with st.container(horizontal=True, vertical_alignment="center"):
            stale = "" if finding.basis == basis_of(folded.summary) else " (out of date)"
            st.markdown(f"{bold(finding.title)}{stale}: {escape(finding.sentence)}")
            rest = workspace.findings[:number] + workspace.findings[number + 1 :]
            drop = partial(replace, findings=rest)
            st.button(
                "Leave out",
                key=f"drop {number}",
                type="tertiary",
                on_click=session.change,
                args=(drop,),
            )

"""What does it fold to, and why? k, threshold, the merges step by step."""

from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.formats.graph import write_membership, write_summary
from causal_core.summary import Summary
from causal_core.ui import escape, shell
from causal_core.ui.state import current, session
from causal_core.ui.summarize import aim, clusters, finding, loss_chart, neighbours, picture, rules
from causal_core.ui.widgets import controls, downloads


def main() -> None:
    wide, side = st.columns([73, 27], gap="medium")
    with wide:
        shell.heading("What does it fold to, and why?")
        with st.container():
            aim.question()
        frame, below = st.container(), st.container()
    with side:
        aim.switch()
        sliders, status, notes = st.container(), st.container(), st.container()
        shell.link("inspect", "Inspect the clusters", primary=True)
    # The controls stay within reach when it is they that make the summary fail.
    folded = stand_in = None
    with status, shell.errors_shown():
        folded = current.folded(session.workspace())
        stand_in = None if folded else picture.stand_in()
    shown = current.named(folded.summary) if folded else None
    with sliders:
        controls.k_slider(folded.summary if folded else None)
        controls.threshold_slider(may_start=folded is not None)
    with frame:
        if shown:
            picture.show(shown)
        elif stand_in:
            picture.show_stand_in(stand_in)
    if folded:
        with notes:
            current.tell_problem(folded)
            remarks(folded.summary)
    with below:
        shell.tabs(
            "summarize",
            {
                "Clusters": lambda: clusters.members(shown) if shown else None,
                "Choose k": loss_chart.show,
                "Rules": rules.show,
                "Download": lambda: download(shown) if shown else None,
            },
        )
    if folded:
        neighbours.work_ahead(session.workspace(), len(folded.summary.clusters))


def remarks(summary: Summary) -> None:
    if summary.method == "manual":
        st.caption("These clusters were fixed by hand or in a review.")
        st.button("Back to automatic", on_click=session.change_settings)
    elif arranged := session.ended_arrangement():
        restore = partial(replace, manual_clusters=arranged)
        st.button("Back to my clusters", on_click=session.change, args=(restore,))
    if note := finding.answer_note(session.workspace(), summary):
        st.caption(escape(note))
    aim.smallest_k(summary)
    clusters.groups(summary)


def download(shown: current.Current) -> None:
    summary, names = shown.summary, shown.names
    downloads.graph_files(
        "summary", lambda key: write_summary(summary, key, names=names), shown.scene
    )
    membership = partial(write_membership, summary, names=names)
    downloads.button("Download membership table", membership, "clusters.csv", "text/csv")


shell.run_page(main)

"""How do the methods differ on my graph?"""

import streamlit as st

from causal_core.experiments.comparison import about_sketch, ssumm
from causal_core.ui import bold, escape, shell
from causal_core.ui.compare import results, running, sketch
from causal_core.ui.state import current, jobs, session
from causal_core.ui.widgets import canvas, controls, downloads, report_button


def main() -> None:
    shell.heading("How do the methods differ on my graph?")
    finding = st.empty()
    size, data, buttons = st.columns([3, 2, 4], gap="medium", vertical_alignment="center")
    with size:
        k = controls.k_slider()
    with data:
        source = running.choose_data()
    with st.container(key="stages"):
        found = running.compare(k, source)
    if found is None:
        return
    finding.markdown(bold(found.comparison.sentence))
    with buttons.container(horizontal=True, horizontal_alignment="right"):
        if found.finished:
            keep(found)
        shell.link("summarize", "Choose on the Summarize page", quiet=True)
    if found.comparison.entries:
        results.measures(found)
        ours, theirs = st.columns(2, vertical_alignment="top")
        with ours:
            results.summary_by_method(found.comparison)
        with theirs, shell.errors_shown():
            general_summarizer()
    results.details(found)


def keep(found: running.Results) -> None:
    downloads.table("Download CSV", found.table, "methods.csv")
    # The report tells whether a finding is out of date by the user's own summary.
    if folded := current.folded(session.workspace()):
        text = f"{found.comparison.sentence} {found.notes} Seed {found.comparison.seed}."
        report_button.show("comparison", "Methods compared", text, found.table(), folded.summary)


def general_summarizer() -> None:
    graph, seed = session.workspace().graph, session.workspace().settings.seed
    found = jobs.run(
        "ssumm",
        (graph.fingerprint, seed),
        lambda progress: ssumm(graph, seed=seed, progress=progress),
        label="Running SSumM",
    )
    if found:
        with st.container(height=63, border=False):
            st.markdown(escape(about_sketch(found)))
        scene = sketch.sketch_scene(found)
        canvas.show(scene, key="ssumm", caption="SSumM", height=480, legend=sketch.LEGEND)
        st.caption("It has its own size and no added edges to count, so it is not in the charts.")


shell.run_page(main)

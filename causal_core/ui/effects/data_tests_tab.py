"""Does the data agree with the independences that the summary or the graph claims?"""

import streamlit as st

from causal_core.drawing import LinkKey, Tone, link_key
from causal_core.inference.estimation import DataCheck, check_independences, strength_in_words
from causal_core.summary import unfolded
from causal_core.ui import shell
from causal_core.ui.effects import columns, data, pictures
from causal_core.ui.state import Current, jobs
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import report_button

MAX_DRAWN = 3
_HEADER = "Verdict", "Strength", "Corrected p", "Finding"
_TERMS = (
    "Each missing edge claims that two variables are unrelated once certain others are known. If "
    "the data relates them anyway, an edge or a hidden common cause may be missing. The **partial "
    "correlation** says how strongly, from 0 (not at all) to 1 or -1. Passing proves nothing."
)


def show(current: Current) -> None:
    summary, graph = current.summary, current.summary.graph
    columns.banner(graph)
    used = data.in_use(graph)
    if used is None:
        return
    finding = st.container()
    picture, beside = st.columns(pictures.COLUMNS, gap="medium")
    with beside:
        side = pictures.choose_side("What to test")
    tested = summary if side == "summary" else unfolded(graph)
    with finding:
        found = jobs.run(
            f"data tests {side}",
            (current.key if side == "summary" else graph.fingerprint, used.key),
            lambda progress: check_independences(tested, used.table, progress=progress),
            label="Testing against the data",
        )
    if found is None:
        return
    finding.markdown(bold(f"{pictures.SIDES[side]}: {found.sentence}"))
    failed = [check for check in found.checks if check.contradicted]
    rows = [_row(check) for check in found.checks]
    with beside:
        for check in failed[:MAX_DRAWN]:
            st.markdown(f":red-badge[contradicted] {escape(check.sentence)}")
        with st.container(horizontal=True):
            if failed:
                shell.link("graph", "Mend the graph", primary=True)
            else:
                shell.link("review", "Review the claims", primary=True)
            title = f"The {pictures.SIDES[side].lower()}'s independences against {used.name}"
            text = f"{found.sentence} From {used.source}."
            report_button.show("data test", title, text, [_HEADER, *rows], summary, most=20)
        st.caption(_TERMS)
        if side == "summary" and len(summary.clusters) < len(graph.nodes):
            st.caption("The original graph claims more than its summary, so test it too.")
    links: dict[LinkKey, Tone] = {
        link_key(*check.pair, "undirected"): "bad" for check in failed[:MAX_DRAWN] if check.pair
    }
    with picture:
        marks = pictures.Marks(links=links)
        pictures.show(current, side, marks, {"bad": "related in the data"}, height=420)
    if rows:
        with st.expander(f"All {len(rows):,} claims"):
            st.dataframe([dict(zip(_HEADER, row, strict=True)) for row in rows], hide_index=True)
            st.caption(
                "A claim counts as contradicted if its p-value, corrected for the number of tests, "
                "is below 0.05."
            )


def _row(check: DataCheck) -> tuple[str, str, str, str]:
    if check.p_value is None:
        return "not tested", "", "", check.sentence
    return (
        "contradicted" if check.contradicted else "not contradicted",
        f"{abs(check.strength):.2f}, {strength_in_words(check.strength)}",
        "< 0.001" if check.p_value < 0.001 else f"{check.p_value:.3f}",
        check.sentence,
    )

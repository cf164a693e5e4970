"""What the Compare page shows before and after a run."""

import streamlit as st

from causal_core.experiments.comparison import Comparison
from causal_core.methods import METHOD_NAMES
from causal_core.ui.compare import charts
from causal_core.ui.compare.running import NO_DATA, Results
from causal_core.ui.robustness import compact
from causal_core.ui.state import current
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas
from causal_core.wording import listing

_IDEAS = {
    "best": "Starts from the result of CaGreS and keeps moving variables while that helps.",
    "cagres": "The paper's method: again and again it merges the two clusters that cost least.",
    "exact": "Rules out every other grouping, which proves the optimum. Only for small graphs.",
    "ksnap": "A general method for networks: it merges the clusters that are linked most densely.",
    "transit": "Groups only variables that look alike from outside. Often no such grouping exists.",
    "random": "Merges at random, as a yardstick for the others.",
}
_SIDE_BY_SIDE = 3
_MEMBERS_UP_TO = 30


def introduction() -> None:
    st.markdown(
        "**Press Compare to fold your graph in six ways, under the same rules, and see which "
        "loses least.** The number of clusters is the same on every page."
    )
    for start in range(0, len(_IDEAS), _SIDE_BY_SIDE):
        for column, method in zip(
            st.columns(_SIDE_BY_SIDE, border=True), list(_IDEAS)[start:], strict=False
        ):
            column.markdown(f"**{METHOD_NAMES[method]}**\n\n{_IDEAS[method]}")


def show(results: Results) -> None:
    found = results.comparison
    absent = listing([METHOD_NAMES[method] for method in found.skipped], empty="")
    st.markdown(bold(found.sentence) + (f" No result from {absent}: see below." if absent else ""))
    if found.entries:
        _measures(results)
        _summaries(found)
    for method, reason in found.skipped.items():
        st.info(f"**{METHOD_NAMES[method]}: no result.** {escape(reason)}")
    if found.entries:
        _implications(found)
        pair = "A causal pair is a variable and one that it affects, directly or not."
        st.caption(escape(f"{pair} {results.notes}"))


def _measures(results: Results) -> None:
    entries = results.comparison.entries
    loss, time, size, overlap = st.columns(4)
    with loss:
        charts.bars("Added edges", {m: e.summary.added_edges for m, e in entries.items()}, ",")
        st.caption("Links it cannot rule out. Fewer is better.")
    with time:
        charts.bars("Seconds", {m: e.seconds for m, e in entries.items()}, ".3f")
        st.caption("Processor time to find the summary.")
    with size:
        charts.bars("Mean adjustment set size", {m: e.set_size for m, e in entries.items()}, ".1f")
        st.caption("Variables to hold fixed. Fewer is better.")
        if lacking := [
            f"{METHOD_NAMES[m]} {e.without_set:,}" for m, e in entries.items() if e.without_set
        ]:
            st.caption(f"Effects left without any set: {', '.join(lacking)}.")
    with overlap:
        if results.means:
            charts.bars(f"Interval overlap, {results.source}", results.means, ".0%", high=True)
            st.caption("How well its effects match your graph's.")
        elif results.overlaps:
            st.caption(escape(results.overlaps.note(results.source)))
        elif results.source == NO_DATA:
            st.caption(
                "Choose data above to see how well each summary's effects match your graph's."
            )


def _summaries(found: Comparison) -> None:
    """Methods that found the same clusters share one picture."""
    groups: dict[object, list[str]] = {}
    for method, summary in found.summaries.items():
        groups.setdefault(summary.clusters, []).append(method)
    rows = list(groups.values())
    for start in range(0, len(rows), _SIDE_BY_SIDE):
        columns = st.columns(min(_SIDE_BY_SIDE, len(rows)), gap="xsmall")
        for column, methods in zip(columns, rows[start:], strict=False):
            summary, names = found.summaries[methods[0]], [METHOD_NAMES[m] for m in methods]
            scene = current.named(summary).scene
            with column:
                canvas.show(
                    scene if len(found.graph.nodes) <= _MEMBERS_UP_TO else compact(scene),
                    key=f"by {methods[0]}",
                    caption=listing(names),
                    height=365,
                    aspect=4.2 / len(columns),
                )
                st.caption("  \n".join(f"**{METHOD_NAMES[m]}**: {_IDEAS[m]}" for m in methods))


def _implications(found: Comparison) -> None:
    st.subheader("Which summary implies which?", anchor=False)
    table, words = st.columns([2, 1], gap="medium")
    with table:
        charts.implications(found)
    words.markdown(
        "A summary states that some clusters are independent of others, once their direct causes "
        "are known. The short list from which all such statements follow is its **recursive "
        "basis**.\n\nEach cell is the share of the column's list that also follows from the row's "
        "summary. At 100%, the row's summary says all that the column's does."
    )

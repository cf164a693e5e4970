"""The comparison's measures, each method's summary, and who implies whom."""

import streamlit as st

from causal_core.experiments.comparison import NAMES, SIMULATED_ROWS, Comparison
from causal_core.ui.compare import charts
from causal_core.ui.compare.running import SIMULATED, Results
from causal_core.ui.state import current, session
from causal_core.ui.text import escape
from causal_core.ui.widgets import canvas, fields

_IDEAS = {
    "meaning": "Keeps variables of one theme together, and accepts some more added edges for it.",
    "question": "Keeps the adjustment set of your question readable from the picture.",
    "best": "Searches for the fewest added edges, starting from the result of CaGreS.",
    "cagres": "The paper's method: again and again it merges the two clusters that cost least.",
    "exact": "Rules out every other grouping, which proves the optimum. Only for small graphs.",
    "ksnap": "A general method for networks: it merges the clusters that are linked most densely.",
    "transit": "Groups only variables that look alike from outside. Often no such grouping exists.",
    "random": "Merges at random, as a yardstick for the others.",
    "cic": "Chooses clusters by the data. Its score is from a third party, not from its authors.",
}


def measures(results: Results) -> None:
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
            f"{NAMES[m]} {e.without_set:,}" for m, e in entries.items() if e.without_set
        ]:
            st.caption(f"Effects left without any set: {', '.join(lacking)}.")
    with overlap:
        if results.means:
            charts.bars("Interval overlap", results.means, ".0%", high=True)
            st.caption(f"How well its effects match your graph's, on {results.source}.")
        elif results.overlaps:
            st.caption(escape(results.overlaps.note(results.source)))


def summary_by_method(found: Comparison) -> None:
    own = session.workspace().settings.approach
    names = {method: NAMES[method] for method in found.entries}
    method = fields.choose(
        st.selectbox, "Summary by", "compared method", names, "best" if own == "edges" else own
    )
    scene = current.named(found.summaries[method]).scene
    canvas.show(scene, key="by method", caption=NAMES[method], height=480)
    st.caption(_IDEAS[method])


def details(results: Results) -> None:
    found = results.comparison
    for method, reason in found.skipped.items():
        st.markdown(f"**{NAMES[method]}: no result.** {escape(reason)}")
    if not found.entries:
        return
    with st.expander("Which summary implies which?"):
        _implications(found)
    simulated = (
        f" The simulated data is {SIMULATED_ROWS:,} rows made up to follow your graph. Upload a "
        "table on the Effects page to use your own."
    )
    pair = "A causal pair is a variable and one that it affects, directly or not."
    st.caption(escape(f"{pair} {results.notes}{simulated * (results.source == SIMULATED)}"))


def _implications(found: Comparison) -> None:
    table, words = st.columns([2, 1], gap="medium")
    with table:
        charts.implications(found)
    words.markdown(
        "A summary states that some clusters are independent of others, once their direct causes "
        "are known. The short list from which all such statements follow is its **recursive "
        "basis**.\n\nEach cell is the share of the column's list that also follows from the row's "
        "summary. At 100%, the row's summary says all that the column's does."
    )

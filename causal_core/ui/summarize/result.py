"""The summary on show, and the line that says how good it is."""

from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.summary import Summary
from causal_core.ui.state import current, session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.wording import count
from causal_core.workspace import Workspace

METHOD_NAMES = {"best": "Best", "cagres": "CaGreS as published"}
ADDED_EDGES_HELP = (
    "A summary cannot tell which members of two linked clusters are really linked, so it has to "
    "assume that all are. Each link assumed beyond your graph is an added edge. Fewer is better."
)


def method_switch() -> None:
    st.segmented_control(
        "Method",
        METHOD_NAMES,
        format_func=METHOD_NAMES.__getitem__,
        required=True,
        help="CaGreS, the paper's method, always merges the cheapest pair. Best starts from its "
        "result and searches on for one that adds fewer edges.",
        **fields.bound(
            "method",
            session.workspace().settings.method,
            lambda m: session.change_settings(method=m),
            argument="default",
        ),
    )


def summary_so_far() -> Summary | None:
    """CaGreS's result at once, and the better one when it is ready."""
    workspace = session.workspace()
    with st.container(key="status"):
        greedy = current.folded(_by_cagres(workspace))
        refines = workspace.settings.method == "best"
        final = current.folded(workspace) if refines and greedy else greedy
        if final:
            rival = greedy.summary if refines and greedy else None
            _status(final.summary, rival)
            if final.problem:
                st.warning(escape(final.problem))
    shown = final or greedy
    return shown.summary if shown else None


def _by_cagres(workspace: Workspace) -> Workspace:
    return replace(workspace, settings=replace(workspace.settings, method="cagres"))


def _status(summary: Summary, greedy: Summary | None) -> None:
    words = (
        f"**{count(len(summary.graph.nodes), 'variable')} fold into "
        f"{count(len(summary.clusters), 'cluster')}, "
        f"with {count(summary.added_edges, 'added edge')}**"
        " (links that the summary can no longer rule out). "
    )
    by_hand = summary.method == "manual"
    if by_hand:
        words += "These clusters were fixed by hand or in a review."
    elif greedy:
        saved = greedy.added_edges - summary.added_edges
        if len(greedy.clusters) != len(summary.clusters):
            words += f"CaGreS alone gets stuck at {len(greedy.clusters):,} clusters. "
        else:
            words += (
                f"Refining saved {saved:,} against CaGreS. " if saved else "CaGreS does as well. "
            )
        words += "Proven to be the fewest." if summary.optimal else "Not proven to be the fewest."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(words, help=ADDED_EDGES_HELP)
        if by_hand:
            st.button("Back to automatic", type="tertiary", on_click=session.change_settings)
        elif arranged := session.ended_arrangement():
            restore = partial(replace, manual_clusters=arranged)
            st.button(
                "Back to my clusters", type="tertiary", on_click=session.change, args=(restore,)
            )

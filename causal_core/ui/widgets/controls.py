"""The settings that more than one page offers."""

import streamlit as st

from causal_core.ui.state import session
from causal_core.ui.widgets import fields
from causal_core.workspace import chosen_k

_SLIDER_ALONE_UP_TO = 40


def k_slider() -> int:
    workspace = session.workspace()
    size, k = len(workspace.graph.nodes), chosen_k(workspace)
    if workspace.manual_clusters:
        k = min(size, len(workspace.manual_clusters))
    if size < 2:
        st.caption("One variable is one cluster. Add more on the Graph page.")
        return k

    def choose(value: int) -> None:
        session.change_settings(k=value)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.slider(
            "Number of clusters (k)",
            1,
            size,
            help="Fewer clusters are easier to check, but say less.",
            **fields.bound(f"k of {size}", k, choose),
        )
        if size > _SLIDER_ALONE_UP_TO:
            typed = fields.bound(f"typed k of {size}", k, choose)
            st.number_input("k", 1, size, width=70, label_visibility="collapsed", **typed)
    return k


def threshold_slider() -> None:
    threshold = session.workspace().settings.threshold or 0.0
    st.slider(
        "Similarity threshold" if threshold else "Similarity threshold (off)",
        0.0,
        1.0,
        step=0.01,
        help="Two variables share a cluster only if their meanings score at least this, from 0 "
        "(anything goes) to 1. The Similarity page shows the scores and suggests a value.",
        **fields.bound(
            "threshold",
            float(threshold),
            lambda value: session.change_settings(threshold=value or None),
        ),
    )

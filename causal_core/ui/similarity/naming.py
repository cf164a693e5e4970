"""Names for the current clusters: typed, or suggested by a language model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.similarity import name_clusters
from causal_core.similarity.llm import MAX_NAME_LENGTH, NamingPlan
from causal_core.ui.similarity import llm
from causal_core.ui.similarity.llm_setup import ask_for_settings
from causal_core.ui.state import Current, session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.wording import listing, shorten

_A_PAGE = 20


def show(current: Current | None) -> None:
    if current is None:
        st.caption("The clusters appear here when the summary is ready.")
        return
    workspace, clusters = session.workspace(), current.summary.clusters
    automatic = dict(zip(clusters, name_clusters(clusters, graph=workspace.graph), strict=True))
    folded = [cluster for cluster in clusters if len(cluster) > 1]
    if not folded:
        st.info("Every cluster is a single variable and keeps its name. Lower k to fold some.")
        return
    unnamed = [cluster for cluster in folded if frozenset(cluster) not in workspace.cluster_names]
    if st.toggle(
        "Let a language model suggest names", **fields.kept("llm names", False, lasting=True)
    ):
        settings, context = ask_for_settings(), workspace.similarity.context
        if unnamed:
            llm.offer(
                lambda: NamingPlan(workspace.graph, unnamed, settings, context=context), _fill
            )
        else:
            st.caption("Every cluster has a name. Empty a box to have that one suggested.")
    start = 0
    if len(folded) > _A_PAGE:
        start = st.selectbox(
            "Clusters",
            range(0, len(folded), _A_PAGE),
            format_func=lambda first: f"{first + 1} to {min(first + _A_PAGE, len(folded))}",
        )
    for cluster in folded[start : start + _A_PAGE]:
        members = frozenset(cluster)
        st.text_input(
            escape(listing((shorten(name, 40) for name in cluster), most=4)),
            placeholder=automatic[cluster],
            max_chars=MAX_NAME_LENGTH,
            help=escape(listing(cluster, most=60)) if len(cluster) > 5 else None,
            **fields.bound(
                f"name of {cluster!r}",
                workspace.cluster_names.get(members, ""),
                partial(session.name_cluster, cluster),
            ),
        )
    st.caption(
        "Type a name and press Enter. It shows on every page. An empty box uses the grey one."
    )


def _fill(suggested: Mapping[frozenset[str], str]) -> None:
    """A name typed while the model was thinking is kept."""
    session.change(lambda w: replace(w, cluster_names={**suggested, **w.cluster_names}))

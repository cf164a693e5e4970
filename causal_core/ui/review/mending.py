"""Drilling down from a claim to the original edges, and mending the graph there."""

from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.drawing import Kind, LinkKey
from causal_core.errors import CycleError
from causal_core.review import Claim
from causal_core.summary import Summary
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import link_mends
from causal_core.workspace import edits

_MAX_ROWS = 12
_WAYS = {"→ causes": "directed", "← is caused by": "backwards", "↔ hidden cause": "bidirected"}


def show(claim: Claim, summary: Summary, *, expanded: bool) -> None:
    links: list[LinkKey] = [(*edge, "directed") for edge in claim.edges]
    links += [(*edge, "bidirected") for edge in claim.bidirected]
    with st.expander("Mend the graph here", expanded=expanded):
        if len(links) > _MAX_ROWS:
            links = [st.selectbox("Edge", links, format_func=edits.describe_link)]
        for link in links:
            link_mends.show(link, partial(_mend, summary=summary))
        _new_edge(claim, summary)
    desk = session.desk()
    if (
        desk.can_undo
        and desk.workspace.changes
        and st.session_state.get("mended") is desk.workspace.graph
    ):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.success(escape(f"{desk.workspace.changes[-1].text}."))
            st.button("Undo", on_click=desk.undo)


def _new_edge(claim: Claim, summary: Summary) -> None:
    others = claim.second or claim.first
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        one = st.selectbox("A missing link", claim.first, key=f"one {claim.first}")
        way = _WAYS[st.selectbox("Kind of link", _WAYS, label_visibility="collapsed")]
        rest = [name for name in others if name != one]
        other = st.selectbox("Other end", rest, label_visibility="collapsed")
        kind: Kind = "bidirected" if way == "bidirected" else "directed"
        link = (other, one, kind) if way == "backwards" else (one, other, kind)
        st.button("Add", on_click=_mend, args=(partial(edits.connect, link=link), summary))


def _mend(make: link_mends.Mend, summary: Summary) -> None:
    """Edit the graph, and hold the clusters so that the checklist is not reshuffled mid-meeting."""
    desk = session.desk()
    with session.reported():
        graph = desk.edit(make).graph
        st.session_state["mended"] = desk.workspace.graph
        try:
            held = Summary(graph, summary.clusters).clusters
        except CycleError:
            held = None
            desk.notices.append(
                "That change does not fit the old clusters, so they were made afresh."
            )
        desk.change(lambda workspace: replace(workspace, manual_clusters=held))

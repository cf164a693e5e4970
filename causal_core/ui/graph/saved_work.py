"""The workspace file, and the work saved earlier."""

from dataclasses import replace
from datetime import datetime

import streamlit as st

from causal_core.drawing import graph_scene
from causal_core.formats.graph import write_graph
from causal_core.ui.state import session, tables
from causal_core.ui.widgets import downloads, fields
from causal_core.workspace import FIRST_EXAMPLE, example_workspace

_MAX_LISTED = 20


def show() -> None:
    this, earlier = st.columns(2, gap="large")
    with this:
        _this_work()
    with earlier:
        _recent_work()


def _this_work() -> None:
    workspace = session.workspace()
    graph = workspace.graph
    st.markdown("**This work**")

    def retitle(title: str) -> None:
        session.change(lambda now: replace(now, title=title.strip() or now.title))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Title", max_chars=200, **fields.bound("title", workspace.title, retitle))
        downloads.workspace_file()
    st.caption("A workspace file holds everything: graph, settings, scores, names and verdicts.")
    if graph.nodes:
        scene = graph_scene(graph, groups=True)
        downloads.graph_files("graph", lambda key: write_graph(graph, key), scene)


def _recent_work() -> None:
    desk, entries = session.desk(), session.recent_work()
    st.markdown("**Recent work**, saved on the computer that runs Dagfold")
    if not entries:
        st.info("Nothing is saved yet. Your work appears here as soon as you change something.")
    if len(entries) > _MAX_LISTED and not st.toggle(f"Show all {len(entries)}", key="all work"):
        entries = entries[:_MAX_LISTED]
    for entry in entries:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(entry.title, width="stretch")
            st.caption(f"{datetime.fromtimestamp(entry.saved):%d %b %Y, %H:%M}", width="content")
            is_open = entry.id == desk.id
            st.button(
                "Open now" if is_open else "Resume",
                key=f"resume {entry.id}",
                disabled=is_open,
                on_click=_resume,
                args=(entry.id,),
            )
            with st.popover("Delete", key=f"confirm {entry.id}"):
                st.button(
                    "Delete for good", key=f"delete {entry.id}", on_click=_delete, args=(entry.id,)
                )


def _resume(id: str) -> None:
    with session.reported():
        session.desk().resume(id)


def _delete(id: str) -> None:
    desk = session.desk()
    with session.reported():
        if id == desk.id:
            desk.start(example_workspace(FIRST_EXAMPLE), save=False)
        desk.store.delete(id)
        tables.erase(id)

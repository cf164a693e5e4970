"""Suggesting a starting graph from the user's data."""

from pathlib import PurePath

import streamlit as st

from causal_core.drawing import graph_scene
from causal_core.inference.estimation import Discovery, discover_graph
from causal_core.ui.effects import data
from causal_core.ui.navigation import page
from causal_core.ui.state import jobs, session
from causal_core.ui.text import escape
from causal_core.ui.widgets import canvas, fields
from causal_core.wording import count
from causal_core.workspace import Workspace

_LEVELS = {
    0.001: "Fewer edges (tests at 0.1%)",
    0.01: "Balanced (tests at 1%)",
    0.05: "More edges (tests at 5%)",
}


def show() -> None:
    upload = data.upload()
    if upload is None:
        st.markdown(
            "No graph to start from? Upload data, and the PC algorithm suggests one: it joins two "
            "columns unless other columns explain their relation."
        )
        data.uploader()
        return
    table = upload.typed()
    picture, side = st.columns([3, 2], gap="medium")
    with side:
        every = list(table.columns)
        label, all_of_them = f"Columns of {escape(upload.name)} to use", f"All {len(every):,}"
        names = fields.choose_several(label, "discovery", every, placeholder=all_of_them) or every
        alpha = fields.choose(st.selectbox, "How readily to draw an edge", "level", _LEVELS, 0.01)
        key = upload.key, tuple(names), alpha
        if not jobs.known("discovery", key) and not st.button("Suggest a graph", type="primary"):
            picture.info("Press “Suggest a graph”. Your current graph stays as it is.")
            return
        found = jobs.run(
            "discovery",
            key,
            lambda progress: discover_graph(table[names], alpha=alpha, progress=progress),
            label="Running the PC algorithm",
        )
        if found is None:
            return
        _hand_over(found, upload)
    with picture:
        canvas.show(
            graph_scene(found.graph), key="discovered", caption="Suggested graph", height=460
        )


def _hand_over(found: Discovery, upload: data.Upload) -> None:
    graph = found.graph
    text = f"Found {count(graph.edge_count, 'edge')}."
    if graph.undirected:
        text += f" For {len(graph.undirected)}, the data cannot tell the direction: you choose it."
    st.success(text)
    if st.button("Open it in the editor", type="primary"):
        title = f"Suggested from {PurePath(upload.name).stem}"
        session.desk().start(Workspace(title=title, graph=graph, data=session.workspace().data))
        st.switch_page(page("graph"))
    for note in found.notes:
        st.caption(escape(note))

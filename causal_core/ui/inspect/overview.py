"""The clickable summary, with the details of the chosen cluster or edge beside it."""

import streamlit as st

from causal_core.drawing import LinkKey
from causal_core.ui.inspect import details
from causal_core.ui.state import Current
from causal_core.ui.widgets import canvas, fields
from causal_core.workspace import describe_link

_KEY = "inspected"


def show(current: Current) -> None:
    scene = current.scene
    titles = {node.id: node.title for node in scene.nodes}
    things: dict[str | LinkKey, str] = dict(titles.items())
    for link in scene.links:
        things[link.key] = describe_link((titles[link.source], titles[link.target], link.kind))
    largest = max(current.summary.clusters, key=len)[0]
    picture, side = st.columns([3, 2], gap="medium")
    with side:
        chosen = fields.choose(
            st.selectbox,
            "Click a cluster or an arrow in the picture, or choose here",
            _KEY,
            things,
            largest,
            format_func=things.__getitem__,
        )
    with picture:
        canvas.show(
            scene.marked(nodes={chosen: "focus"})
            if isinstance(chosen, str)
            else scene.marked(links={chosen: "focus"}),
            key="summary",
            caption="Summary",
            height=580,
            aspect=1.35,
            on_pick=lambda pick: fields.keep(_KEY, pick.node or pick.link or chosen),
        )
    with side:
        if isinstance(chosen, str):
            details.cluster(current, current.summary.cluster_of(chosen))
        else:
            details.edge(current, chosen)

"""The summary to open and click, with the details of the chosen cluster or arrow beside it."""

from functools import partial

import streamlit as st

from causal_core.drawing import (
    PICTURE_FORMATS,
    LinkKey,
    Scene,
    drawable,
    export_scene,
    is_readable,
    way_to,
)
from causal_core.merge import Cluster
from causal_core.ui.inspect import details, finding
from causal_core.ui.state import Current
from causal_core.ui.widgets import Pick, canvas, downloads, explorer, fields
from causal_core.workspace import describe_link

_CHOICE, _MEMBER, _CANVAS = "inspected", "inspected member", "summary"


def show(current: Current) -> None:
    scene, summary = current.scene, current.summary
    titles = {node.id: node.title for node in scene.nodes}
    things: dict[str | LinkKey, str] = dict(titles.items())
    for link in scene.links:
        things[link.key] = describe_link((titles[link.source], titles[link.target], link.kind))
    picture, side = st.columns([5, 2], gap="small")
    with side:
        chosen = fields.choose(
            st.selectbox,
            "Click a cluster or an arrow, or choose here",
            _CHOICE,
            things,
            summary.clusters[finding.costliest(summary)][0],
            format_func=things.__getitem__,
        )
    ends = [chosen] if isinstance(chosen, str) else chosen[:2]
    clusters = [summary.clusters[summary.cluster_of(end)] for end in ends]
    member = fields.recall(_MEMBER, None)
    member = member if isinstance(chosen, str) and member in clusters[0] else None
    if not isinstance(chosen, str):
        marked = scene.marked(links={chosen: "focus"})
    elif member and explorer.is_open(way_to(summary, member), key=_CANVAS):
        marked = scene.marked(members={member: "focus"})
    else:
        marked, member = scene.marked(nodes={chosen: "focus"}), None
    with picture:
        canvas.show(marked, key=_CANVAS, caption="Summary", height=535, on_pick=_choose)
    with side, st.container(height=462, border=False):
        if member:
            details.variable(current, member)
        elif isinstance(chosen, str):
            details.cluster(current, summary.cluster_of(chosen))
        else:
            details.edge(current, chosen)
        with st.container(horizontal=True):
            if is_readable(scene):
                _open_button([cluster for cluster in clusters if len(cluster) > 1])
            _download(scene)


def _choose(pick: Pick) -> None:
    fields.keep(_MEMBER, pick.member)
    if pick.node or pick.link:
        fields.keep(_CHOICE, pick.node or pick.link)


def _open_button(clusters: list[Cluster]) -> None:
    if not clusters:
        return
    opening = not explorer.is_open(clusters, key=_CANVAS)

    def toggle() -> None:
        for cluster in clusters:
            explorer.set_open(cluster, opening, key=_CANVAS)

    label = f"{'Open' if opening else 'Close'} {'it' if len(clusters) == 1 else 'both ends'}"
    st.button(f"{label} in the picture", key="open inspected", on_click=toggle)


def _download(scene: Scene) -> None:
    if not drawable(scene):
        return
    shown = explorer.as_shown(scene, key=_CANVAS)
    with st.popover("Save picture"):
        for key, format in PICTURE_FORMATS.items():
            make = partial(export_scene, shown, key)
            downloads.button(format.label, make, f"summary.{format.extension}", format.mime)

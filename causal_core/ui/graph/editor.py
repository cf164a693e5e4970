"""The bridge to the editor in the browser."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import streamlit as st

from causal_core.drawing import LinkKey, Tone, graph_scene, is_readable, lay_out, saved_places
from causal_core.errors import CycleError, DagfoldError
from causal_core.graph import Graph
from causal_core.ui.state import session
from causal_core.ui.widgets import canvas, components, scene_json
from causal_core.wording import count
from causal_core.workspace import Desk, edits, group_edits, new_token

_KEY = "editor"

_EDITS: dict[str, Callable[[Graph, dict[str, Any]], edits.Edit]] = {
    "add": lambda graph, e: edits.add_variable(graph, e["name"], position=tuple(e["position"])),
    "rename": lambda graph, e: edits.rename(graph, e["old"], e["name"]),
    "connect": lambda graph, e: edits.connect(graph, tuple(e["link"])),
    "relink": lambda graph, e: edits.replace_link(graph, tuple(e["old"]), tuple(e["link"])),
    "delete": lambda graph, e: edits.delete(graph, names=e["names"], links=e["links"]),
    "role": lambda graph, e: edits.set_role(graph, e["names"], e["role"]),
    "describe": lambda graph, e: edits.describe(graph, e["name"], e["text"]),
    "group": lambda graph, e: group_edits.group(graph, e["names"], e["title"]),
    "ungroup": lambda graph, e: group_edits.ungroup(graph, e["names"]),
    "regroup": lambda graph, e: group_edits.rename_group(graph, e["old"], e["title"]),
    "move": lambda graph, e: _placed(graph, e["moved"]),
    "tidy": lambda graph, _: edits.tidy(graph),
}


@dataclass
class _Bridge:
    opening: str
    token: str = field(default_factory=new_token)
    """Edits name this, because the browser repeats its last ones to a restarted server."""
    confirmed: dict[str, int] = field(default_factory=dict)
    """For each editor in the browser, the number of its last edit that was dealt with."""
    refusal: DagfoldError | None = None
    refused_in: Graph | None = None
    added: list[str] = field(default_factory=list)


def show(*, height: int) -> None:
    desk = session.desk()
    bridge = _receive()
    graph = desk.workspace.graph
    refusal = bridge.refusal if bridge.refused_in is graph else None
    whole = graph_scene(graph, groups=True).marked(links=_trouble(graph, refusal))
    frame = st.container()
    scene = canvas.readable_part(whole, key=_KEY, also=bridge.added)
    movable = is_readable(whole)
    places = saved_places(graph, scene) if movable else None
    caption = f"{count(len(graph.nodes), 'variable')}, {count(graph.edge_count, 'edge')}"
    data = {
        "scene": scene_json.scene_data(scene, lay_out(scene)),
        "caption": caption if scene is whole else f"{len(scene.nodes)} shown of {caption}",
        "height": height if movable else height - 50,
        "token": bridge.token,
        "work": desk.opening,
        "confirmed": dict(bridge.confirmed),
        "refusal": str(refusal or ""),
        "groups": list(graph.groups),
        "movable": movable,
        "partial": scene is not whole,
        "pinned": not graph.nodes or places == graph.positions,
        "canUndo": desk.can_undo,
        "canRedo": desk.can_redo,
    }
    with frame:
        components.mount(
            "editor",
            key=_KEY,
            data=data,
            on_edits_change=_receive,
            on_search_change=lambda: canvas.centre_on_search(whole, key=_KEY),
        )


def prepare(graph: Graph) -> None:
    """Lay a graph out ahead of showing it. Layouts are cached."""
    lay_out(graph_scene(graph, groups=True))


def _trouble(graph: Graph, refusal: DagfoldError | None) -> dict[LinkKey, Tone]:
    tones: dict[LinkKey, Tone] = {(*edge, "undirected"): "warn" for edge in graph.undirected}
    # A refused cycle starts with the edge that was not added.
    cycle = refusal.cycle[1:] if isinstance(refusal, CycleError) else graph.cycle or ()
    return tones | {(source, target, "directed"): "bad" for source, target in pairwise(cycle)}


def _receive() -> _Bridge:
    """Apply the edits that are new. Safe to repeat, since a rerun can be cut short."""
    desk, sent = session.desk(), components.sent(_KEY, "edits")
    bridge: _Bridge = st.session_state.setdefault("editor bridge", _Bridge(desk.opening))
    if bridge.opening != desk.opening:
        bridge = st.session_state["editor bridge"] = _Bridge(desk.opening)
    if sent and sent["token"] == bridge.token:
        with desk.lock:
            for edit in sent["edits"]:
                if edit["number"] > bridge.confirmed.get(sent["client"], 0):
                    bridge.confirmed[sent["client"]] = edit["number"]
                    _apply(desk, bridge, edit)
    return bridge


def _apply(desk: Desk, bridge: _Bridge, edit: dict[str, Any]) -> None:
    if edit["type"] in ("undo", "redo"):
        (desk.undo if edit["type"] == "undo" else desk.redo)()
        return
    make = _EDITS[edit["type"]]
    try:
        desk.edit(lambda graph: make(_placed(graph, edit.get("places", ())).graph, edit))
    except DagfoldError as error:
        bridge.refusal, bridge.refused_in = error, desk.workspace.graph
    else:
        bridge.refusal = None
        if edit["type"] in ("add", "rename"):
            bridge.added.append(edit["name"])


def _placed(graph: Graph, places: list[tuple[str, float, float]]) -> edits.Edit:
    return edits.move(graph, {name: (x, y) for name, x, y in places if name in graph.bits.index})

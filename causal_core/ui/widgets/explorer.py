"""The server's side of a summary on the canvas: which clusters are open, and moves to save."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from causal_core.drawing import (
    Arrangement,
    Folding,
    Scene,
    arrangement_of,
    brief_scale,
    is_readable,
    lay_out,
    way_to,
    with_opened,
)
from causal_core.merge import Cluster
from causal_core.similarity import name_clusters
from causal_core.ui.state import arranged, session
from causal_core.ui.widgets import components
from causal_core.ui.widgets.scene_json import scene_data

_EVENT = "explore"


@dataclass
class _State:
    """Open clusters are a way of looking, so they last for the visit and are not saved."""

    opened: set[Cluster] = field(default_factory=set)
    clusters: tuple[Cluster, ...] = ()
    done: dict[str, int] = field(default_factory=dict)
    """For each canvas in the browser, the number of its last action that was dealt with."""

    def follow(self, clusters: tuple[Cluster, ...]) -> None:
        """A cluster that gains or loses a few members stays open."""
        if clusters != self.clusters:
            were = [set(old) for old in self.opened.intersection(self.clusters)]
            self.clusters = clusters
            self.opened = {
                new
                for new in clusters
                if any(2 * len(old.intersection(new)) > len(old.union(new)) for old in were)
            }


def data(scene: Scene, *, key: str) -> dict[str, Any] | None:
    """What `explorer.js` shows. None unless the scene is a summary small enough to read."""
    scene, state = arranged.as_saved(scene), _state(key)
    if isinstance(scene.origin, Folding):
        state.follow(scene.origin.summary.clusters)
    if not (shown := _data(scene, state.opened)):
        return None
    arranged.remember(scene)
    return shown | {"movable": arranged.is_own(scene), "done": dict(state.done)}


def ahead(scene: Scene) -> dict[str, Any] | None:
    """Another summary, all folded. This needs no session, so it can run in any thread."""
    return _data(scene, set())


def callbacks(scene: Scene, *, key: str) -> dict[str, Callable[[], None]]:
    return {f"on_{_EVENT}_change": partial(_receive, scene, key)}


def as_shown(scene: Scene, *, key: str) -> Scene:
    """With the clusters that are open on this canvas, for a download."""
    return _opened(arranged.as_saved(scene), _state(key).opened)


def is_open(clusters: Iterable[Cluster], *, key: str) -> bool:
    return _state(key).opened.issuperset(clusters)


def set_open(cluster: Cluster, opened: bool, *, key: str) -> None:
    """Closing a cluster also closes the parts in it."""
    state = _state(key)
    if opened:
        state.opened.add(cluster)
    else:
        state.opened -= {part for part in state.opened if set(part) <= set(cluster)}


def _state(key: str) -> _State:
    states: dict[tuple[str, str], _State] = st.session_state.setdefault("explorers", {})
    return states.setdefault((session.desk().opening, key), _State())


def _opened(scene: Scene, opened: set[Cluster]) -> Scene:
    if not isinstance(scene.origin, Folding):
        return scene
    return with_opened(scene, opened, partial(name_clusters, graph=scene.origin.summary.graph))


def _data(scene: Scene, opened: set[Cluster]) -> dict[str, Any] | None:
    folding = scene.origin
    if not isinstance(folding, Folding) or len(scene.nodes) != len(folding.nodes):
        return None
    if not is_readable(scene) or not (arrangement := arrangement_of(folding)):
        return None
    top = {name: node.id for node in folding.nodes for name in node.holds}
    places = [(spot.x, spot.y) for spot in arrangement.spots]
    sizes: dict[str, Any] = {}
    for size, folded in (("full", scene), ("brief", scene.briefly())):
        shown = _opened(folded, opened)
        if not (layout := lay_out(shown)):
            return _data(scene, set()) if opened else None
        sizes[size] = scene_data(shown, layout)
        sizes[size]["scale"] = 1 if folded is scene else brief_scale(folded.nodes, places)
        for node, sent in zip(shown.nodes, sizes[size]["nodes"], strict=True):
            sent["cluster"] = top[node.holds[0]]
    return sizes | {
        "spots": [[node.id, *place] for node, place in zip(folding.nodes, places, strict=True)],
        "direction": arrangement.direction,
        "folded": not any(node.members in opened for node in scene.nodes),
    }


def _receive(scene: Scene, key: str) -> None:
    """The browser repeats each action until it is confirmed, because quick sends get lost."""
    message, state = components.sent(key, _EVENT), _state(key)
    if not message:
        return
    for action in message["actions"]:
        if action["number"] > state.done.get(message["client"], 0):
            state.done[message["client"]] = action["number"]
            _act(action, scene, key)


def _act(action: dict[str, Any], scene: Scene, key: str) -> None:
    if not isinstance(scene.origin, Folding):
        return
    summary, kind, variable = scene.origin.summary, action["type"], action.get("variable")
    if kind == "close all":
        _state(key).opened.clear()
    elif kind == "tidy":
        direction = action["direction"]
        arranged.change(scene, lambda _: Arrangement(direction=direction))
    elif variable not in summary.graph.bits.index:
        return
    elif kind == "move":
        cluster = summary.clusters[summary.cluster_of(variable)]
        arranged.change(scene, lambda now: now.moved(cluster, action["to"]))
    else:
        for cluster in way_to(summary, variable):
            if kind == "reveal" or len(cluster) == action["size"]:
                set_open(cluster, kind != "close", key=key)

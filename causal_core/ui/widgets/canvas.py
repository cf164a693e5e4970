"""Shows a scene on the canvas, and reports what was clicked."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import streamlit as st

from causal_core.drawing import LinkKey, Scene, Tone, drawable, is_readable, lay_out, link_key
from causal_core.formats.text import name_key
from causal_core.ui.widgets import components, explorer
from causal_core.ui.widgets.scene_json import scene_data

NEIGHBOURHOOD = 30


@dataclass(frozen=True)
class Pick:
    """A click on a node, on a link, or with neither on the background."""

    node: str | None = None
    link: LinkKey | None = None
    member: str | None = None
    """The variable that was clicked, if `node` is an opened cluster."""


def show(
    scene: Scene,
    *,
    key: str,
    caption: str,
    height: int = 520,
    legend: Mapping[Tone, str] | None = None,
    on_pick: Callable[[Pick], None] | None = None,
) -> None:
    """A summary can be opened and rearranged here. `on_pick` runs before the page reruns."""
    frame = st.container()
    part = readable_part(scene, key=key)
    if part is not scene:
        caption += f" ({len(part.nodes)} of {len(scene.nodes):,} shown)"

    def picked() -> None:
        pick = components.sent(key, "pick")
        if on_pick and pick:
            link = link_key(*pick["link"]) if pick.get("link") else None
            on_pick(Pick(pick.get("node"), link, pick.get("member")))

    summary = explorer.data(part, key=key)
    data = {
        "name": key,
        "summary": summary,
        "scene": None if summary else scene_data(part, lay_out(part)),
        "caption": caption,
        "height": height,
        "legend": list((legend or {}).items()),
        "partial": part is not scene,
        "clickable": on_pick is not None,
    }
    with frame:
        components.mount(
            "picture",
            key=key,
            data=data,
            on_pick_change=picked,
            on_search_change=lambda: centre_on_search(scene, key=key),
            **explorer.callbacks(scene, key=key),
        )


def readable_part(scene: Scene, *, key: str, also: Collection[str] = ()) -> Scene:
    """The scene itself or, if it is too large to read, a neighbourhood that the user chooses."""
    if is_readable(scene):
        return scene
    titles = {node.id: node.title for node in scene.nodes}
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = st.selectbox(
            "Show the neighbourhood of",
            titles,
            format_func=titles.__getitem__,
            index=None,
            placeholder="Too large to read at once. Choose a variable to see its neighbourhood",
            label_visibility="collapsed",
            key=f"{key}-centre",
        )
        if drawable(scene) and st.toggle("Show all", key=f"{key}-whole"):
            return scene
    near = scene.around([chosen] if chosen else _points_of_interest(scene), most=NEIGHBOURHOOD)
    part = scene.only({*also, *(node.id for node in near.nodes)})
    return part.marked(nodes={chosen: "focus"}) if chosen else part


def centre_on_search(scene: Scene, *, key: str) -> None:
    """Move the neighbourhood to a variable that the search box did not find in view."""
    query = name_key(components.sent(key, "search") or "")
    found = [node for node in scene.nodes if query in name_key(node.title)]
    if query and found:
        st.session_state[f"{key}-centre"] = min(found, key=lambda node: len(node.title)).id


def _points_of_interest(scene: Scene) -> list[str]:
    plain = ("", "faded")
    marked = [node.id for node in scene.nodes if node.tone not in plain]
    marked += [end for link in scene.links if link.tone not in plain for end in link.key[:2]]
    with_roles = [node.id for node in scene.nodes if {"exposure", "outcome"} & set(node.roles)]
    if marked or with_roles:
        return list(dict.fromkeys(marked or with_roles))
    degrees = Counter(end for link in scene.links for end in link.key[:2])
    modest = [name for name, degree in degrees.most_common() if degree <= 6]
    return modest[:1] or [scene.nodes[0].id]

"""Where a scene's boxes stand and how its links run.

The places come from what the scene is a picture of, never from a page's marks on it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from causal_core.drawing.cluster_places import arrangement_of, brief_scale, wires_of
from causal_core.drawing.graphviz import draw_in_layers
from causal_core.drawing.labels import label_of
from causal_core.drawing.placement import saved_places
from causal_core.drawing.routing import Route, Router, count_places
from causal_core.drawing.scene import Folding, Link, LinkKey, Node, Placement, Scene, graph_scene
from causal_core.drawing.spots import Direction
from causal_core.graph import Graph, Position

MAX_NODES, MAX_LINKS = 1_500, 2_500
MAX_READABLE_NODES, MAX_READABLE_LINKS = 130, 700


@dataclass(frozen=True)
class Layout:
    """Centres of nodes, and for each link the points of a cubic spline from source to target."""

    places: Mapping[str, Position]
    routes: Mapping[LinkKey, Route]
    direction: Direction
    counts: Mapping[LinkKey, Position] = field(default_factory=dict)
    """Where each link's count is written."""


def drawable(scene: Scene) -> bool:
    return len(scene.nodes) <= MAX_NODES and len(scene.links) <= MAX_LINKS


def is_readable(scene: Scene) -> bool:
    return len(scene.nodes) <= MAX_READABLE_NODES and len(scene.links) <= MAX_READABLE_LINKS


def lay_out(scene: Scene) -> Layout | None:
    """A summary in its arrangement, and a graph at its own positions or else in layers.

    None if the scene is too large, or Graphviz fails or runs out of time.
    """
    if not scene.nodes or not drawable(scene):
        return None
    origin = scene.origin
    if isinstance(origin, Placement):
        return _routed(scene, origin.places, origin.direction)
    if isinstance(origin, Folding) and _keeps_places(scene, Scene(origin.nodes, origin.links)):
        found = summary_places(scene, origin)
        return found and _routed(scene, *found)
    if isinstance(origin, Graph) and _keeps_places(scene, whole := graph_scene(origin)):
        if places := saved_places(origin, whole):
            return _routed(scene, places, "TB")
        if len(scene.nodes) == len(whole.nodes) and drawable(whole):
            return _in_layers(scene, whole)
    return _in_layers(scene, scene)


def _keeps_places(part: Scene, whole: Scene) -> bool:
    """A few boxes out of a large picture would lie too far apart at their own places."""
    ids, known = ({node.id for node in scene.nodes} for scene in (part, whole))
    return ids == known or (ids < known and is_readable(whole))


def summary_places(scene: Scene, folding: Folding) -> tuple[dict[str, Position], Direction] | None:
    if not (arrangement := arrangement_of(folding)):
        return None
    spots = {node.id: spot for node, spot in zip(folding.nodes, arrangement.spots, strict=True)}
    places = [(spots[node.id].x, spots[node.id].y) for node in scene.nodes]
    scale = brief_scale(scene.nodes, places) if scene.nodes[0].brief else 1
    scaled = ((round(x * scale, 1), round(y * scale, 1)) for x, y in places)
    return dict(zip((node.id for node in scene.nodes), scaled, strict=True)), arrangement.direction


def _routed(scene: Scene, places: Mapping[str, Position], direction: Direction) -> Layout:
    boxes = tuple((n.id, places[n.id], label_of(n).size, n.within) for n in scene.nodes)
    links = tuple(Link(a.source, a.target, a.kind, count=a.count) for a in scene.links)
    return _route_all(boxes, links, direction)


@lru_cache(maxsize=256)
def _route_all(
    boxes: tuple[tuple[str, Position, Position, str], ...],
    links: tuple[Link, ...],
    direction: Direction,
) -> Layout:
    places = {id: place for id, place, _, _ in boxes}
    router = Router(places, {id: size for id, _, size, _ in boxes})
    within = {id: frame for id, _, _, frame in boxes}

    def frames(id: str) -> list[str]:
        return [within[id], *frames(within[id])] if within[id] else []

    routes = {
        link.key: router.route(link, through=frames(link.source) + frames(link.target))
        for link in links
    }
    return Layout(places, routes, direction, count_places(links, routes))


def _in_layers(scene: Scene, plain: Scene) -> Layout | None:
    """Graphviz lays out the plain scene. Only links that the marks disturb are routed anew."""
    links = [link for link in plain.links if link.tone != "absent"]
    drawing = draw_in_layers(
        tuple(_sizes(plain.nodes).values()), wires_of(plain.nodes, links), None
    )
    if not drawing:
        return None
    places = dict(zip((node.id for node in plain.nodes), drawing.places, strict=True))
    given = dict(zip((link.key for link in links), drawing.routes, strict=True))
    sizes = _sizes(scene.nodes)
    resized = {id for id, _ in sizes.items() - _sizes(plain.nodes).items()}
    router = Router(places, sizes)
    kept = [
        link
        for link in scene.links
        if given.get(link.key)
        and not resized.intersection(link.key[:2])
        and (not resized or router.is_clear(link, given[link.key], resized))
    ]
    router.reserve(kept)
    routes = {link.key: given[link.key] for link in kept}
    routes |= {link.key: router.route(link) for link in scene.links if link.key not in routes}
    return Layout(places, routes, drawing.direction, count_places(scene.links, routes))


def _sizes(nodes: tuple[Node, ...]) -> dict[str, tuple[int, int]]:
    return {node.id: label_of(node).size for node in nodes}

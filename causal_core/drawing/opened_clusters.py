"""A summary's picture with some clusters opened in place. The other boxes only step aside."""

import cmath
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from causal_core.drawing.cluster_parts import contents
from causal_core.drawing.cluster_places import halves_of, problem_for, turned, wires_of
from causal_core.drawing.geometry import Array, border, extent, overlap, points, position
from causal_core.drawing.graphviz import Wires
from causal_core.drawing.layout import summary_places
from causal_core.drawing.place_search import search, separate
from causal_core.drawing.scene import (
    Folding,
    Link,
    Node,
    Placement,
    Scene,
    Tone,
    cluster_node,
    link_key,
    links_among,
)
from causal_core.drawing.spots import Direction
from causal_core.graph import Graph
from causal_core.merge import Cluster

Namer = Callable[[Sequence[Cluster]], Sequence[str]]
_PADDING, _HEADER = 16 + 14j, 24
_GAP, _GAP_FOR_ARROWS, _FRAME_GAP = 14 + 18j, 20 + 14j, 46 + 44j
_SCREEN_ASPECT, _SCREEN_HEIGHT = 2.0, 580
_SHARES = np.array(list(product((0, 0.3, 0.55, 0.8, 1), repeat=4)))


@dataclass(frozen=True)
class _Block:
    """A box, or a frame followed by all that is in it, around the origin."""

    nodes: list[Node]
    places: Array


def with_opened(scene: Scene, opened: Collection[Cluster], name: Namer) -> Scene:
    """Each arrow then ends at the members that it really touches. `name` names the parts."""
    folding = scene.origin
    if not isinstance(folding, Folding) or not any(n.members in opened for n in scene.nodes):
        return scene
    if not (found := summary_places(scene, folding)):
        return scene
    places, direction = found
    opener = _Opener(folding.summary.graph, opened, name, direction, scene.members)
    # Members take their bearings from the full picture, so they stand alike in the brief one.
    full, _ = summary_places(replace(scene, nodes=folding.nodes), folding) or found
    at_full = points(full[id] for id in places)
    whole = opener.spread(scene.nodes, points(places.values()), at_full, {})
    placed = dict(zip((node.id for node in whole.nodes), map(position, whole.places), strict=True))
    links = _links(scene, folding, whole.nodes)
    return Scene(tuple(whole.nodes), links, Placement(placed, direction))


def _links(scene: Scene, folding: Folding, nodes: Sequence[Node]) -> tuple[Link, ...]:
    """A mark on a summary's arrow passes to every arrow behind it."""
    top = {name: node for node in scene.nodes for name in node.holds}
    marked = {link.key: link for link in scene.links}
    # Where colours already mean something on this page, arrows must not take their clusters'.
    plain = all(link.tone in ("", "focus", "faded") for link in scene.links)
    inside = {node.id for node in nodes if node.within}
    links = []
    for link in links_among(folding.summary.graph, [n.holds for n in nodes if not n.open]):
        one, other = top[link.source], top[link.target]
        if inside.intersection(link.key[:2]) and link.count == 1:
            link = replace(link, count=0)
        if one is other:
            links.append(replace(link, tone="faded" if one.tone == "faded" else ""))
        elif whole := marked.get(link_key(one.id, other.id, link.kind)):
            far = other if link.source in inside else one if link.target in inside else None
            colour = far.colour if far and plain else ""
            links.append(replace(link, tone=whole.tone, note=whole.note, colour=colour))
    real = {link.key for link in folding.links}
    end = {node.holds[0]: node.id for node in nodes if not node.within}
    extra = (link for link in scene.links if link.key not in real)
    return (*links, *(replace(a, source=end[a.source], target=end[a.target]) for a in extra))


@dataclass(frozen=True)
class _Opener:
    graph: Graph
    opened: Collection[Cluster]
    name: Namer
    direction: Direction
    tones: Mapping[str, Tone]

    def spread(
        self, nodes: Sequence[Node], places: Array, at_full: Array, outside: dict[str, complex]
    ) -> _Block:
        """`outside` gives the bearing of every variable beyond these boxes."""
        blocks, halves = [], halves_of(nodes)
        for number, node in enumerate(nodes):
            if len(node.members) > 1 and node.members in self.opened:
                others = zip(nodes, at_full - at_full[number], strict=True)
                bearings = {name: _bearing(way) for one, way in others if way for name in one.holds}
                blocks.append(self._frame(node, outside | bearings))
                grown = halves_of(blocks[-1].nodes[:1])[0]
                places = _make_room(places, halves, number, grown)
                halves[number] = grown
            else:
                blocks.append(_Block([node], np.zeros(1, dtype=complex)))
        if any(block.nodes[0].open for block in blocks):
            places = _closed_up(places, halves)
        moved = [block.places + place for block, place in zip(blocks, places, strict=True)]
        return _Block([node for block in blocks for node in block.nodes], np.concatenate(moved))

    def _frame(self, node: Node, outside: dict[str, complex]) -> _Block:
        id = f"{node.id} (open, {len(node.members)})"
        parts = contents(self.graph, node.members)
        nodes = [
            self._inner(part, title, replace(node, id=id))
            for part, title in zip(parts, self.name(parts), strict=True)
        ]
        owner = {name: number for number, part in enumerate(parts) for name in part}
        ties = dict.fromkeys(
            (owner[near], outside[far])
            for edge in (*self.graph.edges, *self.graph.bidirected)
            for near, far in (edge, edge[::-1])
            if near in owner and far in outside
        )
        wires = wires_of(nodes, links_among(self.graph, parts))
        places = _inner_places(tuple(halves_of(nodes)), wires, tuple(ties), self.direction)
        inner = self.spread(nodes, places, places, outside)
        middle, half = extent(inner.places, halves_of(inner.nodes))
        half += _PADDING + _HEADER / 2 * 1j
        least = halves_of([node])[0]
        size = round(2 * max(half.real, least.real + 20)), round(2 * max(half.imag, least.imag))
        places = np.concatenate([[0], inner.places - middle + _HEADER / 2 * 1j])
        return _Block([replace(node, id=id, open=size), *inner.nodes], places)

    def _inner(self, part: Cluster, title: str, frame: Node) -> Node:
        alone = len(part) == 1
        node = cluster_node(self.graph, part, part[0] if alone else title, frame.colour)
        tone: Tone = next((self.tones[name] for name in part if name in self.tones), "")
        return replace(
            node,
            within=frame.id,
            brief=not alone,
            note=self.graph.descriptions.get(node.id, "") * alone,
            tone="faded" if frame.tone == "faded" and not tone else tone,
        )


@lru_cache(maxsize=128)
def _inner_places(
    sizes: tuple[complex, ...],
    wires: Wires,
    ties: tuple[tuple[int, complex], ...],
    direction: Direction,
) -> Array:
    """Members stand towards the side from which their arrows come, and to which they go."""
    halves = np.array(sizes)
    busy = min(2, (2 * len(wires) + len(ties)) / len(sizes) / 2)
    inner = problem_for(halves, halves + (_GAP + busy * _GAP_FOR_ARROWS) / 2, wires, direction)
    bearings = list(dict.fromkeys(way for _, way in ties))
    ports = border(0j, inner.room + 60 + 60j, turned(np.array(bearings, dtype=complex), direction))
    blank = np.zeros(len(ports))
    problem = replace(
        inner,
        halves=np.append(inner.halves, blank),
        slots=np.append(inner.slots, blank),
        wires=(*wires, *((box, len(sizes) + bearings.index(way), False) for box, way in ties)),
        wishes=np.append(inner.wishes, ports),
        pulls=np.append(inner.pulls, blank + np.inf),
    )
    return turned(separate(inner, search(problem)[: len(sizes)], 10 + 10j), direction)


def _bearing(way: complex) -> complex:
    """One of 16, so that a small move of a neighbour does not shuffle the members."""
    return cmath.rect(1, round(cmath.phase(way) / math.tau * 16) % 16 * math.tau / 16)


def _closed_up(places: Array, halves: Array) -> Array:
    """In a picture too tall for a screen, rows move together where they can, in the same order."""
    excess = 2 * extent(places, halves)[1].imag - _SCREEN_HEIGHT
    if excess <= 0:
        return places
    order, rise = np.argsort(places.imag), np.zeros(len(places))
    for rank, box in enumerate(order[1:], 1):
        above = order[:rank]
        offset, reach = places[box] - places[above], halves[box] + halves[above] + _FRAME_GAP
        slack = np.where(np.abs(offset.real) < reach.real, offset.imag - reach.imag, np.inf)
        rise[box] = (rise[above] + np.minimum(slack.clip(min=0), offset.imag * 0.6)).min()
    closer: Array = places - 1j * rise * min(1, excess / (rise.max() or 1))
    return closer


def _make_room(places: Array, halves: Array, number: int, grown: complex) -> Array:
    """Pushes the boxes on each side of one away, no further than its new size needs.

    No two boxes change their order or come closer, so none can come to overlap.
    """
    offset, half = places - places[number], halves[number]
    reach = grown - half + _FRAME_GAP
    across, down = (offset.real / half.real).clip(-1, 1), (offset.imag / half.imag).clip(-1, 1)
    shifts = np.where(across < 0, _SHARES[:, [0]], _SHARES[:, [1]]) * across * reach.real
    shifts = shifts + 1j * np.where(down < 0, _SHARES[:, [2]], _SHARES[:, [3]]) * down * reach.imag
    sizes = np.where(np.arange(len(halves)) == number, grown, halves)
    moved = offset + shifts
    cuts = np.delete(overlap(moved, sizes + grown + _FRAME_GAP), number, axis=1)
    wide = (moved.real + sizes.real).max(axis=1) - (moved.real - sizes.real).min(axis=1)
    high = (moved.imag + sizes.imag).max(axis=1) - (moved.imag - sizes.imag).min(axis=1)
    cost = np.maximum(wide / _SCREEN_ASPECT, high) + 0.5 * np.abs(shifts).mean(axis=1)
    best: Array = places + shifts[(cost + 1e6 * (cuts > 0.01).any(axis=1)).argmin()]
    return best

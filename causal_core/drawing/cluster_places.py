"""The one arrangement of a summary: as near as it can be to the one that was saved."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from causal_core.drawing.geometry import Array, extent, overlap, points, position
from causal_core.drawing.graphviz import Wires, draw_in_layers
from causal_core.drawing.labels import label_of
from causal_core.drawing.place_search import GRID, Problem, depths, search, separate
from causal_core.drawing.scene import Folding, Link, Node
from causal_core.drawing.spots import Arrangement, Direction, Spot
from causal_core.graph import Position

MAX_SEARCHED_BOXES, MAX_SEARCHED_LINKS = 40, 160
_GAP, _BRIEF_GAP, _MIN_GAP = 52 + 46j, 34 + 36j, 4 + 4j
_BRIEF_SCALE = 0.72
_FILL, _ASPECT = 0.54, 2.0
_STEP: dict[Direction, int] = {"TB": 40, "LR": 80}
_PULL = 2.0


def arrangement_of(folding: Folding) -> Arrangement | None:
    """One spot for each cluster, in order. Saved and used again, it gives itself back.

    None if the summary is so large and tangled that Graphviz gives up.
    """
    # Colours and notes do not bear on it, and must not miss the cache.
    nodes = tuple(Node(n.id, n.title, n.members, roles=n.roles) for n in folding.nodes)
    saved = folding.arrangement or Arrangement()
    return _arrange(nodes, wires_of(nodes, folding.links), saved)


def wires_of(nodes: Sequence[Node], links: Sequence[Link]) -> Wires:
    number = {node.id: place for place, node in enumerate(nodes)}
    return tuple((number[a.source], number[a.target], a.kind != "bidirected") for a in links)


def halves_of(nodes: Sequence[Node]) -> Array:
    return points(label_of(node).size for node in nodes) / 2


def turned(values: Array, direction: Direction) -> Array:
    """Between the picture's axes and the search's, in which arrows run downwards."""
    return values.imag + 1j * values.real if direction == "LR" else values


def problem_for(halves: Array, slots: Array, wires: Wires, direction: Direction) -> Problem:
    """With a room of a screen's shape that holds these boxes, and no wishes."""
    area = 4 * (slots.real * slots.imag).sum() / _FILL
    wide = max(math.sqrt(area * _ASPECT) / 2, 2 * slots.real.max())
    room = turned(np.array(complex(wide, area / 4 / wide)), direction).item()
    halves, slots, blank = turned(halves, direction), turned(slots, direction), np.zeros(len(slots))
    problem = Problem(halves, slots, wires, room, _STEP[direction], blank + 0j, blank)
    # Every second box of a chain can stand beside the one before, but no more than that.
    rise = max(problem.step + 4, slots.imag.mean() + GRID / 2)
    chain = depths(problem.successors)[0].max() * rise / 2 + halves.imag.max()
    return replace(problem, room=complex(room.real, max(room.imag, chain)))


def brief_scale(nodes: Sequence[Node], places: Sequence[Position]) -> float:
    """How far the places can be drawn together, now that the boxes hold only titles."""
    if len(nodes) > MAX_SEARCHED_BOXES:
        return 1
    halves, centres = halves_of(nodes), points(places)
    offset, reach = centres[:, None] - centres, halves[:, None] + halves + _BRIEF_GAP
    apart = np.maximum(np.abs(offset.real) / reach.real, np.abs(offset.imag) / reach.imag)
    np.fill_diagonal(apart, np.inf)
    return float(np.clip(1 / max(apart.min(), 0.5), _BRIEF_SCALE, 1))


@lru_cache(maxsize=128)
def _arrange(nodes: tuple[Node, ...], wires: Wires, saved: Arrangement) -> Arrangement | None:
    clusters = [node.holds for node in nodes]
    wishes, likeness, by_hand = _forerunners(clusters, saved.spots)
    halves, direction = halves_of(nodes), saved.direction
    slots = halves + _GAP / 2
    if len(nodes) <= MAX_SEARCHED_BOXES // 2:
        brief = (halves_of([replace(n, brief=True) for n in nodes]) + _BRIEF_GAP / 2) / _BRIEF_SCALE
        slots = np.maximum(slots.real, brief.real) + 1j * np.maximum(slots.imag, brief.imag)
    problem = problem_for(halves, slots, wires, direction)
    places = turned(wishes, direction)
    problem = replace(problem, wishes=places, pulls=np.where(by_hand, np.inf, _PULL * likeness))
    if (likeness == 1).all() and _is_sound(problem):
        pass
    elif len(nodes) <= MAX_SEARCHED_BOXES and len(wires) <= MAX_SEARCHED_LINKS:
        places = _searched(problem)
    elif (likeness == 1).mean() < 0.8:
        sizes = tuple(label_of(node).size for node in nodes)
        if not (drawing := draw_in_layers(sizes, wires, direction)):
            return None
        places, by_hand = turned(points(drawing.places), direction), by_hand & False
    problem = replace(problem, pulls=np.where(by_hand, np.inf, 0))
    places = turned(separate(problem, np.round(places), _MIN_GAP), direction)
    spots = (
        Spot(members=cluster, x=x, y=y, by_hand=bool(held))
        for cluster, (x, y), held in zip(clusters, map(position, places), by_hand, strict=True)
    )
    return Arrangement(direction=direction, spots=tuple(spots))


def _forerunners(
    clusters: Sequence[tuple[str, ...]], spots: Sequence[Spot]
) -> tuple[Array, Array, Array]:
    """For each cluster, the saved spot that is most like it: where, how alike, and if by hand."""
    home = {name: number for number, spot in enumerate(spots) for name in spot.members}
    wishes, likeness = np.zeros(len(clusters), dtype=complex), np.zeros(len(clusters))
    by_hand = np.zeros(len(clusters), dtype=bool)
    for number, cluster in enumerate(clusters):
        for best, shared in Counter(home[n] for n in cluster if n in home).most_common(1):
            spot = spots[best]
            wishes[number] = complex(spot.x, spot.y)
            likeness[number] = shared / (len(cluster) + len(spot.members) - shared)
            by_hand[number] = spot.by_hand and likeness[number] > 0.5
    return wishes, likeness, by_hand


def _is_sound(problem: Problem) -> bool:
    return bool((separate(problem, problem.wishes, _MIN_GAP) == problem.wishes).all())


def _searched(problem: Problem) -> Array:
    """Searches in a room around the wishes. Those that are spread far wider are drawn in."""
    wished, fixed = problem.pulls > 0, np.isinf(problem.pulls)
    if not wished.any():
        return search(problem)
    middle, span = extent(problem.wishes[wished], problem.halves[wished])
    middle = np.round(middle / GRID) * GRID
    wishes, room = problem.wishes - middle, problem.room
    if not fixed.any() and overlap(np.array(span), np.array(room * 1.25)) < 0:
        across, down = min(1, room.real / span.real), min(1, room.imag / span.imag)
        wishes = np.round((wishes.real * across + 1j * wishes.imag * down) / GRID) * GRID
    else:
        room = complex(max(room.real, span.real), max(room.imag, span.imag))
    places: Array = search(replace(problem, wishes=wishes, room=room)) + middle
    return places

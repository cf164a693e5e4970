"""Turns the positions that a file or the user gave into places on the canvas."""

import math
from functools import lru_cache
from statistics import fmean

import numpy as np

from causal_core.drawing.geometry import overlap, points, position
from causal_core.drawing.labels import label_of
from causal_core.drawing.scene import Scene
from causal_core.graph import Graph, Position

_ROW = 70
_GAP, _MIN_SIZE = 24 + 24j, (450, 300)
_SCREEN, _MAX_SQUEEZE, _NUDGES = np.array([1100, 540]), 0.7, 6
_ASPECTS = np.geomspace(0.7, 4, 16)


def saved_places(graph: Graph, scene: Scene) -> dict[str, Position] | None:
    """A place for each node of the scene, or None if too few have a position to go by."""
    given = {
        node.id: graph.positions[node.id] for node in scene.nodes if node.id in graph.positions
    }
    if len(given) * 2 <= len(scene.nodes) or len(set(given.values())) * 2 <= len(given):
        return None
    places = _in_pixels(given, scene)
    bottom = max(y for _, y in places.values())
    middle = fmean(x for x, _ in places.values())
    for number, node in enumerate(node for node in scene.nodes if node.id not in given):
        places[node.id] = middle + 150 * (number % 5 - 2), bottom + _ROW * (1 + number // 5)
    return places


def _in_pixels(given: dict[str, Position], scene: Scene) -> dict[str, Position]:
    """Files use any unit. Stretch a tiny one until the boxes no longer overlap."""
    spans = [max(values) - min(values) for values in zip(*given.values(), strict=True)]
    if len(given) < 2 or max(spans) >= 25 * math.sqrt(len(given)):
        return dict(given)
    sizes = {node.id: label_of(node).size for node in scene.nodes}
    boxes = tuple((place, sizes[name]) for name, place in given.items())
    return dict(zip(given, _stretched(boxes, spans[0] or 1, spans[1] or 1), strict=True))


@lru_cache(maxsize=32)
def _stretched(
    boxes: tuple[tuple[Position, Position], ...], wide: float, high: float
) -> tuple[Position, ...]:
    """Of all shapes that part the boxes, the one that is largest on a screen."""
    places, sizes = (points(column) for column in zip(*boxes, strict=True))
    places = places.real / wide + 1j * places.imag / high
    one, other = np.triu_indices(len(boxes), 1)
    offset, reach = places[one] - places[other], (sizes[one] + sizes[other]) / 2 + _GAP
    across, down = np.abs(offset.real) / reach.real, np.abs(offset.imag) / reach.imag
    shapes = []
    for aspect in _ASPECTS:
        needed = 1 / np.maximum(across * aspect, down)[offset != 0]
        # One pair that nearly coincides must not blow the whole picture up.
        height = float(min(needed.max(), 20 * np.median(needed)))
        shapes.append(np.maximum(_MIN_SIZE, (height * aspect, height)))
    size = min(shapes, key=lambda shape: ((shape / _SCREEN).max(), shape.prod()))
    # Rather than leave the screen for the sake of a few close pairs, those are nudged apart.
    size = np.minimum(size, np.maximum(_SCREEN, size * _MAX_SQUEEZE))
    places = places.real * size[0] + 1j * places.imag * size[1]
    for _ in range(_NUDGES):
        offset = places[one] - places[other]
        close = np.flatnonzero(overlap(offset, reach) > 1)
        for a, b, way, room in zip(
            one[close], other[close], offset[close], reach[close], strict=True
        ):
            x, y = room.real - abs(way.real), room.imag - abs(way.imag)
            push = math.copysign(x, way.real) if x < y else 1j * math.copysign(y, way.imag)
            places[[a, b]] += push / 2, -push / 2
    return tuple(map(position, places))

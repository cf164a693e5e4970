"""Turns the positions that a file or the user gave into places on the canvas."""

import math
from functools import lru_cache
from statistics import fmean

import numpy as np

from causal_core.drawing.geometry import points
from causal_core.drawing.labels import label_of
from causal_core.drawing.scene import Scene
from causal_core.graph import Graph, Position

_ROW = 70
_GAP, _MIN_SIZE = 24 + 24j, (450, 300)
_ASPECTS, _SCREEN_ASPECT = np.geomspace(0.7, 4, 16).tolist(), 1.8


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
    x_scale, y_scale = _stretch(boxes, spans[0] or 1, spans[1] or 1)
    return {name: (round(x * x_scale, 1), round(y * y_scale, 1)) for name, (x, y) in given.items()}


@lru_cache(maxsize=32)
def _stretch(boxes: tuple[tuple[Position, Position], ...], wide: float, high: float) -> Position:
    """Of all shapes that part the boxes, the one that is largest on a screen."""
    places, sizes = (points(column) for column in zip(*boxes, strict=True))
    one, other = np.triu_indices(len(boxes), 1)
    offset, reach = places[one] - places[other], (sizes[one] + sizes[other]) / 2 + _GAP
    across, down = np.abs(offset.real) / wide / reach.real, np.abs(offset.imag) / high / reach.imag
    shapes = []
    for aspect in _ASPECTS:
        needed = 1 / np.maximum(across * aspect, down)[offset != 0]
        # One pair that nearly coincides must not blow the whole picture up.
        height = float(min(needed.max(), 20 * np.median(needed)))
        shapes.append((max(_MIN_SIZE[0], height * aspect), max(_MIN_SIZE[1], height)))
    width, height = min(shapes, key=lambda s: (max(s[0] / _SCREEN_ASPECT, s[1]), s[0] * s[1]))
    return width / wide, height / high

"""Turns the positions that a file or the user gave into places on the canvas."""

import math
from itertools import combinations
from statistics import fmean, median

from causal_core.drawing.labels import label_of
from causal_core.drawing.scene import Scene
from causal_core.graph import Graph, Position

_ROW = 70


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
    labels = {node.id: label_of(node) for node in scene.nodes}
    stretch_x, stretch_y = 1.5 / (spans[0] or 1), 1 / (spans[1] or 1)
    needed = []
    for one, other in combinations(given, 2):
        across = abs(given[one][0] - given[other][0]) * stretch_x
        down = abs(given[one][1] - given[other][1]) * stretch_y
        wide = (labels[one].width + labels[other].width) / 2 + 24
        tall = (labels[one].height + labels[other].height) / 2 + 24
        if across or down:
            needed.append(1 / max(across / wide, down / tall))
    # One pair that nearly coincides must not blow the whole picture up.
    scale = max(300, min(max(needed), 20 * median(needed)))
    return {
        name: (round(x * stretch_x * scale, 1), round(y * stretch_y * scale, 1))
        for name, (x, y) in given.items()
    }

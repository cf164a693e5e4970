"""Plain checks on a layout, which share no code with it."""

import math
from itertools import combinations

from causal_core.drawing import label_of


def gap(point, place, label):
    """How far a point lies outside a box; negative inside."""
    return max(
        abs(point[0] - place[0]) - label.width / 2, abs(point[1] - place[1]) - label.height / 2
    )


def points_along(route):
    for start in range(0, len(route) - 1, 3):
        for t in (step / 30 for step in range(31)):
            weights = [math.comb(3, i) * t**i * (1 - t) ** (3 - i) for i in range(4)]
            yield [
                sum(w * p[axis] for w, p in zip(weights, route[start:], strict=False))
                for axis in (0, 1)
            ]


def frames_around(scene, id):
    within = {node.id: node.within for node in scene.nodes}
    while id := within[id]:
        yield id


def assert_links_are_clear(scene, layout, links=None):
    labels = {node.id: label_of(node) for node in scene.nodes}
    for link in links or scene.links:
        source, target, route = link.source, link.target, layout.routes[link.key]
        assert abs(gap(route[0], layout.places[source], labels[source])) < 3
        assert abs(gap(route[-1], layout.places[target], labels[target])) < 3
        own = {source, target, *frames_around(scene, source), *frames_around(scene, target)}
        line = list(points_along(route))
        for other in set(labels) - own:
            nearest = min(gap(point, layout.places[other], labels[other]) for point in line)
            assert nearest > -2, f"{link.key} passes behind {other}"


def assert_boxes_are_apart(scene, layout):
    """Or, for what is in an opened cluster, wholly inside its frame."""
    for one, other in combinations(scene.nodes, 2):
        (x, y), (u, v) = layout.places[one.id], layout.places[other.id]
        a, b = label_of(one), label_of(other)
        if one.id in frames_around(scene, other.id):
            assert 2 * abs(x - u) <= a.width - b.width and 2 * abs(y - v) <= a.height - b.height
        else:
            assert 2 * abs(x - u) >= a.width + b.width or 2 * abs(y - v) >= a.height + b.height

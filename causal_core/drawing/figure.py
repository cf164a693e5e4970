"""A laid-out scene as plain shapes, for files in any format. One unit is one point."""

import cmath
import re
from dataclasses import dataclass

from causal_core.drawing import labels
from causal_core.drawing.geometry import along, points, position
from causal_core.drawing.layout import Layout
from causal_core.drawing.palette import TONES, mixed
from causal_core.drawing.routing import Route
from causal_core.drawing.scene import Link, Node, Scene
from causal_core.graph import Position

INK, _LINE, _PAPER = "#1A1A1A", "#555555", "#FFFFFF"
_FONT_SCALE = 0.9
"""Boxes are sized for the app's font, which is narrower than the fonts of files."""
_MARGIN = 14
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_DASHES = {"bad": (10, 3), "warn": (8, 3, 2, 3), "added": (2, 3), "absent": (2, 5)}


@dataclass(frozen=True)
class Stroke:
    colour: str
    width: float = 1.2
    dashes: tuple[int, ...] = ()


@dataclass(frozen=True)
class Box:
    centre: Position
    size: tuple[int, int]
    fill: str
    stroke: Stroke


@dataclass(frozen=True)
class Curve:
    route: Route
    stroke: Stroke


@dataclass(frozen=True)
class Arrowhead:
    corners: tuple[Position, ...]
    colour: str


@dataclass(frozen=True)
class Text:
    """Centred on its baseline's middle."""

    place: Position
    text: str
    size: float
    bold: bool = False
    colour: str = INK


Shape = Box | Curve | Arrowhead | Text


@dataclass(frozen=True)
class Figure:
    bounds: tuple[float, float, float, float]
    """Left, top, width and height."""
    layers: tuple[tuple[Node | Link, tuple[Shape, ...]], ...]
    """From back to front, each thing with its shapes."""


def figure_of(scene: Scene, layout: Layout) -> Figure:
    nodes = [(node, _node(node, layout.places[node.id])) for node in scene.nodes]
    links = [(link, _link(link, layout)) for link in scene.links]
    corners = [point for route in layout.routes.values() for point in along(points(route), 8)]
    for box in (shape for _, shapes in nodes for shape in shapes if isinstance(shape, Box)):
        corners += [complex(*box.centre) + side * complex(*box.size) / 2 for side in (-1, 1)]
    xs, ys = zip(*map(position, corners), strict=True)
    left, top = min(xs) - _MARGIN, min(ys) - _MARGIN
    frames, boxes = ([one for one in nodes if bool(one[0].open) == side] for side in (True, False))
    return Figure(
        (left, top, max(xs) + _MARGIN - left, max(ys) + _MARGIN - top), (*frames, *links, *boxes)
    )


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def _node(node: Node, place: Position) -> tuple[Shape, ...]:
    (x, y), label = place, labels.label_of(node)
    studied = bool({"exposure", "outcome"} & set(node.roles))
    colour = TONES.get(node.tone) or (INK if studied else node.colour or _LINE)
    width = 3 if node.tone in TONES else 2.2 if studied else 1.2
    fill = mixed(node.colour or _PAPER, _PAPER, 0.12 if node.open else 0.42)
    stroke = Stroke(colour, width, (5, 3) * ("latent" in node.roles))
    shapes: list[Shape] = [Box(place, label.size, fill, stroke)]
    bold = bool(node.members) or studied
    rows = [(text, labels.TITLE_SIZE, labels.TITLE_LINE, bold) for text in label.title]
    rows += [(text, labels.DETAIL_SIZE, labels.DETAIL_LINE, False) for text in label.details]
    baseline = y - label.height / 2 + 2
    for text, size, line, bold in rows:
        baseline += line
        shapes.append(Text((x, baseline), printable(text.strip()), size * _FONT_SCALE, bold))
    if node.part:
        shapes += _pill(
            (x, y + label.height / 2 - (0 if node.open else 14)), node.part, INK, _PAPER
        )
    return tuple(shapes)


def _link(link: Link, layout: Layout) -> tuple[Shape, ...]:
    route, colour = (
        layout.routes[link.key],
        TONES.get(link.tone, mixed(link.colour or _LINE, _LINE, 0.6)),
    )
    dashes = _DASHES.get(link.tone, (7, 4) * (link.kind == "bidirected"))
    width = 2.4 if link.tone in TONES and link.tone != "added" else labels.line_width(link.count)
    pointed = {"directed": [route], "bidirected": [route, route[::-1]], "undirected": []}[link.kind]
    shapes: list[Shape] = [Curve(route, Stroke(colour, width, dashes))]
    shapes += [Arrowhead(_arrowhead(way), colour) for way in pointed]
    if link.key in layout.counts:
        shapes += _pill(layout.counts[link.key], f"{link.count:,}", _PAPER, INK)
    return tuple(shapes)


def _pill(place: Position, text: str, fill: str, ink: str) -> list[Shape]:
    size = labels.pill_width(text), labels.PART_HEIGHT
    baseline = place[0], place[1] + 4
    return [
        Box(place, size, fill, Stroke(_LINE, 0.6)),
        Text(baseline, printable(text), labels.PART_SIZE * _FONT_SCALE, colour=ink),
    ]


def _arrowhead(route: Route) -> tuple[Position, ...]:
    line = along(points(route), 24)[::-1]
    behind = next((point for point in line if abs(point - line[0]) > 8), line[-1])
    angle = cmath.phase(behind - line[0])
    return route[-1], *(position(line[0] + cmath.rect(10, angle + a)) for a in (-0.38, 0.38))

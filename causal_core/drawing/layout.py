"""Layered layout with routed edges, by Graphviz. It is given only numbers, never users' text."""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from causal_core.drawing import dot_worker
from causal_core.drawing.labels import label_of
from causal_core.drawing.scene import LinkKey, Scene
from causal_core.graph import Position

Direction = Literal["TB", "LR"]
MAX_NODES, MAX_LINKS = 1_500, 2_500
_SECONDS = 8
_TRY_SEVERAL_STYLES_UP_TO = 340
_POINTS_PER_INCH = 72

_Style = tuple[Direction, int]
_Sizes = tuple[tuple[int, int], ...]
_Wires = tuple[tuple[int, int, bool], ...]


@dataclass(frozen=True)
class Layout:
    """Centres of nodes, and for each link the points of a cubic spline from source to target."""

    places: Mapping[str, Position]
    routes: Mapping[LinkKey, tuple[Position, ...]]
    direction: Direction


@dataclass(frozen=True)
class _Drawing:
    places: tuple[Position, ...]
    routes: tuple[tuple[Position, ...], ...]
    width: float
    height: float
    direction: Direction


def drawable(scene: Scene) -> bool:
    return len(scene.nodes) <= MAX_NODES and len(scene.links) <= MAX_LINKS


def lay_out(
    scene: Scene, *, aspect: float = 1.6, places: Mapping[str, Position] | None = None
) -> Layout | None:
    """Top-down or left to right, whichever is larger in a frame of this width to height.

    With `places`, the nodes stay there and only the edges are routed. None if the scene is too
    large, or Graphviz fails or runs out of time.
    """
    if not scene.nodes or not drawable(scene):
        return None
    index = {node.id: position for position, node in enumerate(scene.nodes)}
    sizes = tuple((label.width, label.height) for label in map(label_of, scene.nodes))
    # An absent link is left to the browser, so that showing one does not move the picture.
    links = [link for link in scene.links if link.tone != "absent"]
    wires = tuple(
        (index[link.source], index[link.target], link.kind != "bidirected") for link in links
    )
    drawings = _run_graphviz(sizes, wires, tuple(places[id] for id in index) if places else ())
    if not drawings:
        return None

    def zoom(drawing: _Drawing) -> float:
        # Small pictures fit either way, and causes read best from the top.
        fit = min(1.2, 480 * aspect / drawing.width, 480 / drawing.height)
        return fit * (1.08 if drawing.direction == "TB" else 1)

    best = max(drawings, key=zoom)
    routes = zip(links, best.routes, strict=True)
    return Layout(
        dict(zip(index, best.places, strict=True)),
        {link.key: route for link, route in routes},
        best.direction,
    )


@lru_cache(maxsize=128)
def _run_graphviz(sizes: _Sizes, wires: _Wires, pins: tuple[Position, ...]) -> tuple[_Drawing, ...]:
    styles: list[_Style] = [("TB", 1)] if pins else _styles(len(sizes), wires)
    try:
        finished = subprocess.run(
            [sys.executable, "-P", dot_worker.__file__],
            input=json.dumps([_source(sizes, wires, pins, style) for style in styles]),
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS,
            check=True,
        )
    except (subprocess.SubprocessError, OSError):
        return ()
    plains = zip(json.loads(finished.stdout), styles, strict=True)
    return tuple(_parse(plain, wires, pins, style[0]) for plain, style in plains)


def _styles(size: int, wires: _Wires) -> list[_Style]:
    """The ways worth trying. Spreading end effects over several rows narrows a wide picture."""
    ends = size - len({source for source, _, ranked in wires if ranked})
    rows = 1 if ends < 4 else 2 if ends < 12 else 3
    if size + len(wires) > _TRY_SEVERAL_STYLES_UP_TO:
        return [("LR", 1)]
    return list(dict.fromkeys([("TB", 1), ("LR", 1), ("TB", rows)]))


def _source(sizes: _Sizes, wires: _Wires, pins: tuple[Position, ...], style: _Style) -> str:
    direction, rows = style
    if pins:
        settings = 'layout=nop2; splines=true; esep="+5"; sep="+7"; nodesep=0.4;'
    else:
        # Large graphs run out of room sideways first.
        beside, below = (0.17, 0.36) if len(sizes) <= 40 else (0.08, 0.55 if rows > 2 else 0.4)
        if len(sizes) <= 6:
            beside, below = 0.35, 0.5
        settings = f"layout=dot; rankdir={direction}; nodesep={beside}; ranksep={below};"
        settings += "" if len(wires) < 250 else "nslimit=2; nslimit1=2; mclimit=0.3;"
    lines = [f"digraph {{ {settings}", 'node [shape=box, fixedsize=true, label=""];']
    for number, (width, height) in enumerate(sizes):
        inches = f"width={width / _POINTS_PER_INCH:.3f}, height={height / _POINTS_PER_INCH:.3f}"
        pin = f', pos="{pins[number][0]:.1f},{-pins[number][1]:.1f}"' if pins else ""
        lines.append(f"{number} [{inches}{pin}];")
    causes = {source for source, _, ranked in wires if ranked}
    ends = dict.fromkeys(
        target for _, target, ranked in sorted(wires) if ranked and target not in causes
    )
    drop = {target: 1 + number % rows for number, target in enumerate(ends)}
    for source, target, ranked in wires:
        # Within a row, minlen sets the gap, which two arrowheads need.
        ranking = f"minlen={drop.get(target, 1)}" if ranked else "constraint=false, minlen=4"
        lines.append(f"{source} -> {target} [dir=none, {ranking}];")
    return "\n".join([*lines, "}"])


def _parse(plain: str, wires: _Wires, pins: tuple[Position, ...], direction: Direction) -> _Drawing:
    rows = [line.split() for line in plain.replace("\\\n", "").splitlines()]
    width, height = (float(number) * _POINTS_PER_INCH for number in rows[0][2:4])
    left, top = 0.0, height
    if pins:
        # Graphviz moves the drawing to its own origin. This moves it back.
        x, y = (float(number) * _POINTS_PER_INCH for number in rows[1][2:4])
        left, top = pins[0][0] - x, pins[0][1] + y

    def point(x: str, y: str) -> Position:
        across, up = float(x) * _POINTS_PER_INCH, float(y) * _POINTS_PER_INCH
        return round(left + across, 1), round(top - up, 1)

    places = {int(row[1]): point(*row[2:4]) for row in rows if row[0] == "node"}
    splines: dict[tuple[int, int], list[tuple[Position, ...]]] = defaultdict(list)
    for row in rows:
        if row[0] == "edge":
            numbers = row[4 : 4 + 2 * int(row[3])]
            splines[int(row[1]), int(row[2])].append(tuple(map(point, numbers[::2], numbers[1::2])))
    # Graphviz now and then fails to route an edge. It must still be drawn.
    routes = tuple(
        splines[a, b].pop(0) if splines[a, b] else (places[a], places[a], places[b], places[b])
        for a, b, _ in wires
    )
    return _Drawing(
        pins or tuple(places[n] for n in sorted(places)), routes, width, height, direction
    )

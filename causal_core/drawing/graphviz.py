"""Layered layout with routed edges, by Graphviz. It is given only numbers, never users' text."""

import json
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from causal_core.drawing import dot_worker
from causal_core.drawing.spots import Direction
from causal_core.graph import Position

MAX_SECONDS = 8
_TRY_SEVERAL_STYLES_UP_TO = 340
_POINTS_PER_INCH = 72
_FRAME = 1100, 480

_Style = tuple[Direction, int]
Sizes = tuple[tuple[int, int], ...]
Wires = tuple[tuple[int, int, bool], ...]


@dataclass(frozen=True)
class Drawing:
    places: tuple[Position, ...]
    routes: tuple[tuple[Position, ...], ...]
    """Empty for an edge that Graphviz failed to route, as it now and then does."""
    width: float
    height: float
    direction: Direction


@lru_cache(maxsize=128)
def draw_in_layers(sizes: Sizes, wires: Wires, direction: Direction | None) -> Drawing | None:
    """Without a direction, whichever comes out larger. None if Graphviz fails or is too slow."""
    styles = [(direction, 1)] if direction else _styles(len(sizes), wires)
    try:
        finished = subprocess.run(
            [sys.executable, "-P", dot_worker.__file__],
            input=json.dumps([_source(sizes, wires, style) for style in styles]),
            capture_output=True,
            text=True,
            errors="replace",
            timeout=MAX_SECONDS,
            check=True,
        )
    except (subprocess.SubprocessError, OSError):
        return None
    plains = zip(json.loads(finished.stdout), styles, strict=True)
    return max((_parse(plain, wires, style[0]) for plain, style in plains), key=_zoom)


def _zoom(drawing: Drawing) -> float:
    # Small pictures fit either way, and causes read best from the top.
    fit = min(1.2, _FRAME[0] / drawing.width, _FRAME[1] / drawing.height)
    return fit * (1.08 if drawing.direction == "TB" else 1)


def _styles(size: int, wires: Wires) -> list[_Style]:
    """The ways worth trying. Spreading end effects over several rows narrows a wide picture."""
    ends = size - len({source for source, _, ranked in wires if ranked})
    rows = 1 if ends < 4 else 2 if ends < 12 else 3
    if size + len(wires) > _TRY_SEVERAL_STYLES_UP_TO:
        return [("LR", 1)]
    return list(dict.fromkeys([("TB", 1), ("LR", 1), ("TB", rows)]))


def _source(sizes: Sizes, wires: Wires, style: _Style) -> str:
    direction, rows = style
    # Large graphs run out of room sideways first.
    beside, below = (0.17, 0.36) if len(sizes) <= 40 else (0.08, 0.55 if rows > 2 else 0.4)
    if len(sizes) <= 6:
        beside, below = 0.35, 0.5
    settings = f"rankdir={direction}; nodesep={beside}; ranksep={below};"
    settings += "" if len(wires) < 250 else "nslimit=2; nslimit1=2; mclimit=0.3;"
    lines = [f"digraph {{ {settings}", 'node [shape=box, fixedsize=true, label=""];']
    for number, (width, height) in enumerate(sizes):
        inches = f"width={width / _POINTS_PER_INCH:.3f}, height={height / _POINTS_PER_INCH:.3f}"
        lines.append(f"{number} [{inches}];")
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


def _parse(plain: str, wires: Wires, direction: Direction) -> Drawing:
    rows = [line.split() for line in plain.replace("\\\n", "").splitlines()]
    width, height = (float(number) * _POINTS_PER_INCH for number in rows[0][2:4])

    def point(x: str, y: str) -> Position:
        return round(float(x) * _POINTS_PER_INCH, 1), round(height - float(y) * _POINTS_PER_INCH, 1)

    places = {int(row[1]): point(*row[2:4]) for row in rows if row[0] == "node"}
    splines: dict[tuple[int, int], list[tuple[Position, ...]]] = defaultdict(list)
    for row in rows:
        if row[0] == "edge":
            numbers = row[4 : 4 + 2 * int(row[3])]
            splines[int(row[1]), int(row[2])].append(tuple(map(point, numbers[::2], numbers[1::2])))
    routes = tuple(splines[a, b].pop(0) if splines[a, b] else () for a, b, _ in wires)
    return Drawing(tuple(places[n] for n in sorted(places)), routes, width, height, direction)

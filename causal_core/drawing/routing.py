"""Routes among boxes that stay where they are.

A line behind an unrelated box would read as a false cause. So a link is straight if it can be,
else an arc, else the shortest way round the corners of the boxes.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

import numpy as np

from causal_core.drawing.geometry import (
    Array,
    along,
    border,
    extent,
    overlap,
    passes_through,
    points,
    position,
)
from causal_core.drawing.scene import Link, LinkKey
from causal_core.graph import Position

Route = tuple[Position, ...]
MAX_BOXES_FOR_DETOURS, MAX_BOXES_IN_THE_WAY = 200, 48
_BENDS = np.array([side * bend for bend in (16, 32, 50, 72, 100, 135, 180) for side in (1, -1)])
_CLEARANCE = 5 + 5j
_CORNER, _BUTTON = 6, 19
_QUARTERS = np.array([[1 + 1j], [1 - 1j], [-1 + 1j], [-1 - 1j]])
_BERTHS = (14, 7, 3)
_ROUNDING = 2.2
"""How far before a corner a detour starts to turn, in berths."""


class Router:
    def __init__(self, places: Mapping[str, Position], sizes: Mapping[str, Position]) -> None:
        self._number = {id: number for number, id in enumerate(sizes)}
        self._centres = points(places[id] for id in sizes)
        self._halves = points(sizes.values()) / 2
        self._drawn = Counter[frozenset[str]]()
        self._passed = Counter[complex]()

    def reserve(self, links: Iterable[Link]) -> None:
        """These have routes already, which a second link between the same boxes must not hide."""
        self._drawn.update(frozenset(link.key[:2]) for link in links)

    def is_clear(self, link: Link, route: Route, of: Collection[str]) -> bool:
        boxes = [self._number[id] for id in of if id not in link.key[:2]]
        return not self._hits(along(points(route), 10), np.array(boxes, dtype=int), 0j)

    def route(self, link: Link, *, through: Collection[str] = ()) -> Route:
        """`through` are the opened clusters that the link may cross, since it ends in them."""
        one, other = self._number[link.source], self._number[link.target]
        centres, halves = self._centres, self._halves
        if one == other:
            side = centres[one] + halves[one].real
            return tuple(position(side + arm) for arm in (-8j, 45 - 30j, 45 + 30j, 8j))
        twins = self._drawn[frozenset(link.key[:2])]
        self.reserve([link])
        # A box that covers an end cannot be avoided.
        avoided = (overlap(centres - centres[one], halves) < 0) & (
            overlap(centres - centres[other], halves) < 0
        )
        avoided[[self._number[id] for id in through]] = False
        boxes = np.flatnonzero(avoided)
        if not twins and link.kind != "bidirected":
            (straight,) = self._arcs(one, other, np.zeros(1))
            if not self._hits(straight[::3], boxes, _CLEARANCE):
                return tuple(map(position, straight))
        bends = _BENDS[min(2 * twins + 2 * (link.kind == "bidirected"), 8) :]
        arcs = self._arcs(one, other, bends)
        hits = self._hits(along(arcs, 14), boxes, _CLEARANCE)
        way = arcs[hits.argmin()]
        if hits.min() and len(centres) <= MAX_BOXES_FOR_DETOURS:
            detours = (self._detour(one, other, boxes, berth) for berth in _BERTHS)
            way = next((detour for detour in detours if detour is not None), way)
        return tuple(map(position, way))

    def _hits(self, lines: Array, boxes: Array, margin: complex) -> Array:
        """How many of these boxes each polyline enters."""
        middle, span = extent(lines, np.zeros(1))
        centres, halves = self._centres[boxes], self._halves[boxes] + margin
        near = overlap(centres - middle, halves + span) > 0
        starts, ends = lines[..., :-1, None], lines[..., 1:, None]
        hits: Array = passes_through(starts, ends, centres[near], halves[near]).any(-2).sum(-1)
        return hits

    def _end(self, box: int, towards: Array) -> Array:
        """On the border, clear of the round corners and of a cluster's button at the top right."""
        half = self._halves[box] + (1 + 1j)
        end = border(0j, half, towards - self._centres[box])
        button = _BUTTON if half.imag > _BUTTON else _CORNER
        x = end.real.clip(_CORNER - half.real, half.real - np.where(end.imag < 0, button, _CORNER))
        y = end.imag.clip(np.where(end.real > 0, button, _CORNER) - half.imag, half.imag - _CORNER)
        at_side = np.abs(end.real) > half.real - 1e-6
        ends: Array = self._centres[box] + np.where(at_side, end.real + 1j * y, x + 1j * end.imag)
        return ends

    def _arcs(self, one: int, other: int, bends: Array) -> Array:
        a, b = self._centres[one], self._centres[other]
        aside = bends * 1j * (b - a) / (abs(b - a) or 1)
        start = self._end(one, a + 0.3 * (b - a) + aside)
        end = self._end(other, a + 0.7 * (b - a) + aside)
        handles = (start + share * (end - start) + 0.8 * aside for share in (0.3, 0.7))
        return np.stack([start, *handles, end], axis=-1)

    def _detour(self, one: int, other: int, boxes: Array, berth: int) -> Array | None:
        """Plans round only the boxes that have been in the way so far, which are few."""
        line, known = self._centres[[one, other]], np.zeros(len(boxes), dtype=bool)
        centres, halves = self._centres[boxes], self._halves[boxes] + berth * (1 + 1j)
        tight = halves - (0.5 + 0.5j)
        outwards = np.zeros(0, dtype=complex)
        while (met := passes_through(line[:-1, None], line[1:, None], centres, tight).any(0)).any():
            if known[met].all() or (known := known | met).sum() > MAX_BOXES_IN_THE_WAY:
                return None
            arms = halves[known].real * _QUARTERS.real + 1j * halves[known].imag * _QUARTERS.imag
            corners = (centres[known] + arms).ravel()
            ends = [one, other]
            free = overlap(corners[:, None] - self._centres[ends], self._halves[ends]).max(1) < 0
            stops = np.concatenate([self._centres[ends], corners[free]])
            if (path := _shortest(stops, centres[known], tight[known])) is None:
                return None
            line, outwards = stops[path], _QUARTERS.repeat(known.sum())[free][path[1:-1] - 2]
        # Links that round the same corner fan out, or they would merge into one line.
        lanes = np.array([self._passed[corner] % 4 for corner in line[1:-1]])
        self._passed.update(line[1:-1])
        for spread in (5, 0):
            lane = line.copy()
            lane[1:-1] += outwards * lanes * spread
            lane[0], lane[-1] = self._end(one, lane[1]), self._end(other, lane[-2])
            way = _rounded(lane, berth * _ROUNDING)
            if not self._hits(along(way, 5), boxes, 0j):
                return way
        return None


def _shortest(stops: Array, centres: Array, halves: Array) -> Array | None:
    """From stop 0 to stop 1, along lines that enter no box, by Bellman and Ford's method."""
    blocked = passes_through(stops[:, None, None], stops[:, None], centres, halves).any(axis=2)
    # A turn costs a little, so that of two ways the simpler wins.
    lengths = np.where(blocked, np.inf, np.abs(stops[:, None] - stops) + 12)
    best, before = np.full(len(stops), np.inf), np.zeros(len(stops), dtype=int)
    best[0] = 0
    while (shorter := (ways := best + lengths).min(axis=1) < best).any():
        before[shorter], best[shorter] = ways.argmin(axis=1)[shorter], ways.min(axis=1)[shorter]
    if np.isinf(best[1]):
        return None
    path = [1]
    while path[-1]:
        path.append(before[path[-1]])
    return np.array(path[::-1])


def _rounded(line: Array, radius: float) -> Array:
    spline = [line[0]]

    def straight_to(point: complex) -> None:
        spline.extend([(2 * spline[-1] + point) / 3, (spline[-1] + 2 * point) / 3, point])

    for before, corner, after in zip(line, line[1:], line[2:], strict=False):
        into, out = (
            corner + (end - corner) * min(0.5, radius / (abs(end - corner) or 1))
            for end in (before, after)
        )
        straight_to(into)
        spline += [(into + 2 * corner) / 3, (out + 2 * corner) / 3, out]
    straight_to(line[-1])
    return np.array(spline)


def count_places(links: Iterable[Link], routes: Mapping[LinkKey, Route]) -> dict[LinkKey, Position]:
    """For each link with a count, a point on it that is clear of other links and counts."""
    counted = [link.key for link in links if link.count]
    if not counted:
        return {}
    lines = {key: _evenly(route) for key, route in routes.items()}
    everything = np.stack(list(lines.values()))
    row = {key: number for number, key in enumerate(lines)}
    middle = np.arange(9, 27)
    places: dict[LinkKey, complex] = {}
    for key in counted:
        tries = lines[key][middle]
        room = np.zeros(len(tries))
        if 1 < len(lines) <= MAX_BOXES_FOR_DETOURS:
            others = np.delete(everything, row[key], axis=0).ravel()
            room += np.abs(tries[:, None] - others).min(axis=1).clip(max=16)
            taken = np.array([*places.values(), np.inf])
            room += np.abs(tries[:, None] - taken).min(axis=1).clip(max=28)
        places[key] = tries[(room - 0.3 * np.abs(middle - 18)).argmax()]
    return {key: position(place) for key, place in places.items()}


def _evenly(route: Route) -> Array:
    line = along(points(route), 8)
    travelled = np.concatenate([[0], np.abs(np.diff(line)).cumsum()])
    even: Array = np.interp(np.linspace(0, travelled[-1], 41), travelled, line)
    return even

"""Finds places for a few boxes inside a given room, by annealing on a grid.

A layered layout gives each step of a causal chain a row of its own, which makes a summary too
tall to read, and it cannot start from an earlier picture. Here the room is fixed, arrows only
have to run downwards, and staying put is one of the costs. Several searches run side by side.
"""

from dataclasses import dataclass

import numpy as np

from causal_core.drawing.geometry import Array, cross, overlap, passes_through
from causal_core.ordering import topological_order

GRID = 20
_CANDIDATES, _MAX_SEARCHES, _SWEEPS, _WORK = 18, 8, 26, 2_600
_CLEARANCE = 11 + 11j
# Costs, in units of 100 points of arrow.
_OVERLAP, _BACKWARDS, _BEHIND_BOX, _CROSSING = 14, 16, 5.5, 2.2
_LEVEL, _ALIGNED, _MOVING = 0.9, 0.3, 1


@dataclass(frozen=True)
class Problem:
    """Arrows run towards larger y. Each array has an entry for each box."""

    halves: Array
    slots: Array
    """The halves with the space that each box keeps free around it."""
    wires: tuple[tuple[int, int, bool], ...]
    """The two ends, and whether it is an arrow that must run downwards."""
    room: complex
    """Half the room, which lies around the origin."""
    step: float
    """How much lower than its tail an arrow's head must be."""
    wishes: Array
    pulls: Array
    """The cost of each 100 points from the wish: 0 for no wish, infinite for a fixed box."""

    @property
    def successors(self) -> list[list[int]]:
        successors: list[list[int]] = [[] for _ in self.halves]
        for source, target, ranked in self.wires:
            successors[source] += [target] * ranked
        return successors


def depths(successors: list[list[int]]) -> tuple[Array, Array]:
    """For each box, the arrows in the longest chain above it and below it."""
    order = topological_order(successors)
    above, below = np.zeros((2, len(successors)))
    for box in order:
        above[successors[box]] = np.maximum(above[successors[box]], above[box] + 1)
    for box in reversed(order):
        below[box] = max((below[child] + 1 for child in successors[box]), default=0)
    return above, below


def search(problem: Problem) -> Array:
    random = np.random.default_rng(0)
    boxes = [_Box(problem, int(box)) for box in np.flatnonzero(np.isfinite(problem.pulls))]
    work = len(problem.wires) * (len(problem.wires) + len(problem.halves))
    searches = int(np.clip(_WORK * 2 // (work + 1), 1, _MAX_SEARCHES))
    places = _start(problem, searches, random)
    rows = np.arange(searches)
    heat = np.geomspace(2.2, 0.04, _SWEEPS if work < 4 * _WORK else _SWEEPS // 2)
    for sweep, temperature in enumerate([*heat, 0, 0]):
        # At first boxes may slip through each other, or two could never change sides.
        firmness = min(1, 0.12 + (1.6 * sweep / len(heat)) ** 2)
        for box in boxes:
            tries = box.candidates(places, random)
            luck = temperature * random.gumbel(size=tries.shape)
            best = (box.cost(tries, places, firmness) - luck).argmin(axis=1)
            places[:, box.number] = tries[rows, best]
    totals = sum(box.cost(places[:, [box.number]], places, 1) for box in boxes)
    found: Array = places[np.argmin(totals)]
    return found


def separate(problem: Problem, places: Array, gap: complex) -> Array:
    """Pushes boxes down until none overlaps and all arrows but the fixed boxes' run downwards."""
    places, fixed, successors = places.copy(), np.isinf(problem.pulls), problem.successors
    order = topological_order(successors)
    settled: list[int] = []
    for box in sorted(order, key=lambda box: not fixed[box]):
        reach = problem.halves[settled] + problem.halves[box] + gap
        while (overlap(places[settled] - places[box], reach) > 0).any():
            places[box] += GRID * 1j
        settled.append(box)
        for child in successors[box]:
            if not fixed[box] and not fixed[child]:
                lowest = max(places[child].imag, places[box].imag + GRID)
                places[child] = complex(places[child].real, lowest)
    return places


def _start(problem: Problem, searches: int, random: np.random.Generator) -> Array:
    above, below = depths(problem.successors)
    share = (above - below) / max(1, (above + below).max())
    height = min(problem.room.imag - problem.halves.imag.mean(), 55 * (above + below).max())
    across = random.uniform(-0.7, 0.7, (searches, len(share))) * problem.room.real
    spread = _snapped(across + 1j * share * height)
    return np.where(problem.pulls > 0, problem.wishes, spread)


def _snapped(places: Array) -> Array:
    return np.round(places / GRID) * GRID


class _Box:
    """What it costs to put one box somewhere, while the others stay."""

    def __init__(self, problem: Problem, number: int) -> None:
        self.problem, self.number = problem, number
        halves, wires = problem.halves, problem.wires
        own = [wire for wire in wires if number in wire[:2]]
        self.neighbours = np.array([a + b - number for a, b, _ in own], dtype=int)
        self.signs = np.array([ranked * (1 if a == number else -1) for a, _, ranked in own])
        self.rows_apart = halves[self.neighbours].imag + halves[number].imag + 24
        far = np.array([wire[:2] for wire in wires if number not in wire[:2]], dtype=int)
        self.tails, self.heads = far.reshape(-1, 2).T
        self.others = np.flatnonzero((np.arange(len(halves)) != number) & (halves != 0))
        self.reach = problem.slots[self.others] + problem.slots[number]
        self.in_the_way = self.neighbours[:, None] != self.others
        play = problem.room - halves[number]
        self.limit = np.maximum([play.real, play.imag], 0) // GRID * GRID

    def candidates(self, places: Array, random: np.random.Generator) -> Array:
        here, shape = places[:, [self.number]], (len(places), _CANDIDATES)
        wide, high = self.limit
        x, y = here.real + random.normal(0, 45, shape), here.imag + random.normal(0, 35, shape)
        x[:, ::2] = random.uniform(-wide, wide, x[:, ::2].shape)
        y[:, ::4] = random.uniform(-high, high, y[:, ::4].shape)
        tries = _snapped(x.clip(-wide, wide) + 1j * y.clip(-high, high))
        tries[:, 0] = here[:, 0]
        if self.problem.pulls[self.number]:
            tries[:, 1] = self.problem.wishes[self.number]
        return tries

    def cost(self, tries: Array, places: Array, firmness: float) -> Array:
        problem, here = self.problem, tries[:, :, None]
        others, ends = places[:, None, self.others], places[:, None, self.neighbours]
        tails, heads = places[:, None, self.tails], places[:, None, self.heads]

        depth = overlap(others - here, self.reach)
        cost: Array = firmness * _OVERLAP * ((depth > 0) * (0.6 + depth / 40)).sum(axis=2)
        cost -= _ALIGNED * (others.imag == here.imag).any(axis=2)

        arms = ends - here
        lengths, drops = np.abs(arms) / 100, arms.imag * self.signs
        slope = _BACKWARDS * (drops < problem.step) * (1 + (problem.step - drops) / 60)
        slope += _LEVEL * (drops < self.rows_apart)
        each = lengths * (0.6 + 0.1 * lengths) + slope * (self.signs != 0)
        cost += (each - _ALIGNED * (arms.real == 0)).sum(axis=2)

        hidden = passes_through(tails, heads, here, problem.halves[self.number] + _CLEARANCE)
        start, end = here[..., None], ends[..., None]
        boxes = others[:, :, None], problem.halves[self.others] + _CLEARANCE
        behind = passes_through(start, end, *boxes) & self.in_the_way
        cost += _BEHIND_BOX * (hidden.sum(axis=2) + behind.sum(axis=(2, 3)))
        cost += _CROSSING * cross(start, end, tails[:, :, None], heads[:, :, None]).sum(axis=(2, 3))

        away = np.abs(tries - problem.wishes[self.number])
        cost += problem.pulls[self.number] * (away / 100 + _MOVING * (away > 0))
        return cost + np.abs(tries) / 900

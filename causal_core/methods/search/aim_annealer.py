"""One annealing run on the loss and an aim's other terms."""

from collections.abc import Callable
from itertools import accumulate
from math import sqrt
from operator import mul
from typing import NamedTuple

import numpy as np

from causal_core.methods.problem import Ints, Problem, in_topological_order
from causal_core.methods.search import aim_kernel as loops
from causal_core.methods.search.aim_kernel import SHIFT, Tallies, Terms
from causal_core.methods.search.annealer import COLD, EXPONENTIAL, WORK_A_CALL, Annealer, Schedule
from causal_core.methods.search.annealing_kernel import (
    CLASHES,
    ENERGY,
    FORBIDDING,
    LOWEST,
    ONE,
    RANDOM,
    State,
)

_SOFT_STAGES = 9


class Sided(NamedTuple):
    """Each unit's cluster and side. A cluster takes the side of its first unit."""

    labels: Ints
    sides: Ints


class AimAnnealer:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._plain = problem, Annealer(problem)
        self.network = self._plain.network
        self._arrays: dict[int, tuple[State, Tallies]] = {}

    def run(
        self,
        terms: Terms,
        start: Sided,
        k: int,
        stages: Ints,
        *,
        work: int,
        seed: int,
        tick: Callable[[int], object],
    ) -> Sided | None:
        """The best k clusters met that break no rule, if any. `tick` is told of the work."""
        state, tallies = self.loaded(terms, start, k, seed)
        lowest = np.full((2, len(start.labels)), -1, dtype=np.int64)
        share, network = work // len(stages) + 1, self.network
        calls = -(-share // WORK_A_CALL)
        for some in np.repeat(stages, calls, axis=0)[:, None] if work > WORK_A_CALL else [stages]:
            loops.anneal_terms(
                network, state, terms, tallies, some, EXPONENTIAL, share // calls, lowest
            )
            tick(len(some) * (share // calls + state.links.size // 2))
        return None if lowest[0, 0] < 0 else Sided(lowest[0], lowest[1])

    def loaded(self, terms: Terms, start: Sided, k: int, seed: int) -> tuple[State, Tallies]:
        if k not in self._arrays:
            sums = np.zeros((k, loops.COLUMNS), dtype=np.int64)
            pull = np.zeros((k, len(start.labels)), dtype=np.int32)
            self._arrays = {k: (self._plain.state(start.labels, k, 0), Tallies(sums, pull))}
        state, tallies = self._arrays[k]
        state.labels[:] = in_topological_order(start.labels, self.problem.unit_edges)
        state.totals[[RANDOM, ENERGY, LOWEST]] = seed, 0, 1 << 62
        loops.load(self.network, state, terms, tallies, start.sides)
        return state, tallies

    def clashes(self, terms: Terms, found: Sided, k: int) -> int:
        return int(self.loaded(terms, found, k, 0)[0].totals[CLASHES])

    def energy(self, terms: Terms, found: Sided) -> int:
        """What the kernel minimises, worked out afresh."""
        problem, (labels, sides) = self.problem, found
        tails, heads = labels[problem.unit_edges].T
        is_below = np.bincount(heads[tails != heads], minlength=labels.max() + 1)[labels] > 0
        total = problem.loss(labels) * ONE + int(terms.traits[is_below, loops.SOURCE].sum())
        total += int(terms.traits[np.arange(len(labels)), loops.PRICE + sides].sum())
        bonds = np.zeros(labels.max() + 1, dtype=np.int64)
        np.add.at(bonds, labels, terms.affinity.sum(axis=1, where=labels[:, None] == labels))
        sizes = np.bincount(labels[problem.unit_of])
        return total - int((bonds * terms.reward[sizes] >> SHIFT).sum())


def idle_terms(problem: Problem) -> Terms:
    """With no rule and nothing to weigh, so that only the loss counts."""
    units = problem.unit_count
    return Terms(
        affinity=np.zeros((units, units), dtype=np.int32),
        reward=np.zeros(len(problem.names) + 1, dtype=np.int64),
        traits=np.zeros((units, loops.TRAITS), dtype=np.int64),
        broken=np.zeros((0, loops.SIDES, loops.SIDES), dtype=np.int64),
    )


def unit_stake(terms: Terms) -> float:
    """About how many added edges the terms make of one misplaced unit."""
    others = terms.affinity.copy()
    np.fill_diagonal(others, 0)
    contrast = int(others.max(axis=1).sum()) / len(others) - int(others.sum()) / others.size
    prices = (
        int(terms.traits[:, : loops.BARRED].max()) + int(terms.traits[:, loops.SOURCE].max()) / 4
    )
    return (contrast * int(terms.reward[1]) / (1 << SHIFT) + prices) / ONE


def stages_of(schedule: Schedule, firmness: float) -> Ints:
    """As `Schedule.stages` but fewer, as a table, and by roots, which all machines round alike.

    `firmness` is what a clash costs at least, in added edges, just before it is forbidden.
    """
    warm, softness, tolerance = schedule.warm, schedule.softness, schedule.tolerance
    heats, strictness = _steps(schedule.hot, warm), _steps(1 / (tolerance or 1), 16)
    softs = _steps(softness, min(softness, 0.3)) if softness else [0.0] * _SOFT_STAGES
    rows = []
    for number, heat in enumerate(heats):
        penalty = ONE * max(
            heat * strictness[number], firmness * ((number + 1) / _SOFT_STAGES) ** 2
        )
        penalty = min(penalty, FORBIDDING) if tolerance else FORBIDDING
        rows.append((heat * ONE, softs[number] * 256, penalty, 0))
    cooling = _steps(warm, min(warm, COLD))
    rows += [(cooling[number] * ONE, 0, FORBIDDING, 1) for number in (0, 3, -1)]
    return np.rint(rows).astype(np.int64)


def _steps(start: float, end: float) -> list[float]:
    """_SOFT_STAGES values from `start` to `end`, in equal ratios."""
    ratio = sqrt(sqrt(sqrt(end / start)))
    return list(accumulate([ratio] * (_SOFT_STAGES - 1), mul, initial=start))

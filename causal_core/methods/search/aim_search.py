"""Many annealing runs on an aim's terms, the later ones starting from the best so far."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

from causal_core.methods.problem import (
    Ints,
    Problem,
    cluster_count,
    merge_next,
    random_slices,
    reordered,
    split_any,
)
from causal_core.methods.search.aim_annealer import (
    AimAnnealer,
    Sided,
    idle_terms,
    stages_of,
    unit_stake,
)
from causal_core.methods.search.aim_kernel import FINAL, Terms
from causal_core.methods.search.annealer import Schedule
from causal_core.methods.search.best import Budget
from causal_core.methods.search.refinement import any_schedule, reheating, spread
from causal_core.progress import Progress

_SKETCHES, _SKETCH_SHARE, _FRESH_SHARE = 3, 0.1, 0.6
_MAX_RUNS = 60
_WORK_A_UNIT = 6_000
_POOL = 6
_ATTEMPTS = 6


@dataclass(frozen=True)
class _Found:
    energy: int
    sided: Sided
    schedule: Schedule


class AimSearch:
    """Its methods share one budget: a third of the work of `best`, and less on small graphs."""

    def __init__(
        self, problem: Problem, progress: Progress, text: str, *, seed: int = 0, effort: int = 1
    ) -> None:
        self.problem, self.progress, self.text = problem, progress, text
        self.rng, self.annealer = random.Random(seed), AimAnnealer(problem)
        work = Budget.of(problem).annealing // 3 * min(problem.unit_count, 32) // 32
        self.work, self.spent = effort * max(work, 1_000_000), 0

    def fewer(self, rules: Terms, start: Sided, goal: int) -> Sided:
        """One cluster fewer at a time, down to `goal` if it can."""
        # So hot that the loss hardly matters, and only the clashes are annealed away.
        heat = 4.0 * len(self.problem.names)
        stages = stages_of(Schedule(hot=heat, warm=heat, softness=0.0, tolerance=0.7), 0.0)
        stages = stages[stages[:, FINAL] == 0]
        stages[:, FINAL] = 1
        failures, self.work = 0, max(self.work, 10_000_000)
        while failures < _ATTEMPTS and self.spent < self.work:
            if (k := cluster_count(start.labels)) <= goal:
                break
            merged = self._merged(rules, start, k - 1)
            work = 2_000 * (self.problem.unit_count + 20) << failures
            found = self._run(rules, merged, k - 1, stages, work)
            start, failures = (start, failures + 1) if found is None else (found, 0)
        return start

    def sketch(self, start: Sided) -> Ints:
        """A quick search for the fewest added edges."""
        problem, k = self.problem, cluster_count(start.labels)
        terms, found = idle_terms(problem), [start]
        work = int(self.work * _SKETCH_SHARE / _SKETCHES)
        for _ in range(_SKETCHES):
            stages = stages_of(any_schedule(problem, k, self.rng), 0.0)
            found.append(self._run(terms, start, k, stages, work) or start)
        return min((each.labels for each in found), key=problem.loss)

    def refine(
        self, terms: Terms, starts: Sequence[Sided], hints: Sequence[Ints], sides: Sequence[Ints]
    ) -> Sided:
        """`starts` obey the rules. `hints` need not, and are tried with some of `sides`."""
        problem, rng = self.problem, self.rng
        k, stake = cluster_count(starts[0].labels), unit_stake(terms)
        pool: list[_Found] = []
        for start in starts:
            pool = self._pooled(pool, terms, start, self._schedule(k, stake))
        length = min(self.work // 8, max(self.work // _MAX_RUNS, _WORK_A_UNIT * problem.unit_count))
        firmness = 2 * (stake + len(problem.names))
        waiting = [*hints, *hints]
        while self.spent < self.work:
            share, schedule, work = self.spent / self.work, self._schedule(k, stake), length // 2
            may_clash = schedule.tolerance > 0 or not problem.constrained
            if waiting:
                start = Sided(waiting.pop(), rng.choice(sides))
                schedule = reheating(replace(schedule, tolerance=1.0), rng)
            elif share < _FRESH_SHARE:
                start, work = rng.choice(starts), length
                if may_clash and rng.random() < 0.25:
                    start = Sided(random_slices(problem, k, rng), rng.choice(sides))
            else:
                # Ever fewer of the pool's members get another try.
                parent = rng.choice(pool[: 1 + int(2 * _POOL * (1 - share) * (1 - share))])
                start, inherited = parent.sided, rng.choice([parent.schedule, schedule])
                schedule = reheating(replace(inherited, tolerance=schedule.tolerance), rng)
                if k > 2 and may_clash and rng.random() < 0.7:
                    merged = self._merged(terms, start, k)
                    start = merged._replace(labels=split_any(merged.labels, rng))
            if found := self._run(terms, start, k, stages_of(schedule, firmness), work):
                pool = self._pooled(pool, terms, found, schedule)
            if schedule.tolerance:
                # Rules should bend on the way, yet hold at the end of most runs.
                firmness *= 0.85 if found else 1.7
        return pool[0].sided

    def _merged(self, terms: Terms, start: Sided, k: int) -> Sided:
        """With two clusters joined: of a few random pairs, the one that breaks the fewest rules."""
        tries = range(3 if self.problem.constrained else 1)
        labels = reordered(self.problem, start.labels, self.rng)
        options = [start._replace(labels=merge_next(labels, self.rng)) for _ in tries]
        return min(options, key=lambda option: self.annealer.clashes(terms, option, k))

    def _pooled(
        self, pool: list[_Found], terms: Terms, sided: Sided, schedule: Schedule
    ) -> list[_Found]:
        found = _Found(self.annealer.energy(terms, sided), sided, schedule)
        pool = [found, *(other for other in pool if other.energy != found.energy)]
        return sorted(pool, key=lambda member: member.energy)[:_POOL]

    def _schedule(self, k: int, stake: float) -> Schedule:
        """Hotter than for the loss alone, by as much as the terms raise the stakes."""
        schedule = any_schedule(self.problem, k, self.rng)
        extra = 0.3 * stake * spread(self.rng, 0.2, 1)
        return replace(schedule, hot=schedule.hot + extra, warm=schedule.warm + extra / 4)

    def _run(self, terms: Terms, start: Sided, k: int, stages: Ints, work: int) -> Sided | None:
        seed = self.rng.getrandbits(62)
        return self.annealer.run(terms, start, k, stages, work=work, seed=seed, tick=self._tick)

    def _tick(self, done: int) -> None:
        self.spent += done
        self.progress(min(self.spent / self.work, 1.0), self.text)

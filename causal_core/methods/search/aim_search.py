"""Many annealing runs on an aim's terms, the later ones starting from the best so far."""

import random
from dataclasses import dataclass, replace

import numpy as np

from causal_core.methods.problem import (
    Ints,
    Problem,
    cluster_count,
    merge_any,
    random_slices,
    split_any,
)
from causal_core.methods.search.aim_annealer import AimAnnealer, Sided, stages_of
from causal_core.methods.search.aim_kernel import BARRED, FINAL, SHIFT, SOURCE, Terms
from causal_core.methods.search.annealer import Schedule
from causal_core.methods.search.annealing_kernel import ONE
from causal_core.methods.search.best import Budget
from causal_core.methods.search.refinement import any_schedule, reheating, spread
from causal_core.progress import Progress
from causal_core.wording import count

P = dict(
    div=3, sketch=0.1, fresh=0.4, runs=60, wau=6000, pool=6, heat=0.3, firm=2, tol=0.8, shake=0.7
)
_ATTEMPTS = 6


@dataclass(frozen=True)
class _Found:
    energy: int
    sided: Sided
    schedule: Schedule


class AimSearch:
    def __init__(self, problem: Problem, *, seed: int = 0, effort: int = 1) -> None:
        self.problem, self.rng, self.annealer = problem, random.Random(seed), AimAnnealer(problem)
        units = problem.unit_count
        self.work = effort * max(
            Budget.of(problem).annealing // P["div"] * min(units, 32) // 32, 1_000_000
        )
        self.spent = 0

    def _run(self, terms, start, k, stages, work, tell) -> Sided | None:
        def tick(done: int) -> None:
            self.spent += done
            tell(min(self.spent / self.work, 1.0))

        seed = self.rng.getrandbits(62)
        return self.annealer.run(terms, start, k, stages, work=work, seed=seed, tick=tick)

    def fewer(self, rules: Terms, start: Sided, goal: int, progress: Progress) -> Sided:
        """One cluster fewer at a time, down to `goal` if it can."""
        # So hot that the loss hardly matters, and only the clashes are annealed away.
        heat = 4.0 * len(self.problem.names)
        stages = stages_of(Schedule(hot=heat, warm=heat, softness=0.0, tolerance=0.7), 0.0)[:10]
        stages[:, FINAL] = 1
        failures = 0
        while (
            (k := cluster_count(start.labels)) > goal
            and failures < _ATTEMPTS
            and self.spent < self.work
        ):
            text = f"Looking for fewer than {count(k, 'cluster')}"
            merged = start._replace(labels=merge_any(self.problem, start.labels, self.rng))
            work = 2_000 * (self.problem.unit_count + 20) << failures
            found = self._run(
                rules, merged, k - 1, stages, work, lambda share: progress(share, text)
            )
            start, failures = (start, failures + 1) if found is None else (found, 0)
        return start

    def sketch(self, rules: Terms, start: Sided, tell) -> Ints:
        """A quick search for the fewest added edges."""
        k, found = cluster_count(start.labels), [start]
        for _ in range(3):
            stages = stages_of(any_schedule(self.problem, k, self.rng), 0.0)
            found.append(
                self._run(rules, start, k, stages, int(self.work * P["sketch"] / 3), tell) or start
            )
        return min((each.labels for each in found), key=self.problem.loss)

    def refine(self, terms, starts, hints, proofs, tell) -> Sided:
        problem, rng = self.problem, self.rng
        k = cluster_count(starts[0].labels)
        pull = _pull(terms)
        pool = sorted(
            (_Found(self.annealer.energy(terms, s), s, self._schedule(k, pull)) for s in starts),
            key=lambda m: m.energy,
        )
        length = min(self.work // 8, max(self.work // P["runs"], P["wau"] * problem.unit_count))
        hints = [h for h in hints for _ in range(2)]
        while self.spent < self.work:
            share = self.spent / self.work
            schedule = self._schedule(k, pull)
            steps = length // 2
            if hints:
                start = Sided(hints.pop(), rng.choice(proofs))
                schedule = reheating(replace(schedule, tolerance=1.0), rng)
            elif share < P["fresh"]:
                steps = length
                start = (
                    Sided(random_slices(problem, k, rng), rng.choice(proofs))
                    if (schedule.tolerance and rng.random() < 0.5) or not problem.constrained
                    else rng.choice(starts)
                )
            else:
                parent = rng.choice(pool[: 1 + int(2 * P["pool"] * (1 - share) * (1 - share))])
                inherited = parent.schedule if rng.random() < 0.5 else schedule
                start = parent.sided
                schedule = reheating(replace(inherited, tolerance=schedule.tolerance), rng)
                if (
                    k > 2
                    and rng.random() < P["shake"]
                    and (schedule.tolerance or not problem.constrained)
                ):
                    start = start._replace(
                        labels=split_any(merge_any(problem, start.labels, rng), rng)
                    )
            result = self._run(terms, start, k, stages_of(schedule, P["firm"] * pull), steps, tell)
            if result is not None:
                found = _Found(self.annealer.energy(terms, result), result, schedule)
                pool = [found, *(other for other in pool if other.energy != found.energy)]
                pool = sorted(pool, key=lambda member: member.energy)[: P["pool"]]
        self.energy = pool[0].energy
        return pool[0].sided

    def _schedule(self, k: int, pull: float) -> Schedule:
        schedule = any_schedule(self.problem, k, self.rng)
        extra = P["heat"] * pull * spread(self.rng, 0.2, 1)
        tolerance = (
            spread(self.rng, 0.3, 2)
            if self.problem.constrained and self.rng.random() < P["tol"]
            else 0.0
        )
        return replace(
            schedule, hot=schedule.hot + extra, warm=schedule.warm + extra / 4, tolerance=tolerance
        )


def _pull(terms: Terms) -> float:
    """About how many added edges the terms make of one misplaced unit."""
    affinity = terms.affinity
    others = np.where(np.eye(len(affinity), dtype=bool), 0, affinity)
    contrast = int(others.max(axis=1).sum()) / len(affinity) - int(others.sum()) / affinity.size
    return (
        contrast * int(terms.reward[1]) / (1 << SHIFT)
        + int(terms.traits[:, :BARRED].max())
        + int(terms.traits[:, SOURCE].max()) / 4
    ) / ONE

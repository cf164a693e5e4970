"""Improving a summary by many annealing runs, the later ones starting from the best so far."""

import random
from dataclasses import dataclass, replace

from causal_core.methods.annealer import Annealer, Schedule
from causal_core.methods.arrays import Ints
from causal_core.methods.problem import Problem
from causal_core.methods.reshaping import merge_any, random_slices, split_any, split_to
from causal_core.progress import Progress
from causal_core.wording import count

_FRESH_SHARE = 0.4
_POOL = 8


@dataclass(frozen=True)
class _Found:
    loss: int
    labels: Ints
    schedule: Schedule


def refine(
    problem: Problem, start: Ints, k: int, *, seed: int, work: int, progress: Progress
) -> Ints:
    """The k clusters of lowest loss found: `start` itself unless something beats it."""
    rng, annealer = random.Random(seed), Annealer(problem)
    pool = [_Found(problem.loss(start), start, _any_schedule(problem, k, rng))]
    spent = 0

    def tick(done: int) -> None:
        nonlocal spent
        spent += done
        progress(min(spent / work, 1.0), f"Refining: {count(pool[0].loss, 'added edge')}")

    length = min(work // 6, max(work // RUNS, SWEEP * problem.unit_count))
    while spent < work and pool[0].loss > 0:
        share = spent / work
        schedule = _any_schedule(problem, k, rng)
        if share < _FRESH_SHARE and spent:
            labels, steps = random_slices(problem, k, rng), length
            if problem.constrained and not schedule.tolerance:
                labels = start
        else:
            # Ever fewer of the pool's members get another try.
            parent = rng.choice(pool[: 1 + int(_POOL * (1 - share) ** 2 * 2)])
            labels, steps = parent.labels, length // DIV
            schedule = _reheating(parent.schedule if rng.random() < 0.5 else schedule, rng)
            if k > 2 and rng.random() < KICK and (schedule.tolerance or not problem.constrained):
                labels = split_any(merge_any(problem, labels, rng), rng)
        result = annealer.run(labels, k, schedule, work=steps, seed=rng.getrandbits(62), tick=tick)
        if result is not None:
            result = split_to(result, k)
            found = _Found(problem.loss(result), result, schedule)
            pool = [found, *(other for other in pool if other.loss != found.loss)]
            pool = sorted(pool, key=lambda member: member.loss)[:_POOL]
    return pool[0].labels if pool[0].loss < problem.loss(start) else start


RUNS, SWEEP, DIV, KICK = 100, 30000, 2, 0.5


def _spread(rng: random.Random, low: float, high: float) -> float:
    """A draw that favours low values, by arithmetic that every machine rounds alike."""
    draw = rng.random()
    return low + (high - low) * draw * draw


def _any_schedule(problem: Problem, k: int, rng: random.Random) -> Schedule:
    """Which heat and softness suit a graph is hard to foresee, so each run draws its own."""
    size = len(problem.names) / k
    links = 2 * problem.graph.edge_count / k**2
    warm = size * _spread(rng, 0.25, 1.0) * (1 + min(size, 100) / 100)
    return Schedule(
        hot=warm * _spread(rng, 1.2, 6),
        warm=warm,
        softness=max(links, 0.3) * _spread(rng, 0.3, 3),
        tolerance=_spread(rng, 0.3, 2) if problem.constrained and rng.random() < 0.7 else 0.0,
    )


def _reheating(schedule: Schedule, rng: random.Random) -> Schedule:
    """Milder than a fresh run, so that the summary's outline survives."""
    warm = schedule.warm * rng.uniform(0.7, 1.3)
    softness = 0.0 if rng.random() < 0.25 else max(schedule.softness, 0.3) * rng.uniform(0.3, 1.5)
    return replace(schedule, hot=warm * _spread(rng, 1, 2.5), warm=warm, softness=softness)

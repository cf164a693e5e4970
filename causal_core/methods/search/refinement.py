"""Improving a summary by many annealing runs, the later ones starting from the best so far."""

import random
from dataclasses import dataclass, replace
from math import inf

from causal_core.methods.problem import Ints, Problem, merge_any, random_slices, split_any, split_to
from causal_core.methods.search.annealer import Annealer, Schedule
from causal_core.progress import Progress
from causal_core.wording import count

_TRIAL_SHARE, _FRESH_SHARE = 0.15, 0.4
_MAX_RUNS = 100
_WORK_A_UNIT = 30_000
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
    pool = [_Found(problem.loss(start), start, any_schedule(problem, k, rng))]
    spent = 0

    def tick(done: int) -> None:
        nonlocal spent
        spent += done
        progress(min(spent / work, 1.0), f"Refining: {count(pool[0].loss, 'added edge')}")

    length = min(work // 6, max(work // _MAX_RUNS, _WORK_A_UNIT * problem.unit_count))
    best_fresh = inf
    while spent < work and pool[0].loss > 0:
        share = spent / work
        # With many small clusters, a fresh start cannot catch up with the greedy one.
        promising = share < _TRIAL_SHARE or best_fresh <= 1.05 * pool[0].loss
        schedule = any_schedule(problem, k, rng)
        may_clash = schedule.tolerance > 0 or not problem.constrained
        if fresh := 0 < share < _FRESH_SHARE and promising:
            labels = random_slices(problem, k, rng) if may_clash else start
        else:
            # Ever fewer of the pool's members get another try.
            parent = rng.choice(pool[: 1 + int(2 * _POOL * (1 - share) * (1 - share))])
            inherited = parent.schedule if rng.random() < 0.5 else schedule
            labels = parent.labels
            schedule = reheating(replace(inherited, tolerance=schedule.tolerance), rng)
            if k > 2 and rng.random() < 0.5 and may_clash:
                labels = split_any(merge_any(problem, labels, rng), rng)
        steps = length if fresh else length // 2
        result = annealer.run(labels, k, schedule, work=steps, seed=rng.getrandbits(62), tick=tick)
        if result is not None:
            result = split_to(result, k)
            found = _Found(problem.loss(result), result, schedule)
            best_fresh = min(best_fresh, found.loss) if fresh else best_fresh
            pool = [found, *(other for other in pool if other.loss != found.loss)]
            pool = sorted(pool, key=lambda member: member.loss)[:_POOL]
    return pool[0].labels if pool[0].loss < problem.loss(start) else start


def spread(rng: random.Random, low: float, high: float) -> float:
    """A draw that favours low values, by arithmetic that every machine rounds alike."""
    draw = rng.random()
    return low + (high - low) * draw * draw


def any_schedule(problem: Problem, k: int, rng: random.Random) -> Schedule:
    """Which heat and softness suit a graph is hard to foresee, so each run draws its own."""
    size = len(problem.names) / k
    links = 2 * problem.graph.edge_count / k**2
    warm = size * spread(rng, 0.25, 1.0) * (1 + min(size, 100) / 100)
    return Schedule(
        hot=warm * spread(rng, 1.2, 6),
        warm=warm,
        softness=max(links, 0.3) * spread(rng, 0.3, 3),
        tolerance=spread(rng, 0.3, 2) if problem.constrained and rng.random() < 0.7 else 0.0,
    )


def reheating(schedule: Schedule, rng: random.Random) -> Schedule:
    """Milder than a fresh run, so that the summary's outline survives."""
    warm = schedule.warm * rng.uniform(0.7, 1.3)
    softness = 0.0 if rng.random() < 0.25 else max(schedule.softness, 0.3) * rng.uniform(0.3, 1.5)
    return replace(schedule, hot=warm * spread(rng, 1, 2.5), warm=warm, softness=softness)

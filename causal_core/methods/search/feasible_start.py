"""Searching on for k clusters where greedy merging is stuck."""

import random

from causal_core.methods.feasibility import pack, strangers
from causal_core.methods.problem import (
    Ints,
    Problem,
    cluster_count,
    merge_any,
    renumbered,
    split_to,
)
from causal_core.methods.search.annealer import Annealer, Schedule
from causal_core.methods.search.branch_and_bound import Prover
from causal_core.methods.search.branch_and_bound_kernel import MAX_UNITS
from causal_core.progress import Progress
from causal_core.wording import count

_ATTEMPTS = 4


def reach(
    problem: Problem, k: int, stuck: Ints, *, work: int, proof_work: int, progress: Progress
) -> tuple[Ints, bool]:
    """k clusters, or else the fewest found and whether k is proven impossible.

    It goes down one cluster at a time by a route that does not depend on k, so asking for the
    number that it ended at succeeds.
    """
    progress(0.0, "Looking for fewer clusters")
    needed = len(strangers(problem))
    goal = max(k, needed)
    labels = min(pack(problem, goal), stuck, key=cluster_count)
    if problem.unit_count <= MAX_UNITS:
        prover = Prover(problem, proof_work, progress)
        while (found := cluster_count(labels)) > goal:
            if (fewer := prover.any_summary(found - 1)) is None:
                needed = found if prover.complete else needed
                break
            labels = fewer
    if cluster_count(labels) > max(k, needed):
        labels = _anneal_down(problem, labels, max(k, needed), work, progress)
    return split_to(labels, k), needed > k


def _anneal_down(problem: Problem, labels: Ints, goal: int, work: int, progress: Progress) -> Ints:
    annealer, rng = Annealer(problem), random.Random(0)
    # So hot that the loss hardly matters, and only the clashes are annealed away.
    heat = 4.0 * len(problem.names)
    schedule = Schedule(hot=heat, warm=heat, softness=0.0, tolerance=0.4)
    spent = failures = 0

    def tick(done: int) -> None:
        nonlocal spent
        spent += done
        progress(min(spent / work, 1.0), f"Looking for fewer than {count(found, 'cluster')}")

    while (found := cluster_count(labels)) > goal and spent < work and failures < _ATTEMPTS:
        start, length = merge_any(problem, labels, rng), work // 32 << failures
        seed = rng.getrandbits(62)
        fewer = annealer.run(start, found - 1, schedule, work=length, seed=seed, tick=tick)
        labels, failures = (labels, failures + 1) if fewer is None else (renumbered(fewer), 0)
    return labels

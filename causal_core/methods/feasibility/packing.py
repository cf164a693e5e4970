"""Few clusters that obey the constraints, found quickly and whatever the loss."""

import random

import numpy as np

from causal_core.methods.problem import (
    Ints,
    Problem,
    groups_of,
    masks_of,
    random_order,
    successors_of,
)

_PATIENCE = 24


def pack(problem: Problem, goal: int, *, share: float = 1.0) -> Ints:
    """The fewest clusters found, stopping at `goal` or fewer.

    Each pass takes the last one's clusters from the other end and puts every unit in the first
    cluster that can have it, which never needs more of them. The passes are always the same, so
    whatever a smaller `share` of the work reaches, the whole of it reaches too.
    """
    units = problem.unit_count
    if not problem.constrained:
        return np.zeros(units, dtype=np.int64)
    conflicts, rng = masks_of(problem.unit_conflicts), random.Random(0)
    best = labels = np.arange(units, dtype=np.int64)
    work, passes, stale = share * min(400_000 + 5_000 * units, 8_000_000), 0, 0
    while work > 0 and best.max() >= goal:
        backwards = passes % 2 == 1
        if stale > _PATIENCE:
            labels, stale = np.arange(units, dtype=np.int64), 0
        edges = problem.unit_edges[:, ::-1] if backwards else problem.unit_edges
        groups = groups_of(labels)
        mirror = len(groups) < units and rng.random() < 0.5
        clusters = (
            reversed(range(len(groups)))
            if mirror
            else random_order(successors_of(labels, edges), rng)
        )
        order = [
            unit
            for cluster in clusters
            for unit in (groups[cluster][::-1] if backwards else groups[cluster])
        ]
        before = problem.unit_children if backwards else problem.unit_parents
        labels, tries = _first_fit(order, before, conflicts)
        stale = 0 if labels.max() + 1 < len(groups) else stale + 1
        best = labels if labels.max() < best.max() else best
        work -= 1_000 + tries + 16 * units + 2 * len(edges)
        passes += 1
    return best


def _first_fit(order: list[int], before: list[list[int]], conflicts: list[int]) -> tuple[Ints, int]:
    labels, members, tries = [0] * len(order), [0] * (len(order) + 1), 0
    for unit in order:
        cluster = first = max([labels[other] for other in before[unit]], default=0)
        avoided = conflicts[unit]
        while members[cluster] & avoided:
            cluster += 1
        labels[unit] = cluster
        members[cluster] |= 1 << unit
        tries += cluster - first
    return np.array(labels, dtype=np.int64), tries

"""Changes to whole clusters that keep a summary acyclic."""

import heapq
import random

import numpy as np

from causal_core.methods.problem.arrays import Ints, groups_of, labels_of, renumbered, successors_of
from causal_core.methods.problem.encoding import Problem


def split_to(labels: Ints, k: int) -> Ints:
    """Halve the largest cluster until there are k. A split never adds an edge or breaks a rule."""
    heap = [(-len(group), group) for group in groups_of(labels)]
    heapq.heapify(heap)
    while len(heap) < k:
        group = heapq.heappop(heap)[1]
        for half in (group[: len(group) // 2], group[len(group) // 2 :]):
            heapq.heappush(heap, (-len(half), half))
    return labels_of([group for _, group in heap])


def random_order(successors: list[list[int]], rng: random.Random) -> list[int]:
    """A depth-first topological order, which keeps related nodes close."""
    waiting = [0] * len(successors)
    for targets in successors:
        for target in targets:
            waiting[target] += 1
    ready = [node for node, parents in enumerate(waiting) if not parents]
    rng.shuffle(ready)
    order = []
    while ready:
        order.append(ready.pop())
        freed = []
        for target in successors[order[-1]]:
            waiting[target] -= 1
            if not waiting[target]:
                freed.append(target)
        rng.shuffle(freed)
        ready += freed
    return order


def random_slices(problem: Problem, k: int, rng: random.Random) -> Ints:
    """k equal runs of a random topological order. They may break constraints."""
    if rng.random() < 0.5:
        order = random_order(problem.unit_children, rng)
    else:
        order = random_order(problem.unit_parents, rng)[::-1]
    return np.argsort(order) * k // len(order)


def merge_any(problem: Problem, labels: Ints, rng: random.Random) -> Ints:
    """Join two clusters that are next to each other in some order. It may break constraints."""
    return merge_next(reordered(problem, labels, rng), rng)


def reordered(problem: Problem, labels: Ints, rng: random.Random) -> Ints:
    """The same clusters, numbered in a random topological order."""
    labels = renumbered(labels)
    return np.argsort(random_order(successors_of(labels, problem.unit_edges), rng))[labels]


def merge_next(labels: Ints, rng: random.Random) -> Ints:
    """Join a random cluster with the next. The labels must run in topological order."""
    return labels - (labels > rng.randrange(int(labels.max())))


def split_any(labels: Ints, rng: random.Random) -> Ints:
    """Cut a cluster before a random member. Larger clusters are likelier; one unit stays whole."""
    unit = rng.randrange(len(labels))
    cut: Ints = 2 * labels + ((labels == labels[unit]) & (np.arange(len(labels)) >= unit))
    return cut

"""How much each two variables belong together, from 0 to 1."""

import numpy as np

from causal_core.methods.problem import Floats, Ints, Problem
from causal_core.similarity import name_similarity

MAX_NAMED = 1_500
"""Beyond this many variables, names are not compared unasked, for the memory that it takes."""
MAX_SPREAD = 0.2
"""Scores with a larger standard deviation are scaled down, or they would outweigh the loss."""


def group_numbers(problem: Problem) -> Ints:
    """Each variable's group, or -1."""
    numbers = np.full(len(problem.names), -1, dtype=np.int64)
    for number, members in enumerate(problem.graph.groups.values()):
        numbers[problem.variables(members)] = number
    return numbers


def by_groups(problem: Problem) -> Floats:
    group = group_numbers(problem)
    return np.asarray((group[:, None] == group) & (group >= 0), dtype=np.float64)


def by_scores(problem: Problem) -> Floats:
    """The chosen scores, or else those of the names."""
    similarity = problem.rules.similarity
    if similarity is None and len(problem.names) > MAX_NAMED:
        return np.zeros((len(problem.names),) * 2)
    scores = (similarity or name_similarity(problem.graph)).aligned(problem.names)
    np.nan_to_num(scores, copy=False)
    # Rounded, since machines may add in different orders.
    spread = round(float(scores.std(where=~np.eye(len(scores), dtype=np.bool_))), 2)
    return scores * (MAX_SPREAD / spread) if spread > MAX_SPREAD else scores


def by_neighbours(problem: Problem) -> Floats:
    """Half for an edge and a quarter each for common causes and effects, less around hubs.

    People's own groups follow these about as closely as they follow the names.
    """
    size, edges = len(problem.names), problem.edges
    closeness = np.zeros((size, size))
    for members, shared in (edges.T, edges.T[::-1]):
        weight = 0.5 / np.sqrt(np.bincount(members, minlength=size).clip(1))
        by_shared = members[np.argsort(shared, kind="stable")]
        for family in np.split(by_shared, np.cumsum(np.bincount(shared))):
            if len(family) > 1:
                closeness[family[:, None], family] += weight[family, None] * weight[family]
    degree = np.bincount(edges.ravel(), minlength=size)
    for one, other in (edges.T, edges.T[::-1]):
        closeness[one, other] += 0.5 / np.sqrt(degree[one] * degree[other])
    return closeness

"""The thresholds that make a difference, and how far each lets a graph fold."""

from dataclasses import dataclass, replace

import numpy as np

from causal_core.graph import Graph
from causal_core.methods.problem import ROUNDING, Problem
from causal_core.methods.recipe import Recipe
from causal_core.progress import Progress, silent

MAX_STEPS = 25


@dataclass(frozen=True)
class ThresholdStep:
    threshold: float
    k: int
    """The recipe's `smallest_k` at this threshold."""


def threshold_steps(
    graph: Graph, recipe: Recipe, *, progress: Progress = silent
) -> tuple[ThresholdStep, ...]:
    """0, and up to MAX_STEPS rising thresholds among the scores. The recipe's own is ignored."""
    free = replace(recipe.constraints, threshold=None)
    levels = threshold_levels(Problem(graph, free))
    # Low thresholds decide whether a summary is readable, so they lie closest together.
    last = len(levels) - 1
    places = (max(step, last * step * step // MAX_STEPS**2) for step in range(MAX_STEPS + 1))
    levels = [levels[place] for place in places if place <= last]
    steps = []
    for done, level in enumerate(levels):
        progress(done / len(levels), "Trying thresholds")
        tried = replace(recipe, constraints=replace(free, threshold=level or None))
        steps.append(ThresholdStep(level, tried.smallest_k(graph).k))
    return tuple(steps)


def threshold_levels(problem: Problem) -> list[float]:
    """0, and the hundredths just under the scores, as far as keep-together groups allow."""
    scores = np.nan_to_num(problem.rules.scores)
    inside_units = problem.unit_of[:, None] == problem.unit_of
    hundredths = np.floor((scores + ROUNDING / 2) * 100).astype(np.uint8)
    ceiling = int(hundredths[inside_units].min())
    np.fill_diagonal(hundredths, 0)
    return [level / 100 for level in np.unique(hundredths).tolist() if level <= ceiling]

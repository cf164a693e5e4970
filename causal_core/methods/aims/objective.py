"""What Meaning and My question weigh against the added edges."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from causal_core.methods.aims.affinity import by_groups, by_neighbours, by_scores
from causal_core.methods.aims.guard import Guard
from causal_core.methods.aims.sides import HELD, Side
from causal_core.methods.problem import Problem
from causal_core.methods.search import BARRED, ONE, PRICE, SHIFT, SOURCE, Terms, idle_terms

MAX_STEPS = 4_096


@dataclass(frozen=True)
class Weights:
    """Each is per variable, in units of the fewest added edges divided by the variables."""

    groups: float
    """The reward for the share of its cluster that is in its group."""
    scores: float
    """The reward for its mean similarity to its cluster."""
    neighbours: float
    """The reward for its mean closeness in the graph to its cluster."""
    below: float
    """The price of a variable without causes in a cluster with an incoming arrow."""
    kept_below: float
    """The same for a member of a fixed adjustment set, which is what a reader looks at first."""
    adjusted: float
    """The price of a variable that must be adjusted for."""
    stray: float
    """The price of a variable among the mediators that is none."""


MEANING = Weights(groups=6, scores=4, neighbours=5, below=1.3, kept_below=0, adjusted=1, stray=0)
QUESTION = Weights(
    groups=0.4, scores=1, neighbours=1, below=0.8, kept_below=6, adjusted=0, stray=0.6
)


def weights_for(aim: str, *, groups_fit: bool) -> Weights:
    """`groups_fit` says that there are clusters enough to keep all groups unmixed."""
    if aim == "question":
        return QUESTION
    return replace(MEANING, groups=10 * MEANING.groups) if groups_fit else MEANING


def terms_of(guard: Guard, weights: Weights, k: int, fewest: int) -> Terms:
    """`fewest` is about the fewest added edges at this k, which sets the scale."""
    problem, rules = guard.problem, rule_terms(guard)
    size = len(problem.names)
    scale = ONE * max(fewest, size / 4) / size
    traits = np.zeros((size, rules.traits.shape[1]), dtype=np.int64)
    traits[:, SOURCE] = round(scale * weights.below)
    traits[problem.variables(guard.kept), SOURCE] = round(scale * weights.kept_below)
    traits[problem.edges[:, 1], SOURCE] = 0
    traits[:, [PRICE + side for side in HELD]] = round(scale * weights.adjusted)
    traits[:, PRICE + Side.CAUSAL] = round(scale * weights.stray)
    traits[problem.variables(guard.mediators), PRICE + Side.CAUSAL] = 0
    affinity, step = _affinity(problem, weights)
    # A plain mean lets the loss divide a large group freely. Scores are surer where many agree.
    sizes = np.arange(size + 1).clip(1)
    divisors = sizes if problem.graph.groups else (sizes + size / k) / 2
    return Terms(
        affinity=affinity,
        reward=np.rint(scale * step * (1 << SHIFT) / divisors).astype(np.int64),
        traits=problem.summed_by_unit(traits) + rules.traits,
        broken=rules.broken,
    )


def _affinity(problem: Problem, weights: Weights) -> tuple[NDArray[np.int32], float]:
    """Between units and less its mean, as whole steps; and the weight of one step."""
    size = len(problem.names)
    kinds = [(weights.scores, by_scores), (weights.neighbours, by_neighbours)]
    kinds += [(weights.groups, by_groups)] * bool(problem.graph.groups)
    # A unit's affinity to all variables must fit 32 bits.
    steps = min(MAX_STEPS, 2**30 // (size * int(problem.unit_sizes.max())))
    step, affinity = sum(weight for weight, _ in kinds) / steps, np.zeros((size, size), np.int32)
    for weight, measure in kinds:
        table = measure(problem)
        table *= weight / step
        affinity += np.rint(table, out=table).astype(np.int32)
    np.fill_diagonal(affinity, 0)
    affinity -= int(affinity.sum(dtype=np.int64)) // (size * (size - 1))
    np.fill_diagonal(affinity, 0)
    return problem.summed_by_unit(affinity, both_ways=True), step


def rule_terms(guard: Guard) -> Terms:
    """The guard's rules, with nothing to weigh."""
    terms = idle_terms(guard.problem)
    terms.traits[:, BARRED : BARRED + len(Side)] = guard.barred
    return terms._replace(broken=guard.broken.astype(np.int64))

"""What Meaning and My question weigh against the added edges."""

from dataclasses import dataclass

import numpy as np

from causal_core.inference.identification import masked
from causal_core.methods.aims.group_cycles import group_numbers
from causal_core.methods.aims.guard import Guard
from causal_core.methods.aims.sides import HELD, Side
from causal_core.methods.problem import Problem
from causal_core.methods.search import BARRED, ONE, PRICE, SHIFT, SOURCE, TRAITS, Terms, idle_terms
from causal_core.question import Question
from causal_core.similarity import name_similarity

_LEVELS = 1 << 12
"""The steps of affinity. Sums over all pairs of the largest graph must fit the kernel's arrays."""


@dataclass(frozen=True)
class Weights:
    """Each is per variable, in units of the fewest added edges divided by the variables."""

    groups: float
    """The reward for the share of its cluster that is in its group."""
    scores: float
    """The reward for its mean similarity to its cluster."""
    below: float
    """The price of a variable without causes in a cluster with an incoming arrow."""
    adjusted: float
    """The price of a variable that must be adjusted for."""
    stray: float
    """The price of a variable among the mediators that is none."""


WEIGHTS = {
    "meaning": Weights(groups=10, scores=5, below=1, adjusted=0.5, stray=0),
    "question": Weights(groups=1, scores=1, below=0.3, adjusted=0, stray=0.3),
}


def terms_of(guard: Guard, weights: Weights, question: Question | None, fewest: int) -> Terms:
    """`fewest` is about the fewest added edges at this k, which sets the scale."""
    problem = guard.problem
    size, graph = len(problem.names), problem.graph
    unit = ONE * max(fewest, size / 4) / size
    traits = np.zeros((size, TRAITS), dtype=np.int64)
    traits[:, SOURCE] = round(unit * weights.below)
    traits[problem.edges[:, 1], SOURCE] = 0
    if len(guard.broken) and question:
        traits[:, [PRICE + side for side in HELD]] = round(unit * weights.adjusted)
        traits[:, PRICE + Side.CAUSAL] = round(unit * weights.stray)
        mediators = graph.bits.names_of(masked(graph, question).causal)
        traits[problem.variables(mediators), PRICE + Side.CAUSAL] = 0
    total = weights.groups * bool(graph.groups) + weights.scores
    affinity = problem.summed_by_unit(_affinity(problem, weights, total), both_ways=True)
    reward = round(unit * total * (1 << SHIFT) / _LEVELS) // np.arange(size + 1).clip(1)
    rules = rule_terms(guard)
    return Terms(affinity, reward, problem.summed_by_unit(traits) + rules.traits, rules.broken)


def rule_terms(guard: Guard) -> Terms:
    """The guard's rules, with nothing to weigh."""
    terms = idle_terms(guard.problem)
    terms.traits[:, BARRED : BARRED + len(Side)] = guard.barred
    return terms._replace(broken=guard.broken.astype(np.int64))


def _affinity(problem: Problem, weights: Weights, total: float):
    similarity = problem.rules.similarity or name_similarity(problem.graph)
    scores = np.nan_to_num(similarity.aligned(problem.names), copy=False)
    scores *= weights.scores * _LEVELS / total
    affinity = np.rint(scores, out=scores).astype(np.int32)
    group = group_numbers(problem)
    affinity[(group[:, None] == group) & (group >= 0)] += round(weights.groups * _LEVELS / total)
    return affinity

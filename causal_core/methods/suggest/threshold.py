"""Suggesting a similarity threshold that suits the matrix and the chosen k."""

from dataclasses import dataclass, replace

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError
from causal_core.methods.feasibility import pack, smallest_k
from causal_core.methods.greedy import Greedy
from causal_core.methods.problem import Ints, Problem, checked_k, cluster_count, split_to
from causal_core.methods.suggest import sentences
from causal_core.methods.suggest.threshold_range import threshold_levels
from causal_core.methods.summarize import summarize
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Summary

_ACCEPTED_RISE = 0.3
_ACCEPTED_EDGES = 3
_WORK_A_TRIAL = 150_000_000


@dataclass(frozen=True)
class SuggestedThreshold:
    threshold: float
    reason: str
    witness: Summary
    """k clusters that meet the threshold and the other constraints. It has no merges."""


def suggest_threshold(
    graph: Graph, k: int, constraints: Constraints, *, progress: Progress = silent
) -> SuggestedThreshold:
    """A high threshold, in hundredths, at which `best` surely reaches k at a moderate loss.

    The constraints' own threshold is ignored. Raises UnreachableKError if the others block k.
    """
    free = Problem(graph, replace(constraints, threshold=None))
    k = checked_k(free, k)
    if constraints.similarity is None:
        raise ConstraintError("A threshold needs similarity scores. Give some first.")
    levels = threshold_levels(free)
    trials = len(levels).bit_length() + 1
    labels = _trial(free, k, portion(progress, 0.0, 1 / trials))
    if labels is None:
        witness = summarize(graph, k, constraints=free.constraints, progress=progress)
        reason = sentences.no_room(k)
        return SuggestedThreshold(0.0, reason, Summary(graph, witness.clusters))
    base = free.loss(labels)
    accepted = base + max(_ACCEPTED_RISE * base, _ACCEPTED_EDGES)
    low, high, done = 0, len(levels), 1
    obstacle = sentences.NO_HIGHER_SCORES
    while high - low > 1:
        middle = (low + high) // 2
        problem = Problem(graph, replace(constraints, threshold=levels[middle]))
        found = _trial(problem, k, portion(progress, done / trials, (done + 1) / trials))
        if found is None:
            high, obstacle = middle, sentences.higher_missed(k)
        elif problem.loss(found) > accepted:
            high, obstacle = middle, sentences.higher_cost(int(accepted))
        else:
            low, labels = middle, found
        done += 1
    if levels[low]:
        reason = sentences.threshold_found(levels[low], k, free.loss(labels), base, obstacle)
    elif len(levels) > 1 and (needed := _fewest_clusters(graph, constraints, levels[1])) > k:
        reason = sentences.none_suits(k, levels[1], needed)
    else:
        reason = sentences.zero_is_best(obstacle)
    return SuggestedThreshold(levels[low], reason, Summary(graph, free.clusters(labels)))


def _fewest_clusters(graph: Graph, constraints: Constraints, threshold: float) -> int:
    return smallest_k(graph, replace(constraints, threshold=threshold)).k


def _trial(problem: Problem, k: int, progress: Progress) -> Ints | None:
    """k fairly good clusters, only if the packing that `best` falls back on reaches k."""
    from causal_core.methods.search import Budget, search  # Late, for it imports numba.

    progress(0.0, "Trying thresholds")
    if k > problem.unit_count or cluster_count(packed := pack(problem, k, share=0.5)) > k:
        return None
    greedy = Greedy(problem, recorded=False, progress=portion(progress, 0.0, 0.3))
    greedy.fold(k)
    start = greedy.labels() if greedy.folding.count == k else split_to(packed, k)
    budget = Budget.brief(problem, _WORK_A_TRIAL)
    stage = portion(progress, 0.3, 1.0)
    return search(problem, k, start, seed=0, budget=budget, progress=stage).labels

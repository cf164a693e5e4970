"""The search for the aims Meaning and My question."""

from causal_core.methods.aims import sentences
from causal_core.methods.aims.goal import Goal
from causal_core.methods.errors import UnreachableKError
from causal_core.methods.greedy import stepped
from causal_core.methods.problem import cluster_count, split_to
from causal_core.progress import Progress
from causal_core.summary import Summary


def fold_for_goal(goal: Goal, k: int, *, seed: int, effort: int, progress: Progress) -> Summary:
    from causal_core.methods.search import Budget, search  # Late, for it imports numba.

    start, budget = split_to(goal.packed, k), Budget.of(goal.problem, effort=effort)
    found = cluster_count(start)
    labels = search(goal.problem, found, start, seed=seed, budget=budget, progress=progress).labels
    summary = stepped(goal.given, labels, "best", aim=goal.aim)
    if found > k:
        message = sentences.too_few_for_answer(k, found, aim=goal.aim, proven=False)
        raise UnreachableKError(message, k=k, summary=summary, proven=False)
    return summary

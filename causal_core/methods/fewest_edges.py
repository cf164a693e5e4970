"""The aim "edges", by each of the methods."""

from typing import TYPE_CHECKING, Any

from causal_core.graph import Graph
from causal_core.methods.baselines import TransitSearch, ksnap, random_merges
from causal_core.methods.constraints import Constraints
from causal_core.methods.feasibility import no_transit, too_few, too_many
from causal_core.methods.greedy import Greedy, stepped
from causal_core.methods.problem import Problem, checked_k, problem_of, whole_number
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Summary

if TYPE_CHECKING:
    import networkx as nx


def fold_for_edges(
    problem: Problem,
    k: int,
    *,
    method: str,
    seed: int,
    effort: int,
    premerge: bool,
    progress: Progress,
) -> Summary:
    if method == "cagres":
        return _merged(Greedy(problem, seed=seed, progress=progress), k, premerge)
    main, rest = portion(progress, 0.0, 0.95), portion(progress, 0.95, 1.0)
    optimal = impossible = False
    if method == "transit":
        transit = TransitSearch(problem, effort, main)
        if (labels := transit.best(k)) is None:
            nearest = stepped(problem, transit.nearest(), method)
            raise no_transit(problem, k, nearest, proven=transit.complete)
    elif method in ("ksnap", "random"):
        labels = (ksnap if method == "ksnap" else random_merges)(problem, k, seed, main)
    else:
        from causal_core.methods.search import Budget, search  # Late, for it imports numba.

        greedy = Greedy(problem, seed=seed, recorded=False, progress=portion(main, 0.0, 0.05))
        greedy.fold(k, premerge=premerge)
        budget = Budget.of(problem, effort=effort, exact=method == "exact")
        stage = portion(main, 0.05, 1.0)
        outcome = search(problem, k, greedy.labels(), seed=seed, budget=budget, progress=stage)
        labels, optimal, impossible = outcome.labels, outcome.optimal, outcome.impossible
    summary = stepped(problem, labels, method, optimal=optimal, progress=rest)
    if len(summary.clusters) > k:
        raise too_few(problem, k, summary, proven=impossible, progress=progress)
    return summary


def cagres(
    graph: "Graph | nx.DiGraph[Any]",
    k: int,
    *,
    seed: int = 0,
    constraints: Constraints | None = None,
    premerge: bool = False,
    incremental: bool = True,
    progress: Progress = silent,
) -> Summary:
    """Without `incremental`, each step costs all pairs afresh: the same result, more slowly."""
    problem, k, seed = checked_request(graph, k, seed, constraints, "cagres")
    greedy = Greedy(problem, seed=seed, incremental=incremental, progress=progress)
    return _merged(greedy, k, premerge)


def _merged(greedy: Greedy, k: int, premerge: bool) -> Summary:
    greedy.fold(k, premerge=premerge)
    summary = greedy.summary("cagres")
    if len(summary.clusters) > k:
        raise too_few(greedy.problem, k, summary, proven=False, progress=greedy.progress)
    return summary


def checked_request(
    graph: object, k: int, seed: int, constraints: Constraints | None, method: str
) -> tuple[Problem, int, int]:
    problem = problem_of(graph, constraints)
    k, seed = checked_k(problem, k), whole_number(seed, "The seed")
    if k > problem.unit_count:
        raise too_many(k, Greedy(problem, seed=seed).summary(method))
    return problem, k, seed

"""The one entry point to every method."""

from typing import TYPE_CHECKING, Any

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.methods.baselines import TransitSearch, ksnap, random_merges
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import NoTransitSummaryError
from causal_core.methods.feasibility import too_few, too_many
from causal_core.methods.greedy import Greedy, with_merges
from causal_core.methods.problem import Ints, Problem, checked_k, problem_of, whole_number
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Summary
from causal_core.wording import count, listing

if TYPE_CHECKING:
    import networkx as nx

METHODS = ("best", "cagres", "exact", "ksnap", "transit", "random")
MAX_EFFORT = 1_000


def summarize(
    graph: "Graph | nx.DiGraph[Any]",
    k: int,
    *,
    method: str = "best",
    seed: int = 0,
    constraints: Constraints | None = None,
    effort: int = 1,
    premerge: bool = False,
    progress: Progress = silent,
) -> Summary:
    """Fold a DAG into k clusters. The same arguments give the same summary on any machine.

    `best` refines the result of `cagres`, the paper's greedy method. `exact` goes on to try for
    a proof, and sets `optimal` if it ends in time. The others are the paper's baselines.
    `effort` multiplies the work allowed to `best`, `exact` and `transit`. `premerge` has CaGreS
    start with the paper's low-cost merges.

    Raises UnreachableKError, which carries the nearest summary, if k was not reached.
    """
    if method not in METHODS:
        raise InputError(f"There is no method “{method}”. The methods are {listing(METHODS)}.")
    effort = whole_number(effort, "The effort", within=(1, MAX_EFFORT))
    if method == "cagres":
        return cagres(
            graph, k, seed=seed, constraints=constraints, premerge=premerge, progress=progress
        )
    problem, k, seed = _request(graph, k, seed, constraints, method)
    main, rest = portion(progress, 0.0, 0.95), portion(progress, 0.95, 1.0)
    optimal = impossible = False
    if method == "transit":
        labels = _transit(problem, k, effort, main)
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
    summary = _stepped(problem, labels, method, optimal=optimal, progress=rest)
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
    problem, k, seed = _request(graph, k, seed, constraints, "cagres")
    greedy = Greedy(problem, seed=seed, incremental=incremental, progress=progress)
    greedy.fold(k, premerge=premerge)
    summary = greedy.summary("cagres")
    if len(summary.clusters) > k:
        raise too_few(problem, k, summary, proven=False, progress=progress)
    return summary


def _request(
    graph: object, k: int, seed: int, constraints: Constraints | None, method: str
) -> tuple[Problem, int, int]:
    problem = problem_of(graph, constraints)
    k, seed = checked_k(problem, k), whole_number(seed, "The seed")
    if k > problem.unit_count:
        raise too_many(k, Greedy(problem, seed=seed).summary(method))
    return problem, k, seed


def _stepped(
    problem: Problem, labels: Ints, method: str, *, optimal: bool = False, progress: Progress
) -> Summary:
    bare = Summary(problem.graph, problem.clusters(labels), method=method, optimal=optimal)
    return with_merges(bare, problem.constraints, progress=progress)


def _transit(problem: Problem, k: int, effort: int, progress: Progress) -> Ints:
    search = TransitSearch(problem, effort, progress)
    if (labels := search.best(k)) is not None:
        return labels
    wanted = count(k, "transit cluster")
    if search.complete:
        under = " under these constraints" if problem.constrained or problem.rules.together else ""
        message = f"This graph cannot be divided into {wanted}{under}."
    else:
        message = f"The search for {wanted} ran out of work before it found any; some may exist."
    raise NoTransitSummaryError(
        f"{message} A transit cluster's members must share their outside parents and children, "
        "which few groups do. Try another k or another method.",
        k=k,
        summary=_stepped(problem, search.nearest(), "transit", progress=silent),
        proven=search.complete,
    )

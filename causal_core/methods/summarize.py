"""The one entry point to every method."""

from typing import TYPE_CHECKING, Any

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.methods.cagres import Greedy
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import UnreachableKError
from causal_core.methods.problem import Problem
from causal_core.progress import Progress, silent
from causal_core.summary import Summary

if TYPE_CHECKING:
    import networkx as nx

METHODS = ("best", "cagres", "exact", "ksnap", "transit", "random")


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
    """Fold a DAG into k clusters. For now every method runs CaGreS."""
    problem = Problem(
        graph if isinstance(graph, Graph) else Graph.from_networkx(graph), constraints
    )
    if not 1 <= k <= len(problem.names):
        raise InputError(f"k must be from 1 to {len(problem.names):,}, not {k}.")
    run = Greedy(problem, seed=seed, progress=progress)
    if premerge:
        run.premerge(k)
    run.fold(k)
    summary = run.summary(method)
    if len(summary.clusters) != k:
        message = f"The constraints stopped the merging at {len(summary.clusters)} clusters."
        raise UnreachableKError(message, k=k, summary=summary, proven=False)
    return summary

"""The one entry point to every method."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.fewest_edges import cagres as cagres
from causal_core.methods.labels import METHODS as METHODS
from causal_core.methods.recipe import Recipe
from causal_core.progress import Progress, silent
from causal_core.question import Question
from causal_core.summary import Summary

if TYPE_CHECKING:
    import networkx as nx


def summarize(
    graph: "Graph | nx.DiGraph[Any]",
    k: int,
    *,
    aim: str = "edges",
    question: Question | None = None,
    adjustment: Sequence[str] | None = None,
    method: str = "best",
    seed: int = 0,
    constraints: Constraints | None = None,
    effort: int = 1,
    premerge: bool = False,
    progress: Progress = silent,
) -> Summary:
    """Fold a DAG into k clusters. The same arguments give the same summary on any machine.

    The aim "edges" adds the fewest edges. "meaning" follows the graph's groups, or else similarity,
    and keeps some valid adjustment set for the `question`, which defaults to the graph's marked
    roles. "question" keeps a smallest set, or the valid `adjustment` that you give.

    The method `best` refines the result of `cagres`, the paper's greedy method. `exact` goes on to
    try for a proof, and sets `optimal` if it ends in time. The others are the paper's baselines.
    Only `best` takes an aim other than "edges". `effort` multiplies the work allowed to `best`,
    `exact` and `transit`. `premerge` has CaGreS start with the paper's low-cost merges.

    Raises UnreachableKError, which carries the nearest summary, if k was not reached.
    """
    recipe = Recipe(
        k=k,
        aim=aim,
        question=question,
        adjustment=adjustment,
        method=method,
        seed=seed,
        constraints=Constraints() if constraints is None else constraints,
        effort=effort,
        premerge=premerge,
    )
    return recipe.summarize(graph, progress=progress)

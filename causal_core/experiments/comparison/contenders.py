"""Running one method or aim for the comparison, and timing it."""

import threading
import time
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from causal_core.experiments.comparison import sentences
from causal_core.experiments.comparison.errors import NoScoreError
from causal_core.graph import Graph
from causal_core.methods import AIMS, Constraints, NoSetToKeepError, Recipe, UnreachableKError
from causal_core.methods.problem import Problem
from causal_core.progress import Progress, portion
from causal_core.similarity import SimilarityMatrix
from causal_core.summary import Summary

if TYPE_CHECKING:
    import pandas as pd

_REHEARSED = threading.Event()


def timed(
    name: str, graph: Graph, recipe: Recipe, data: "pd.DataFrame | None", progress: Progress
) -> tuple[Summary, float] | str:
    """A summary with its time, or the reason why there is none."""
    if name == "exact":
        from causal_core.methods.search import MAX_UNITS  # Late, for it imports numba.

        units = Problem(graph, recipe.constraints).unit_count
        if units > MAX_UNITS and 1 < recipe.k < units:
            return sentences.cannot_finish(MAX_UNITS, len(graph.nodes))
    if name in ("best", "exact", *AIMS):
        _rehearse(portion(progress, 0.0, 0.0))
    start = time.thread_time()
    try:
        if name == "cic":
            summary = _by_cic(graph, recipe, data, progress)
        else:
            summary = _recipe_for(name, recipe).summarize(graph, progress=progress)
    except (UnreachableKError, NoSetToKeepError, NoScoreError) as error:
        return str(error)
    seconds = time.thread_time() - start
    if name == "exact" and not summary.optimal:
        return sentences.exact_unfinished(seconds, summary.added_edges)
    return summary, seconds


def _recipe_for(name: str, recipe: Recipe) -> Recipe:
    if name in AIMS:
        return replace(recipe, aim=name, method="best")
    return replace(recipe.for_fewest_edges(), method=name)


def _by_cic(
    graph: Graph, recipe: Recipe, data: "pd.DataFrame | None", progress: Progress
) -> Summary:
    if data is None:
        raise NoScoreError(sentences.CIC_WITHOUT_DATA)
    from causal_core.experiments.comparison.cic_search import MAX_CIC_VARIABLES, cic

    if len(graph.nodes) > MAX_CIC_VARIABLES:
        raise NoScoreError(sentences.cannot_finish(MAX_CIC_VARIABLES, len(graph.nodes)))
    waiting = portion(progress, 0.0, 0.0)
    try:
        # A random start, so that the result owes nothing to the count of added edges.
        start = _recipe_for("random", recipe).summarize(graph, progress=waiting)
    except UnreachableKError:
        start = _recipe_for("best", recipe).summarize(graph, progress=waiting)
    return cic(start, data, constraints=recipe.constraints, seed=recipe.seed, progress=progress)


def _rehearse(progress: Progress) -> None:
    """Run every compiled loop once, so that no method's time holds compiling or loading it."""
    if _REHEARSED.is_set():
        return
    names = [str(number) for number in range(16)]
    graph = Graph(zip(names, names[2:], strict=False))
    rules = Constraints(similarity=SimilarityMatrix(names, np.eye(len(names))))
    for aim in ("edges", "meaning"):
        Recipe(k=4, aim=aim, constraints=rules).summarize(graph, progress=progress)
    _REHEARSED.set()

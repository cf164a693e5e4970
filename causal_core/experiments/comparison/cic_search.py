"""CIC (Niu, Li and Li, IJCAI 2022), reconstructed from a third party's version of its score.

The score chooses among the graph's valid summaries. This module imports pandas.
"""

import random
from functools import cache
from math import exp

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from causal_core.bitgraph import indices
from causal_core.experiments.comparison import sentences
from causal_core.experiments.comparison.errors import NoScoreError
from causal_core.graph import Graph
from causal_core.methods import Constraints
from causal_core.methods.greedy import with_merges
from causal_core.methods.problem import Problem, masks_of
from causal_core.progress import Progress, silent
from causal_core.summary import Summary

MAX_CIC_VARIABLES = 150
_MOVES_A_UNIT, _RUNS = 1_000, 6
_WORK = 40_000
"""Clusters scored afresh. A budget of work, unlike one of time, gives one result everywhere."""
_NEARLY_SINGULAR = 1e-9


def usable_columns(graph: Graph, data: pd.DataFrame) -> pd.DataFrame:
    """Numbers and yes/no columns that vary, on the complete rows. Others count as unrelated."""
    columns = {}
    for name in (name for name in graph.nodes if name in data and name not in graph.latent):
        column = data[name]
        if column.dtype.kind in "iuf":
            columns[name] = column.astype(float)
        elif column.nunique() == 2:
            columns[name] = (column == column.dropna().iloc[0]).astype(float).where(column.notna())
    rows = pd.DataFrame(columns).dropna()
    return rows.loc[:, rows.nunique() > 1]


def correlations(names: tuple[str, ...], rows: pd.DataFrame) -> NDArray[np.float64]:
    if rows.shape[1] < 2 or len(rows) <= rows.shape[1]:
        raise NoScoreError(sentences.CIC_TOO_LITTLE_DATA)
    matrix, known = np.eye(len(names)), [names.index(str(name)) for name in rows]
    matrix[np.ix_(known, known)] = np.corrcoef(rows.to_numpy(), rowvar=False)
    if np.linalg.eigvalsh(matrix)[0] < _NEARLY_SINGULAR:
        raise NoScoreError(sentences.CIC_SINGULAR)
    return matrix


class _Search:
    """A state is a list of clusters, each a mask over the problem's units."""

    def __init__(self, problem: Problem, matrix: NDArray[np.float64]) -> None:
        self._matrix, self._unit_of = matrix, problem.unit_of
        self._pairwise = -0.5 * np.log(1 - (matrix - np.eye(len(matrix))) ** 2)
        self._conflicts = masks_of(problem.unit_conflicts)
        self._causes = [sum(1 << unit for unit in set(units)) for units in problem.unit_parents]
        self.causes_of, self.term = cache(self._causes_of), cache(self._term)

    def _causes_of(self, cluster: int) -> int:
        causes = 0
        for unit in indices(cluster):
            causes |= self._causes[unit]
        return causes & ~cluster

    def _term(self, cluster: int, parents: int) -> float:
        """TC(C) + I(C; P) is TC(C ∪ P) − TC(P), which one Cholesky factor's last rows give."""
        own, above = (self._variables(mask) for mask in (cluster, parents))
        both = np.concatenate([above, own])
        factor = np.linalg.cholesky(self._matrix[both][:, both])
        shared = -np.log(factor.diagonal()[len(above) :]).sum()
        return float(shared - self._pairwise[own][:, above].sum())

    def _variables(self, units: int) -> NDArray[np.intp]:
        packed = np.frombuffer(units.to_bytes(len(self._causes) // 8 + 1, "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little")[self._unit_of])

    def score(self, clusters: list[int]) -> float | None:
        """None if the clusters form a cycle."""
        waiting, placed = clusters, 0
        while waiting:
            later = []
            for cluster in waiting:
                if self.causes_of(cluster) & ~placed:
                    later.append(cluster)
                else:
                    placed |= cluster
            if len(later) == len(waiting):
                return None
            waiting = later
        return sum(
            self.term(cluster, sum(other for other in clusters if other & causes))
            for cluster in clusters
            for causes in [self.causes_of(cluster)]
        )

    def neighbour(self, clusters: list[int], rng: random.Random) -> list[int] | None:
        """Move a unit, swap two, or join two clusters and set a unit apart in their place."""
        one, other = rng.sample(range(len(clusters)), 2)
        changed, kind = list(clusters), rng.random()
        unit = 1 << rng.choice(list(indices(clusters[one])))
        if unit == clusters[one] or kind < 0.1:
            moved, back = clusters[one], 1 << rng.randrange(len(self._causes))
        else:
            moved, back = (
                unit,
                1 << rng.choice(list(indices(clusters[other]))) if kind < 0.35 else 0,
            )
        changed[one] &= ~moved
        changed[other] |= moved
        changed = [cluster & ~back for cluster in changed]
        changed[one] |= back
        allowed = all(changed) and not any(
            self._conflicts[member] & changed[at]
            for at in (one, other)
            for member in indices(changed[at] & (moved | back))
        )
        return changed if allowed else None


def cic(
    start: Summary,
    data: pd.DataFrame,
    *,
    constraints: Constraints | None = None,
    seed: int = 0,
    progress: Progress = silent,
) -> Summary:
    """The highest score found among the summaries of `start`'s size, annealing from there."""
    problem, rng = Problem(start.graph, constraints), random.Random(seed)
    search = _Search(problem, correlations(problem.names, usable_columns(start.graph, data)))
    units = [set(problem.unit_of[problem.variables(c)].tolist()) for c in start.clusters]
    best = [sum(1 << unit for unit in cluster) for cluster in units]
    highest = search.score(best) or 0.0
    moves = _MOVES_A_UNIT * problem.unit_count * (len(best) > 1) // _RUNS // max(1, len(best) // 10)
    for run in range(_RUNS):
        state, score = best, highest
        # Later runs start cooler: the first ones roam, and the last ones polish.
        heat, spent = max(0.3, abs(highest) / len(best)) * 0.6**run, search.term.cache_info().misses
        for move in range(moves):
            share = max(move / moves, (search.term.cache_info().misses - spent) * _RUNS / _WORK)
            if share >= 1:
                break
            if move % 200 == 0:
                progress((run + share) / _RUNS, "Scoring clusters on the data")
            tried = search.neighbour(state, rng)
            if tried is None or (new := search.score(tried)) is None:
                continue
            if new >= score or rng.random() < exp((new - score) / (heat * 0.01**share)):
                state, score = tried, new
                if score > highest:
                    best, highest = state, score
    labels = np.zeros(problem.unit_count, dtype=np.int64)
    for label, cluster in enumerate(best):
        labels[list(indices(cluster))] = label
    return with_merges(Summary(start.graph, problem.clusters(labels), method="cic"), constraints)

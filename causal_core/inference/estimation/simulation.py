"""A seeded linear model for any graph, so that the true effects are known."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from causal_core.bitgraph import indices
from causal_core.errors import InputError
from causal_core.graph import Graph

if TYPE_CHECKING:
    import pandas as pd

Floats = NDArray[np.float64]

_SIGNAL = 1.2
"""The spread that a variable gets from its parents, where its own noise has spread 1."""
_SHARED = 0.6
"""The share of a variable's noise variance that its bidirected edges take."""


class LinearModel:
    """Each variable is a weighted sum of its parents plus normal noise, scaled to variance 1.

    A bidirected edge is a hidden cause in the noise of both its ends. Arrays are indexed like
    `graph.nodes`.
    """

    def __init__(self, graph: Graph, *, seed: int = 0) -> None:
        self.graph = graph
        size, index = len(graph.nodes), graph.bits.index
        rng = np.random.default_rng([abs(seed), 0])
        self._order = [index[name] for name in graph.order]
        self._parents = [list(indices(row)) for row in graph.bits.parents]
        self._weights = [np.zeros(0)] * size
        ends = [(index[one], index[other]) for one, other in graph.bidirected]
        self._ends = np.array(ends, dtype=np.intp).reshape(-1, 2)
        degree = np.bincount(self._ends.ravel(), minlength=size)
        self._loadings = np.sqrt(_SHARED / degree[self._ends])
        self._own = np.sqrt(np.where(degree, 1 - _SHARED, 1.0))
        self._mixing = np.zeros((size, size))
        """Row i is variable i as a sum of all the noise terms."""
        for node in self._order:
            parents = self._parents[node]
            # Mostly positive weights keep confounding paths from cancelling out.
            signs = rng.choice([1, -1], len(parents), p=[0.8, 0.2])
            weights = rng.uniform(0.5, 1.5, len(parents)) * signs
            row = weights @ self._mixing[parents]
            gain = _SIGNAL / self._spread(row) if parents else 0.0
            row *= gain
            row[node] = 1.0
            spread = self._spread(row)
            self._mixing[node], self._weights[node] = row / spread, weights * gain / spread

    def total_effect(self, treatment: str, outcome: str) -> float:
        """The change in the outcome when the treatment is set one unit higher."""
        cause, effect = self._indices([treatment])[0], self._indices([outcome])[0]
        return float(self._mixing[effect, cause] / self._mixing[cause, cause])

    @cached_property
    def covariance(self) -> Floats:
        """The exact covariance of all variables, before any selection."""
        return self._mixing @ self._noise_covariance @ self._mixing.T

    def regression_effect(self, treatment: str, outcome: str, adjusted: Iterable[str]) -> float:
        """What regression with this adjustment gives on endless data from `sample`."""
        held = [name for name in (*adjusted, *self.graph.selected) if name != treatment]
        columns = self._indices([treatment]) + self._indices(held)
        moments = self.covariance[np.ix_(columns, columns + self._indices([outcome]))]
        return float(np.linalg.solve(moments[:, :-1], moments[:, -1])[0])

    def sample(self, rows: int, *, seed: int = 0, binary: Iterable[str] = ()) -> "pd.DataFrame":
        """Simulated data, without the latent variables.

        Selected variables are held at their mean and left out too. `binary` variables become 0
        or 1, by a logistic law, before they act. That leaves their own total effects as they are.
        """
        import pandas as pd

        cut, held = set(self._indices(binary)), self._indices(self.graph.selected)
        if rows < 1:
            raise InputError(f"The number of rows must be at least 1, not {rows}.")
        if cut and held:
            raise InputError("Yes/no variables cannot be simulated in a selected sample.")
        rng = np.random.default_rng([abs(seed), 1])
        values = self._own[:, None] * rng.standard_normal((len(self._own), rows))
        for ends, loadings in zip(self._ends, self._loadings, strict=True):
            values[ends] += np.outer(loadings, rng.standard_normal(rows))
        if held:
            mixing = self._mixing[held]
            shared = self._noise_covariance @ mixing.T
            values -= shared @ np.linalg.solve(mixing @ shared, mixing @ values)
        for node in self._order:
            values[node] *= self._mixing[node, node]
            values[node] += self._weights[node] @ values[self._parents[node]]
            if node in cut:
                values[node] = values[node] > rng.logistic(size=rows)
        left_out = {*self.graph.latent, *self.graph.selected}
        columns = zip(self.graph.nodes, values, strict=True)
        return pd.DataFrame({name: column for name, column in columns if name not in left_out})

    def _indices(self, names: Iterable[str]) -> list[int]:
        return list(indices(self.graph.bits.mask(names)))

    def _spread(self, row: Floats) -> float:
        shared = (row[self._ends] * self._loadings).prod(axis=1).sum()
        return float(np.sqrt(row @ row + 2 * shared))

    @property
    def _noise_covariance(self) -> Floats:
        matrix = np.eye(len(self._own))
        one, other = self._ends.T
        matrix[one, other] = matrix[other, one] = self._loadings.prod(axis=1)
        return matrix


def model_with_clear_effect(graph: Graph, treatment: str, outcome: str) -> LinearModel:
    """Of a few seeds, the one whose paths cancel least. A demonstration should show something."""
    models = (LinearModel(graph, seed=seed) for seed in range(8 if len(graph.nodes) < 500 else 1))
    return max(models, key=lambda model: abs(model.total_effect(treatment, outcome)))

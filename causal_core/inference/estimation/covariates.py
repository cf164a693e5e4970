"""The adjusted columns as a design matrix, and least squares on it.

Categories stay sparse and the fits go through the small cross-product matrix, so that a million
rows with a hundred levels need neither much time nor much memory.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.simulation import Floats

MAX_LEVELS = 2_000
_DEPENDENT = 1e-11
"""A column with less than this share of its own variance repeats the others."""


def standardised(values: Floats) -> tuple[Floats, float]:
    """The values with mean 0 and spread 1, and the spread they had: 0 for a constant."""
    size = float(np.abs(values).max())
    centred = values / (size or 1)  # Squares of huge values would overflow.
    centred -= centred.mean()
    spread = float(np.sqrt(centred @ centred / len(values)))
    return (centred / spread, spread * size) if spread > 1e-14 else (centred * 0, 0.0)


class Covariates:
    """An intercept, the standardised numbers, and an indicator for each level but the first.

    `curved` lets each number act through a line that bends at its quartiles.
    """

    def __init__(self, columns: Iterable[pd.Series], rows: int, *, curved: bool = False) -> None:
        numbers = [np.ones(rows)]
        levels: list[sparse.csr_array[Any, Any]] = [sparse.csr_array((rows, 0))]
        for column in columns:
            if column_type(column) == "number":
                values = standardised(column.to_numpy(float))[0]
                knots = np.unique(np.quantile(values, [0.25, 0.5, 0.75])) if curved else ()
                numbers += [values, *(np.maximum(values - knot, 0) for knot in knots)]
                continue
            codes, found = pd.factorize(column)
            if len(found) + sum(block.shape[1] for block in levels) > MAX_LEVELS:
                raise NoEstimateError(
                    "too many levels",
                    f"{column.name} is a category with {len(found):,} levels, and the adjusted "
                    f"ones may have {MAX_LEVELS:,} in all. If it holds numbers, change its type.",
                )
            block = sparse.csr_array((np.ones(rows), codes, np.arange(rows + 1)))
            levels.append(block[:, 1:])
        self._numbers = np.array(numbers).T
        self._levels = sparse.csr_array(sparse.hstack(levels) if levels[1:] else levels[0])
        self.width: int = len(numbers) + self._levels.shape[1]

    def times(self, coefficients: Floats) -> Floats:
        split = self._numbers.shape[1]
        if split == self.width:
            return self._numbers @ coefficients
        return np.asarray(
            self._numbers @ coefficients[:split] + self._levels @ coefficients[split:]
        )

    def against(self, values: Floats) -> Floats:
        """The product of the transposed matrix with `values`."""
        if self._numbers.shape[1] == self.width:
            return self._numbers.T @ values
        return np.concatenate([self._numbers.T @ values, self._levels.T @ values])

    def cross_products(self, weights: Floats | None = None) -> Floats:
        numbers, levels = self._numbers, self._levels
        if weights is not None:
            numbers = numbers * weights[:, None]
            levels = (sparse.diags_array(weights) @ levels).tocsr()
        left = self.against(numbers)
        if not levels.shape[1]:
            return left
        mixed = left[numbers.shape[1] :].T
        return np.hstack([left, np.vstack([mixed, (self._levels.T @ levels).toarray()])])

    @cached_property
    def _products(self) -> Floats:
        return self.cross_products()

    @cached_property
    def independent(self) -> list[int]:
        """A largest set of columns of which none repeats the others. It holds the intercept."""
        products = self._products
        centred = products - np.outer(products[0], products[0]) / products[0, 0]
        scale = np.sqrt(np.diag(products).clip(1e-300))
        _, pivots, rank, _ = linalg.lapack.dpstrf(centred / np.outer(scale, scale), tol=_DEPENDENT)
        return sorted({0, *(int(pivot) - 1 for pivot in pivots[:rank])})

    @property
    def rank(self) -> int:
        return len(self.independent)

    def solve(self, right: Floats, weights: Floats | None = None) -> Floats:
        """The coefficients b with X'WX b = `right`, and 0 for the columns that repeat others."""
        kept = self.independent
        products = self._products if weights is None else self.cross_products(weights)
        solution = np.zeros_like(right)
        solution[kept] = np.linalg.solve(products[np.ix_(kept, kept)], right[kept])
        return solution

    def residuals(self, values: Floats) -> Floats:
        """What the columns cannot predict. The second pass removes the first one's rounding."""
        for _ in range(2):
            values = values - self.times(self.solve(self.against(values)))
        return values

    def dense(self) -> Floats:
        """The independent columns without the intercept."""
        whole = np.hstack([self._numbers, self._levels.toarray()])
        return whole[:, self.independent[1:]]

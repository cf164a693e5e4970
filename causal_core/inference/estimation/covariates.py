"""The adjusted columns as a design matrix, and least squares on it.

Categories stay sparse and the fits go through the small cross-product matrix, so that a million
rows with a hundred levels need neither much time nor much memory.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import linalg, sparse

from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.simulation import Floats

Sparse: TypeAlias = "sparse.csr_array[Any, Any]"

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


def one_hot(codes: NDArray[np.intp], levels: int) -> Sparse:
    rows = len(codes)
    return sparse.csr_array((np.ones(rows), codes, np.arange(rows + 1)), shape=(rows, levels))


class Matrix:
    """Dense columns, of which the first is the intercept, followed by sparse indicators."""

    def __init__(self, numbers: Floats, levels: Sequence[Sparse] = ()) -> None:
        self._numbers = numbers
        self._levels: Sparse = sparse.csr_array(
            sparse.hstack(levels) if levels else (len(numbers), 0)
        )
        self.width: int = numbers.shape[1] + self._levels.shape[1]

    def at(self, rows: NDArray[np.intp]) -> "Matrix":
        sparse_part = [self._levels[rows]] if self._levels.shape[1] else []
        return Matrix(self._numbers[rows], sparse_part)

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
            # NumPy does half the work for the product of a matrix with itself.
            roots = np.sqrt(weights)
            numbers = numbers * roots[:, None]
            levels = (sparse.diags_array(roots) @ levels).tocsr() if levels.shape[1] else levels
        if not levels.shape[1]:
            return numbers.T @ numbers
        mixed = levels.T @ numbers
        return np.block([[numbers.T @ numbers, mixed.T], [mixed, (levels.T @ levels).toarray()]])


class Covariates(Matrix):
    """An intercept, the standardised numbers, and an indicator for each level but the first.

    Fits are weighted by `weights`, which may be 0.
    """

    def __init__(
        self, columns: Iterable[pd.Series], rows: int, *, weights: Floats | None = None
    ) -> None:
        numbers, levels = [np.ones(rows)], list[Sparse]()
        owners: tuple[list[str], list[str]] = [], []
        for column in columns:
            name = str(column.name)
            if column_type(column) == "number":
                numbers.append(standardised(column.to_numpy(float))[0])
                owners[0].append(name)
                continue
            codes, found = pd.factorize(column)
            if len(found) + len(owners[1]) > MAX_LEVELS:
                raise refusal.too_many_levels(name, len(found), MAX_LEVELS)
            levels.append(one_hot(codes, len(found))[:, 1:])
            owners[1].extend([name] * (len(found) - 1))
        super().__init__(np.array(numbers).T, levels)
        self._weights = weights
        self.owners: list[str | None] = [None, *owners[0], *owners[1]]
        """The variable behind each column."""

    @cached_property
    def products(self) -> Floats:
        return self.cross_products(self._weights)

    @cached_property
    def independent(self) -> list[int]:
        """A largest set of columns of which none repeats the others. It holds the intercept."""
        products = self.products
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
        products = self.products if weights is None else self.cross_products(weights)
        solution = np.zeros_like(right)
        solution[kept] = np.linalg.solve(products[np.ix_(kept, kept)], right[kept])
        return solution

    def residuals(self, values: Floats) -> Floats:
        """What the columns cannot predict. The second pass removes the first one's rounding."""
        for _ in range(2):
            weighted = values if self._weights is None else (values.T * self._weights).T
            values = values - self.times(self.solve(self.against(weighted)))
        return values

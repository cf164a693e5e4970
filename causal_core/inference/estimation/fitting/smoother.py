"""A flexible fit of several columns to the same terms."""

import numpy as np

from causal_core.inference.estimation.fitting.ridge import FOLDS, Ridge
from causal_core.inference.estimation.fitting.terms import Rows, Terms
from causal_core.inference.estimation.simulation import Floats


class Smoother:
    """The first `tuning` columns of `values` decide how far the terms are shrunk."""

    def __init__(
        self, terms: Terms, folds: Rows, weights: Floats, values: Floats, *, tuning: int
    ) -> None:
        parts = [np.flatnonzero(folds == fold) for fold in range(FOLDS)]
        moments = [terms.moments(rows, weights, values) for rows in parts]
        products, right = (np.array(each) for each in zip(*moments, strict=True))
        self.ridge = Ridge.for_effects(products, right, terms.kinds, tuning)
        self.residuals, self.errors = values.copy(), values.copy()
        """`errors` are the residuals of fits that did not see the row, so never too small."""
        whole = self.ridge.coefficients
        for part, others in zip(parts, self.ridge.held_out, strict=True):
            for rows, matrix in terms.chunks(part):
                self.residuals[rows] -= matrix.times(whole)
                self.errors[rows] -= matrix.times(others)

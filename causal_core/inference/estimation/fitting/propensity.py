"""Each row's chance of being treated, and which rows have counterparts in the other group."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from causal_core.inference.estimation.covariates import Covariates, Matrix
from causal_core.inference.estimation.fitting.ridge import (
    FOLDS,
    MAX_TUNED_TERMS,
    best_penalty,
    first_penalty,
)
from causal_core.inference.estimation.fitting.terms import PLAIN, Rows, Terms
from causal_core.inference.estimation.methods import Among
from causal_core.inference.estimation.simulation import Floats

MAX_GROUP_ROWS = 50_000
"""The curved model learns from up to this many rows of each group."""
_EXTREME = -logit(0.01)
_STEPS = 25
_FLOOR = 0.1
"""A penalty that keeps the curved model finite where a term separates the groups."""


@dataclass(frozen=True)
class Propensity:
    odds: Floats
    """The log odds of being treated."""
    overall: float
    """The same for all rows together."""

    @property
    def scores(self) -> Floats:
        return np.asarray(expit(self.odds).clip(1e-12, 1 - 1e-12))

    def comparable(self, treated: Floats, among: Among) -> NDArray[np.bool_]:
        """False where a score would be within 0.01 of 0 or 1, were the groups equally large.

        The effect among the treated needs counterparts for the treated only.
        """
        if among == "treated":
            return np.asarray((treated == 0) | (self.odds < max(self.overall, 0) + _EXTREME))
        return np.asarray(np.abs(self.odds - self.overall) < _EXTREME)

    def balancing(self, treated: Floats, among: Among, *, least: float = 0.0) -> Floats:
        """Weights for the treated and for the others, with each chance at least `least`."""
        scores, share = self.scores, expit(self.overall)
        chances = np.maximum([scores, 1 - scores], 2 * least * np.array([[share], [1 - share]]))
        groups = np.array([treated, 1 - treated])
        return np.asarray(groups / chances * (chances[0] if among == "treated" else 1))


def fit_propensity(covariates: Covariates, treated: Floats, weights: Floats) -> Propensity:
    """Logistic regression, without the penalty that would bias the weights.

    Where the groups separate, the scores run towards 0 and 1, which is what shows it.
    """
    start = _overall(covariates.width, treated, weights)
    fitted = _newton(covariates, treated, weights, start, np.zeros(len(start)), covariates.solve)
    return Propensity(covariates.times(fitted), start[0])


def fit_curved_propensity(
    terms: Terms, folds: Rows, treated: Floats, weights: Floats
) -> Propensity:
    """Logistic regression on all the terms, shrunk as far as cross-validation asks."""
    kinds = terms.kinds
    start = _overall(len(kinds), treated, weights)
    groups = [np.flatnonzero(treated == group) for group in (0, 1)]
    strides = np.array([-(-len(group) // MAX_GROUP_ROWS) for group in groups])
    rows = np.concatenate([group[::stride] for group, stride in zip(groups, strides, strict=True)])
    matrix, treated, folds = terms.at(rows), treated[rows], folds[rows]
    weights = weights[rows] * strides[treated.astype(int)]
    weights /= weights.mean()

    rough = _penalised(matrix, treated, weights, start, first_penalty(kinds, _FLOOR))
    if len(kinds) > MAX_TUNED_TERMS or (kinds == PLAIN).all():
        return Propensity(terms.times(rough), start[0])
    # Near a solution, logistic regression is weighted least squares on a working response.
    odds = matrix.times(rough)
    spread = weights * expit(odds) * expit(-odds)
    working = spread * odds + weights * (treated - expit(odds))
    parts = [(part, matrix.at(part)) for part in (np.flatnonzero(folds == n) for n in range(FOLDS))]
    products = np.array([each.cross_products(spread[part]) for part, each in parts])
    right = np.array([each.against(working[part, None]) for part, each in parts])
    penalty = best_penalty(products, right, kinds, _FLOOR)
    return Propensity(terms.times(_penalised(matrix, treated, weights, rough, penalty)), start[0])


def rough_scores(matrix: Matrix, kinds: Rows, treated: Floats) -> Floats:
    """Each row's chance of treatment, from a fit that is not tuned."""
    weights = np.ones(len(treated))
    start = _overall(len(kinds), treated, weights)
    fitted = _penalised(matrix, treated, weights, start, first_penalty(kinds, _FLOOR))
    return np.asarray(expit(matrix.times(fitted)))


def _penalised(
    matrix: Matrix, treated: Floats, weights: Floats, start: Floats, penalty: Floats
) -> Floats:
    def solve(slope: Floats, spread: Floats) -> Floats:
        products = matrix.cross_products(spread) + np.diag(penalty)
        return np.asarray(np.linalg.solve(products, slope), float)

    return _newton(matrix, treated, weights, start, penalty, solve)


def _overall(width: int, treated: Floats, weights: Floats) -> Floats:
    """The coefficients that give every row the same chance."""
    return np.append(logit(np.average(treated, weights=weights)), np.zeros(width - 1))


def _newton(
    matrix: Matrix,
    treated: Floats,
    weights: Floats,
    fitted: Floats,
    penalty: Floats,
    solve: Callable[[Floats, Floats], Floats],
) -> Floats:
    signs = 1 - 2 * treated

    def loss_at(odds: Floats, coefficients: Floats) -> float:
        return float(weights @ np.logaddexp(0, signs * odds) + penalty @ coefficients**2 / 2)

    odds = matrix.times(fitted)
    loss = loss_at(odds, fitted)
    for _ in range(_STEPS):
        scores = expit(odds)
        slope = matrix.against(weights * (treated - scores)) - penalty * fitted
        direction = solve(slope, weights * (scores * (1 - scores)).clip(1e-10))
        if slope @ direction < 1e-4:
            return fitted + direction
        step = matrix.times(direction)
        while (lower := loss_at(odds + step, fitted + direction)) > loss + 1e-6:
            step, direction = step / 2, direction / 2
        odds, fitted, loss = odds + step, fitted + direction, lower
    return fitted

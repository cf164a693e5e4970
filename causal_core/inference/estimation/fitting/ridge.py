"""Penalised least squares from the cross-products of a few folds, tuned by cross-validation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from causal_core.inference.estimation.fitting.terms import PLAIN, Rows
from causal_core.inference.estimation.simulation import Floats

FOLDS = 5
MAX_TUNED_TERMS = 700
"""Wider fits keep the first penalty, since each trial would take seconds."""
_STRONGER, _WEAKER = (10.0, 100.0, 1e4), (0.1, 0.01)
"""The penalties that are tried after 1, for as long as the fit gains."""
_UNDERSMOOTHING = 5
_NONE = 1e-4
"""Enough to settle terms that repeat each other, and too little to shrink any other."""


def deal_folds(keys: Floats, clusters: NDArray[np.intp] | None) -> Rows:
    """Each row's fold. Rows, or whole clusters, are dealt out in the order of the last key.

    So the folds are alike, and depend on neither a seed nor the order of the rows.
    """
    if clusters is not None:
        keys = np.array([np.bincount(clusters, key) / np.bincount(clusters) for key in keys])
    folds = np.empty(keys.shape[1], np.intp)
    folds[np.lexsort(keys.round(9))] = np.arange(len(folds)) % FOLDS
    return folds if clusters is None else folds[clusters]


@dataclass(frozen=True)
class Ridge:
    """The first axis of `products` (X'WX) and of `right` (X'WY) runs over the folds."""

    products: Floats
    right: Floats
    penalty: Floats

    @classmethod
    def for_effects(cls, products: Floats, right: Floats, kinds: Rows, tuning: int = 1) -> "Ridge":
        """With less penalty than is best for predicting any of the first `tuning` columns.

        What a fit smooths away stays in the estimate as bias, while its noise averages out.
        """
        best = [best_penalty(products, right[:, :, [n]], kinds, _NONE) for n in range(tuning)]
        return cls(products, right, (np.min(best, axis=0) / _UNDERSMOOTHING).clip(_NONE))

    def solve(self, right: Floats) -> Floats:
        return np.linalg.solve(self.products.sum(axis=0) + np.diag(self.penalty), right)

    @property
    def coefficients(self) -> Floats:
        return self.solve(self.right.sum(axis=0))

    @property
    def held_out(self) -> Floats:
        """For each fold, the coefficients fitted to all the others."""
        products = self.products.sum(axis=0) + np.diag(self.penalty) - self.products
        return np.linalg.solve(products, self.right.sum(axis=0) - self.right)

    @property
    def loss(self) -> float:
        """The squared error on the held-out rows, but for a constant."""
        fitted = self.held_out
        return float((fitted * (self.products @ fitted - 2 * self.right)).sum())


def first_penalty(kinds: Rows, floor: float) -> Floats:
    return np.where(kinds == PLAIN, floor, 1.0)


def best_penalty(products: Floats, right: Floats, kinds: Rows, floor: float) -> Floats:
    penalty = first_penalty(kinds, floor)
    if len(kinds) > MAX_TUNED_TERMS:
        return penalty
    least = Ridge(products, right, penalty).loss
    for kind in np.unique(kinds[kinds != PLAIN]):
        for steps in (_STRONGER, _WEAKER):
            before = least
            for step in (each for each in steps if each >= floor):
                trial = np.where(kinds == kind, step, penalty)
                if (loss := Ridge(products, right, trial).loss) >= least:
                    break
                penalty, least = trial, loss
            if least < before:
                break
    return penalty

"""Each row's chance of being treated, and which rows have counterparts in the other group."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from causal_core.inference.estimation.covariates import Covariates
from causal_core.inference.estimation.simulation import Floats

_EXTREME = 0.01
"""A row has no counterparts when its score is this near 0 or 1, were the groups equally large."""
_STEPS = 25


@dataclass(frozen=True)
class Propensity:
    scores: Floats
    comparable: NDArray[np.bool_]


def fit_propensity(covariates: Covariates, treated: Floats) -> Propensity:
    """Logistic regression by Newton's method, without the penalty that would bias the weights.

    Where the groups separate, the scores run towards 0 and 1, which is what shows it.
    """
    overall = logit(treated.mean())
    odds = np.full(len(treated), overall)
    signs = 1 - 2 * treated
    loss = np.logaddexp(0, signs * odds).sum()
    for _ in range(_STEPS):
        scores = expit(odds)
        slope = covariates.against(treated - scores)
        direction = covariates.solve(slope, (scores * (1 - scores)).clip(1e-10))
        step = covariates.times(direction)
        if slope @ direction < 1e-4:
            odds += step
            break
        while (lower := np.logaddexp(0, signs * (odds + step)).sum()) > loss + 1e-6:
            step /= 2
        odds, loss = odds + step, lower
    comparable = np.abs(odds - overall) < -logit(_EXTREME)
    return Propensity(expit(odds).clip(1e-12, 1 - 1e-12), comparable)

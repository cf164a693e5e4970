"""What makes a dose act more strongly in some rows than in others.

One slope for everybody counts the rows with the least predictable dose the most, and shows a
false curve where those with high doses respond differently. So the slope may vary with what the
adjusted variables predict: the dose, its spread and the outcome.
"""

import numpy as np

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators.fit import by_cluster
from causal_core.inference.estimation.simulation import Floats

MIN_UNITS = 30
"""Rows, or clusters."""
_CLEAR = 2.0


def find_modifiers(design: Design, residuals: Floats, errors: Floats) -> Floats:
    """Columns with mean 0, for as many as clearly change the slope.

    `residuals` and `errors` are a smoother's, of the dose, the outcome and the dose's spline.
    """
    if len(by_cluster(design, design.weights)) < MIN_UNITS:
        return np.empty((design.rows, 0))
    dose, spread = residuals[:, 0], residuals[:, 0] ** 2
    slope = dose @ residuals[:, 1] / (dose @ dose)
    expected = design.treated - errors[:, 0]
    baseline = design.response - errors[:, 1] - slope * expected
    spread = spread - design.covariates.residuals(spread)
    candidates = np.column_stack([expected, expected**2, baseline, baseline**2, spread])
    candidates -= design.target @ candidates
    candidates = candidates[:, candidates.std(axis=0) > 1e-6]
    root = np.sqrt(design.weights)[:, None]
    known = residuals[:, 2:] * root
    left = np.column_stack([residuals[:, 1], candidates * dose[:, None]]) * root
    sizes = (left**2).sum(axis=0)
    left -= known @ np.linalg.lstsq(known.T @ known, known.T @ left, rcond=1e-10)[0]
    chosen: list[int] = []
    for _ in range(candidates.shape[1]):
        sums = np.array([by_cluster(design, each * left[:, 0]) for each in left[:, 1:].T])
        strength = np.abs(sums.sum(axis=1)) / np.linalg.norm(sums, axis=1).clip(1e-9)
        # One that the others nearly repeat could be told from them by a few rows only.
        strength *= (left**2).sum(axis=0)[1:] > 0.02 * sizes[1:]
        # A risk stays between 0 and 1, so it cannot rise alike for all: that needs no evidence.
        if design.outcome.binary:
            strength[:2] += _CLEAR * (strength[:2] > 0)
        if strength[best := int(strength.argmax())] < _CLEAR:
            break
        chosen.append(best)
        taken = left[:, best + 1].copy()
        left -= np.outer(taken, taken @ left / (taken @ taken))
    return candidates[:, chosen]

"""How strong a hidden confounder would have to be to undo an estimate.

This is the robustness value of Cinelli and Hazlett (2020), in the form of Chernozhukov et al.
(2022) that holds for any estimate which is a weighted sum of the outcomes.
"""

from dataclasses import dataclass

import numpy as np

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators import Fit, interval_of


@dataclass(frozen=True)
class Sensitivity:
    """Shares of the variation left in both the treatment and the outcome that it must explain."""

    to_zero: float
    to_unclear: float
    """To make the interval include 0. It is 0 if the interval does already."""
    strongest: tuple[str, float, float] | None
    """The adjusted variable that confounds most, with the same two shares for it."""


def sensitivity(design: Design, fit: Fit) -> Sensitivity:
    interval, weights = interval_of(design, fit.effect), design.weights
    reach = np.sqrt((weights @ fit.noise**2) * (fit.effect.pulls**2 @ (1 / weights)))

    def needed(bias: float) -> float:
        ratio = (bias / max(float(reach), 1e-12)) ** 2
        return float(2 / (1 + np.sqrt(1 + 4 / ratio))) if ratio else 0.0

    margin = max(interval.low, -interval.high, 0)
    return Sensitivity(needed(interval.estimate), needed(margin), _strongest(design))


def _strongest(design: Design) -> tuple[str, float, float] | None:
    """Partial R² in straight-line fits: with the treatment, and with the outcome given that."""
    covariates, weights = design.covariates, design.weights
    kept = covariates.independent
    both = np.column_stack([design.treated, design.response]) * weights[:, None]
    inverse = np.linalg.inv(covariates.products[np.ix_(kept, kept)])
    on_cause, on_effect = (inverse @ covariates.against(both)[kept]).T
    (cause, shared), (_, effect) = design.residuals.T * weights @ design.residuals
    fits = (
        (on_cause, inverse, cause),
        (
            on_effect - shared / cause * on_cause,
            inverse + np.outer(on_cause, on_cause) / cause,
            max(effect - shared**2 / cause, 1e-12),
        ),
    )
    found = []
    for name in design.adjusted:
        if own := [place for place, column in enumerate(kept) if covariates.owners[column] == name]:
            shares = []
            for slopes, spread, left in fits:
                gain = slopes[own] @ np.linalg.solve(spread[np.ix_(own, own)], slopes[own])
                shares.append(float(gain / (gain + left)))
            found.append((name, shares[0], shares[1]))
    return max(found, key=lambda each: each[1] * each[2], default=None)

"""Two-stage least squares with one instrument.

DoWhy's estimator ignores adjusted variables and weights, and has only a bootstrap interval.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators.fit import (
    Fit,
    Quantity,
    arms_around,
    by_cluster,
    disagree,
    error_of,
)
from causal_core.inference.estimation.estimators.regression import inflated, slope
from causal_core.inference.estimation.fitting import Smoother

MIN_STRENGTH = 10
"""An instrument with a smaller first-stage F is weak (Staiger and Stock, 1997)."""


@dataclass(frozen=True)
class FirstStage:
    instrument: str
    strength: float
    """The robust F statistic of the instrument's effect on the treatment."""
    safe_range: tuple[float, float] | None
    """Anderson and Rubin's 95% range, which holds however weak it is. None if that is endless."""
    curved: bool
    """Whether the adjusted variables needed curved terms."""

    @property
    def weak(self) -> bool:
        return self.strength < MIN_STRENGTH


def by_instrument(design: Design, instrument: str) -> tuple[Fit, FirstStage, Design, Fit]:
    """The fit and its first stage, then the design and fit of the outcome on the instrument."""
    reduced = design.with_cause(instrument, design.residuals[:, 0], design.adjusted)
    values = np.column_stack([reduced.treated, design.response, design.treated])
    residuals = design.covariates.residuals(values)
    errors, curved = inflated(design, residuals), False
    if design.adjusted:
        model = Smoother(reduced.terms, reduced.folds, design.weights, values, tuning=2)
        straight = slope(design, residuals[:, :2], errors[:, :2])[0]
        flexible = slope(design, model.residuals[:, :2], model.errors[:, :2])[0]
        if curved := disagree(design, straight, flexible):
            residuals, errors = model.residuals, model.errors
    onward, noise = slope(design, residuals[:, :2], errors[:, :2])
    first = slope(design, residuals[:, ::2], errors[:, ::2])[0]
    if abs(first.value) * reduced.treated.std() < 1e-9:
        raise refusal.unmoved(instrument, design.name)
    value = onward.value / first.value
    influence = (onward.influence - value * first.influence) / first.value
    effect = Quantity(value, onward.pulls / first.value, influence)
    column = design.table[instrument]
    levels = column.nunique() - 1 if column_type(column) == "category" else 1
    strength = (first.value / max(error_of(design, first)[0], 1e-6 * abs(first.value))) ** 2
    safe = _safe_range(design, onward, first) if levels == 1 else None
    return (
        Fit(effect, residuals[:, 1] - value * residuals[:, 2], arms_around(design, effect)),
        FirstStage(instrument, strength / levels, safe, curved),
        reduced,
        Fit(onward, noise, expected_dose=reduced.treated - residuals[:, 0]),
    )


def _safe_range(design: Design, onward: Quantity, first: Quantity) -> tuple[float, float] | None:
    """The effects b for which `onward` − b × `first` is not clearly different from 0."""
    sums = np.array([by_cluster(design, each.influence) for each in (onward, first)])
    means = np.array([onward.value, first.value])
    form = np.outer(means, means) - stdtrit(error_of(design, first)[1], 0.975) ** 2 * sums @ sums.T
    if form[1, 1] <= 0:
        return None
    half = np.sqrt(max(form[0, 1] ** 2 - form[0, 0] * form[1, 1], 0))
    low, high = (float((form[0, 1] + side) / form[1, 1] * design.unit) for side in (-half, half))
    return low, high

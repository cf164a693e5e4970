"""Linear regression."""

import numpy as np

from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.covariates import Covariates
from causal_core.inference.estimation.design import SPARE_ROWS, Design
from causal_core.inference.estimation.estimators.fit import Fit, Quantity, arms_around, mean_of
from causal_core.inference.estimation.simulation import Floats


def regress(design: Design) -> Fit:
    if design.analysis.among == "treated":
        return _among_treated(design)
    effect, noise = slope(design, design.residuals, inflated(design, design.residuals))
    return Fit(effect, noise, arms_around(design, effect))


def slope(design: Design, residuals: Floats, errors: Floats) -> tuple[Quantity, Floats]:
    """The slope of the second column on the first, and the noise that it leaves.

    Both columns have the adjusted variables fitted out already (Frisch and Waugh). `errors` are
    the same columns at the size that they would have in new rows.
    """
    cause, effect = residuals.T
    pulls = design.weights * cause / (design.weights @ cause**2)
    value = float(pulls @ effect)
    influence = pulls * (errors[:, 1] - value * errors[:, 0])
    return Quantity(value, pulls, influence), effect - value * cause


def inflated(design: Design, residuals: Floats) -> Floats:
    """Each fitted term takes up one row's worth of noise."""
    return np.asarray(residuals * np.sqrt((design.rows - 1) / design.freedom))


def _among_treated(design: Design) -> Fit:
    """The treated rows' outcomes, against what a fit to the others predicts for them."""
    others = design.weights * (1 - design.treated)
    covariates = Covariates(design.columns, design.rows, weights=others)
    rows = int((others > 0).sum())
    if rows < covariates.rank + SPARE_ROWS:
        raise refusal.small_group(design.name, rows, covariates.rank + SPARE_ROWS)
    if covariates.rank < design.covariates.rank:
        raise refusal.treated_only(design.name, design.adjusted)
    noise = covariates.residuals(design.response)
    pulls = others * covariates.times(covariates.solve(covariates.against(design.target)))
    predicted = mean_of(design.target, design.response - noise)
    unsure = pulls * noise * np.sqrt(rows / (rows - covariates.rank))
    arms = (
        mean_of(design.target, design.response),
        Quantity(predicted.value, pulls, predicted.influence + unsure),
    )
    effect = arms[0] - arms[1]
    return Fit(effect, noise - effect.value * design.treated, arms)

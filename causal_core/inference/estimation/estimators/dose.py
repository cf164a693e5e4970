"""A treatment that is a number: a partially linear fit (Robinson, 1988) with a spline for it."""

from functools import partial

import numpy as np

from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators.dose_curve import CurveFit, Spline
from causal_core.inference.estimation.estimators.dose_modifiers import find_modifiers
from causal_core.inference.estimation.estimators.fit import Fit
from causal_core.inference.estimation.estimators.regression import inflated, slope
from causal_core.inference.estimation.fitting import Smoother
from causal_core.inference.estimation.simulation import Floats

_MIN_OWN_VARIATION = 0.002


def fit_dose(design: Design, *, flexible: bool) -> Fit:
    """The difference between two doses, or else the mean slope.

    `flexible` is about the adjusted variables; the dose itself may always bend.
    """
    doses = design.treatment.values
    bent, residuals, errors = _along(design, Spline(doses), flexible)
    if bent.identified and bent.too_smooth():
        finer = _along(design, Spline(doses, fine=True), flexible)[0]
        bent = finer if finer.identified else bent
    fit = partial(
        Fit, expected_dose=design.treated - residuals[:, 0], modified=bool(bent.modifiers.size)
    )
    curve = bent.curve() if bent.identified and bent.bends() else None
    if pair := design.treatment.doses:
        if not bent.identified:
            raise refusal.no_curve(design.name)
        arms = bent.mean_at(pair[0]), bent.mean_at(pair[1])
        return fit(arms[0] - arms[1], bent.noise, arms, curve)
    if curve:
        return fit(bent.mean_slope(), bent.noise, curve=curve)
    if bent.modifiers.size:
        line, span = Spline(np.array([doses.min(), doses.max()])), np.ptp(design.treated)
        left, missed = (each[:, ::-1] / [1, span] for each in (residuals, errors))
        straight = _modified(design, line, left, missed, bent.modifiers, residuals[:, 0])
        if straight.identified:
            return fit(straight.mean_slope(), straight.noise)
    return fit(*slope(design, residuals, errors), modified=False)


def _along(design: Design, spline: Spline, flexible: bool) -> tuple[CurveFit, Floats, Floats]:
    """The fit, with the residuals and the errors of the dose and the outcome."""
    values = np.column_stack([design.treated, design.response, spline.at(design.treatment.values)])
    modifiers = np.empty((design.rows, 0))
    if flexible and design.adjusted:
        smoother = Smoother(design.terms, design.folds, design.weights, values, tuning=2)
        residuals, errors = smoother.residuals, smoother.errors
        if residuals[:, 0].var() < _MIN_OWN_VARIATION * design.residuals[:, 0].var():
            raise refusal.fixed_by_curves(design.name, design.adjusted, design.clusters is not None)
        modifiers = find_modifiers(design, residuals, errors)
    else:
        residuals = design.covariates.residuals(values)
        errors = inflated(design, residuals)
    fit = _modified(design, spline, residuals[:, 1:], errors[:, 1:], modifiers, residuals[:, 0])
    return fit, residuals[:, :2], errors[:, :2]


def _modified(
    design: Design,
    spline: Spline,
    residuals: Floats,
    errors: Floats,
    modifiers: Floats,
    own_dose: Floats,
) -> CurveFit:
    """`own_dose` is the part of the dose that the adjusted variables do not predict."""
    basis = np.hstack([spline.at(design.treatment.values), modifiers * design.treated[:, None]])
    left, missed = (
        np.hstack([each, modifiers * own_dose[:, None]]) for each in (residuals, errors)
    )
    return CurveFit(design, spline, basis, left, missed, modifiers)

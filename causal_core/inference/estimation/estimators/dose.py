"""A treatment that is a number: a partially linear fit (Robinson, 1988) with a spline for it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.special import fdtrc, stdtrit

from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.design import SPARE_ROWS, Design
from causal_core.inference.estimation.estimators.fit import (
    Curve,
    Fit,
    Quantity,
    by_cluster,
    error_of,
    mean_of,
)
from causal_core.inference.estimation.estimators.regression import inflated, slope
from causal_core.inference.estimation.fitting import MAX_INDICATORS, Smoother
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.simulation import Floats

_LEVEL = 0.005
"""A straight line is given up only on evidence this strong."""
_MIN_BEND = 0.1
"""How far a curve must leave the line, as a share of its own spread, for that to matter."""
_MIN_OWN_VARIATION = 0.002
_POINTS = 41


def fit_dose(design: Design, *, flexible: bool) -> Fit:
    """The difference between two doses, or else the mean slope.

    `flexible` is about the adjusted variables; the dose itself may always bend.
    """
    spline = _Spline(design.treatment.values)
    values = np.column_stack([design.treated, design.response, spline.at(design.treatment.values)])
    if flexible and design.adjusted:
        smoother = Smoother(design.terms, design.folds, design.weights, values, tuning=2)
        residuals, errors = smoother.residuals, smoother.errors
        if residuals[:, 0].var() < _MIN_OWN_VARIATION * design.residuals[:, 0].var():
            raise refusal.singular(design.name, design.adjusted)
    else:
        residuals = design.covariates.residuals(values)
        errors = inflated(design, residuals)
    line, noise = slope(design, residuals[:, :2], errors[:, :2])
    expected = design.treated - residuals[:, 0]
    bent = _CurveFit(design, spline, values[:, 2:], residuals[:, 1:], errors[:, 1:])
    curve = bent.curve() if bent.identified and bent.bends() else None
    if doses := design.treatment.doses:
        if not bent.identified:
            raise refusal.no_curve(design.name)
        arms = bent.mean_at(doses[0]), bent.mean_at(doses[1])
        return Fit(arms[0] - arms[1], bent.noise, arms, curve, expected)
    if curve:
        return Fit(bent.mean_slope(), bent.noise, None, curve, expected)
    return Fit(line, noise, expected_dose=expected)


class _Spline:
    """A natural cubic spline, or for a few values the lines between them. Its first term is 0."""

    def __init__(self, doses: Floats) -> None:
        self.knots = np.unique(doses)
        self.few = len(self.knots) <= MAX_INDICATORS
        if not self.few:
            inner = int(np.clip(round(len(doses) ** 0.25) - 2, 2, 9))
            shares = [0, *np.linspace(0.25 / inner, 1 - 0.25 / inner, inner), 1]
            self.knots = np.unique(np.quantile(doses, shares))
            if len(self.knots) < len(shares):  # Many rows share a dose, such as none at all.
                self.knots = np.quantile(np.unique(doses), shares)
        self._span = self.knots[-1] - self.knots[0]
        self._basis = make_interp_spline(
            (self.knots - self.knots[0]) / self._span,
            np.eye(len(self.knots))[:, 1:],
            k=1 if self.few else 3,
            bc_type=None if self.few else "natural",
        )

    def at(self, doses: Floats) -> Floats:
        return np.asarray(self._basis((doses - self.knots[0]) / self._span))

    def slopes(self, doses: Floats) -> Floats:
        """At a corner, the mean of the two sides."""
        step = self._span * 1e-6
        low, high = (doses - step).clip(self.knots[0]), (doses + step).clip(max=self.knots[-1])
        return np.asarray((self.at(high) - self.at(low)) / (high - low)[:, None])


@dataclass(frozen=True)
class _CurveFit:
    """The first column of `residuals` and `errors` is the outcome; the others are the basis."""

    design: Design
    spline: _Spline
    basis: Floats
    residuals: Floats
    errors: Floats

    @cached_property
    def _products(self) -> Floats:
        return self.residuals[:, 1:].T * self.design.weights @ self.residuals[:, 1:]

    @property
    def identified(self) -> bool:
        design, terms = self.design, self.basis.shape[1]
        units = design.freedom - SPARE_ROWS if design.clusters is None else design.clusters.max()
        scale = np.sqrt(design.weights @ self.basis**2)
        least = np.linalg.eigvalsh(self._products / np.outer(scale, scale))[0]
        return bool(units > terms and least > 1e-7)

    @cached_property
    def _pulls(self) -> Floats:
        """One line for each coefficient."""
        inverse = np.linalg.inv(self._products)
        return np.asarray(inverse @ self.residuals[:, 1:].T * self.design.weights)

    @cached_property
    def _coefficients(self) -> Floats:
        return self._pulls @ self.residuals[:, 0]

    @property
    def noise(self) -> Floats:
        return self.residuals[:, 0] - self.residuals[:, 1:] @ self._coefficients

    @cached_property
    def _errors(self) -> Floats:
        leverage = np.einsum("ji,ij->i", self._pulls, self.residuals[:, 1:]).clip(max=0.99)
        errors = self.errors[:, 0] - self.errors[:, 1:] @ self._coefficients
        # A dose that one row has to itself is fitted exactly, so that row shows no noise.
        noise: Floats = np.where(leverage > 0.9, errors.std(), errors / np.sqrt(1 - leverage))
        return noise

    @cached_property
    def _covariance(self) -> Floats:
        sums = np.array([by_cluster(self.design, each * self._errors) for each in self._pulls])
        return sums @ sums.T

    def _sum(self, factors: Floats) -> Quantity:
        pulls = factors @ self._pulls
        return Quantity(float(factors @ self._coefficients), pulls, pulls * self._errors)

    def mean_at(self, dose: float) -> Quantity:
        target = self.design.target
        rest = mean_of(target, self.design.response - self.basis @ self._coefficients)
        moved = self._sum(self.spline.at(np.array([dose]))[0] - target @ self.basis)
        return Quantity(float(target @ self.design.response), rest.pulls, rest.influence) + moved

    def mean_slope(self) -> Quantity:
        design = self.design
        slopes = self.spline.slopes(design.treatment.values) * design.outcome_unit / design.unit
        mean = self._sum(design.target @ slopes)
        varying = mean_of(design.target, slopes @ self._coefficients).influence
        return Quantity(mean.value, mean.pulls, mean.influence + varying)

    def bends(self) -> bool:
        """A Wald test that the curve's values at the knots lie on a line."""
        knots, design = self.spline.knots, self.design
        along = (knots[1:-1] - knots[0]) / (knots[-1] - knots[0])
        if not len(along):
            return False
        off_line = np.column_stack([np.eye(len(along)), -along])
        gaps = off_line @ self._coefficients
        # The robust covariance is too small for rare doses, so both must reject.
        plain = self._pulls @ self._pulls.T * self._errors.var()
        statistic = min(
            gaps @ np.linalg.pinv(off_line @ covariance @ off_line.T) @ gaps
            for covariance in (self._covariance, plain)
        )
        units = design.freedom if design.clusters is None else design.clusters.max()
        freedom = (units - len(along)) / (1 if design.clusters is None else 3)
        fitted = self.basis @ self._coefficients
        if fitted.std() < 1e-9 or fdtrc(len(along), freedom, statistic / len(along)) > _LEVEL:
            return False
        return bool(1 - np.corrcoef(fitted, design.treated)[0, 1] ** 2 > _MIN_BEND**2)

    def curve(self) -> Curve:
        design, values = self.design, self.design.treatment.values
        doses, reference = self.spline.knots, float(self.spline.knots[0])
        if not self.spline.few:
            low, high = np.quantile(values, [0.01, 0.99])
            doses = np.linspace(low, high, _POINTS)
            reference = float(np.quantile(values, 0.5, method="lower"))
        factors = self.spline.at(doses) - self.spline.at(np.array([reference]))
        errors = np.sqrt(np.einsum("ij,jk,ik->i", factors, self._covariance, factors).clip(0))
        margins = errors * stdtrit(error_of(design, self.mean_slope())[1], 0.975)
        changes = (
            Interval(value, value - margin, value + margin).scaled(design.outcome_unit)
            for value, margin in np.column_stack([factors @ self._coefficients, margins]).tolist()
        )
        return Curve(reference, tuple(doses.tolist()), tuple(changes))

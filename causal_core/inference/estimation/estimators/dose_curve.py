"""The curve of a dose: a spline, fitted once the adjusted variables are taken out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.special import chdtrc, fdtrc, stdtrit

from causal_core.inference.estimation.design import SPARE_ROWS, Design
from causal_core.inference.estimation.estimators.fit import (
    Curve,
    Quantity,
    by_cluster,
    error_of,
    mean_of,
)
from causal_core.inference.estimation.fitting import MAX_INDICATORS
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.simulation import Floats

MAX_KNOTS = 24
_LEVEL = 0.005
"""A straight line, or a smooth curve, is given up only on evidence this strong."""
_MIN_BEND = 0.1
"""How far a curve must leave the line, as a share of its own spread, for that to matter."""
_POINTS = 41


class Spline:
    """A natural cubic spline, or for a few values the lines between them. Its first term is 0."""

    def __init__(self, doses: Floats, *, fine: bool = False) -> None:
        self.knots = np.unique(doses)
        self.few = len(self.knots) <= MAX_INDICATORS
        if not self.few:
            inner = int(np.clip(round(len(doses) ** 0.25) - 2, 2, 9))
            inner = min(4 * inner, MAX_KNOTS) if fine else inner
            shares = [0, *np.linspace(0.25 / inner, 1 - 0.25 / inner, inner), 1]
            self.knots = np.unique(np.quantile(doses, shares))
            if len(self.knots) < len(shares):  # Many rows share a dose, such as none at all.
                distinct = np.unique(doses)
                self.knots = np.unique(np.quantile(distinct, shares, method="nearest"))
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
class CurveFit:
    """The first column of `residuals` and `errors` is the outcome; the others are the basis.

    The basis ends with the dose times each of the `modifiers`, which cancel out in the mean.
    """

    design: Design
    spline: Spline
    basis: Floats
    residuals: Floats
    errors: Floats
    modifiers: Floats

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

    def _padded(self, shapes: Floats) -> Floats:
        """The spline's terms, and 0 for each modifier."""
        return np.hstack([shapes, np.zeros((len(shapes), self.modifiers.shape[1]))])

    @cached_property
    def _own_slopes(self) -> Floats:
        """How far each row's slope is from the mean."""
        return self.modifiers @ self._coefficients[len(self.spline.knots) - 1 :]

    def _sum(self, factors: Floats) -> Quantity:
        pulls = factors @ self._pulls
        return Quantity(float(factors @ self._coefficients), pulls, pulls * self._errors)

    def mean_at(self, dose: float) -> Quantity:
        design, target = self.design, self.design.target
        doses = design.treatment.values
        own = self._own_slopes * (dose - doses.mean()) / doses.std()
        rest = mean_of(target, design.response - self.basis @ self._coefficients + own)
        moved = self._sum(self._padded(self.spline.at(np.array([dose])))[0] - target @ self.basis)
        return Quantity(float(target @ design.response), rest.pulls, rest.influence) + moved

    def mean_slope(self) -> Quantity:
        design = self.design
        slopes = self.spline.slopes(design.treatment.values) * design.outcome_unit / design.unit
        slopes = self._padded(slopes)
        mean = self._sum(design.target @ slopes)
        varying = mean_of(design.target, slopes @ self._coefficients + self._own_slopes).influence
        return Quantity(mean.value, mean.pulls, mean.influence + varying)

    def bends(self) -> bool:
        """A Wald test that the curve's values at the knots lie on a line."""
        knots, design = self.spline.knots, self.design
        along = (knots[1:-1] - knots[0]) / (knots[-1] - knots[0])
        if not len(along):
            return False
        off_line = self._padded(np.column_stack([np.eye(len(along)), -along]))
        gaps = off_line @ self._coefficients
        # The robust covariance is too small for rare doses, so both must reject.
        plain = self._pulls @ self._pulls.T * self._errors.var()
        statistic = min(
            gaps @ np.linalg.pinv(off_line @ covariance @ off_line.T) @ gaps
            for covariance in (self._covariance, plain)
        )
        units = design.freedom if design.clusters is None else design.clusters.max()
        freedom = (units - len(along)) / (1 if design.clusters is None else 3)
        fitted = self.basis[:, : len(knots) - 1] @ self._coefficients[: len(knots) - 1]
        if fitted.std() < 1e-9 or fdtrc(len(along), freedom, statistic / len(along)) > _LEVEL:
            return False
        return bool(1 - np.corrcoef(fitted, design.treated)[0, 1] ** 2 > _MIN_BEND**2)

    def too_smooth(self) -> bool:
        """Whether the noise still follows the dose, as it does around a threshold."""
        if self.spline.few:
            return False
        doses = self.design.treatment.values
        edges = np.quantile(doses, np.linspace(0, 1, MAX_KNOTS + 1)[1:-1])
        bins, noise = np.searchsorted(edges, doses), self.noise * self.design.weights
        squares = np.bincount(bins, noise) ** 2 / np.bincount(bins, noise**2).clip(1e-12)
        return bool(chdtrc(max(len(np.unique(bins)) - 3, 1), squares.sum()) < _LEVEL)

    def curve(self) -> Curve:
        design, values = self.design, self.design.treatment.values
        doses, reference = self.spline.knots, float(self.spline.knots[0])
        if not self.spline.few:
            low, high = np.quantile(values, [0.01, 0.99])
            doses = np.linspace(low, high, _POINTS)
            reference = float(np.quantile(values, 0.5, method="lower"))
        factors = self._padded(self.spline.at(doses) - self.spline.at(np.array([reference])))
        errors = np.sqrt(np.einsum("ij,jk,ik->i", factors, self._covariance, factors).clip(0))
        margins = errors * stdtrit(error_of(design, self.mean_slope())[1], 0.975)
        changes = (
            Interval(value, value - margin, value + margin).scaled(design.outcome_unit)
            for value, margin in np.column_stack([factors @ self._coefficients, margins]).tolist()
        )
        return Curve(reference, tuple(doses.tolist()), tuple(changes))

"""The numbers that an estimate is fitted to, checked for everything that would void it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from causal_core.errors import InputError
from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.contrast import (
    MIN_GROUP_ROWS,
    Coding,
    code_outcome,
    code_treatment,
)
from causal_core.inference.estimation.covariates import Covariates, standardised
from causal_core.inference.estimation.dataset import column_type, complete_rows
from causal_core.inference.estimation.fitting import (
    MAX_INDICATORS,
    Propensity,
    Screen,
    Terms,
    add_interactions,
    deal_folds,
    fit_curved_propensity,
    fit_propensity,
)
from causal_core.inference.estimation.simulation import Floats
from causal_core.inference.identification import Names

SPARE_ROWS = 10
"""How many more rows than fitted terms an estimate needs."""


@dataclass(frozen=True)
class Design:
    """All arrays hold the usable rows only."""

    analysis: Analysis
    name: str
    treatment: Coding
    outcome: Coding
    table: pd.DataFrame
    """Every column in use."""
    adjusted: Names
    weights: Floats
    """With mean 1."""
    clusters: NDArray[np.intp] | None
    rows_missing: int
    lacking: dict[str, int]
    rows_other: int
    """Complete rows in which the treatment has neither of the two compared levels."""
    rows_weightless: int

    @cached_property
    def _cause(self) -> tuple[Floats, float]:
        return _scaled(self.treatment)

    @cached_property
    def _effect(self) -> tuple[Floats, float]:
        return _scaled(self.outcome)

    @property
    def treated(self) -> Floats:
        """Standardised unless binary, like `response`."""
        return self._cause[0]

    @property
    def response(self) -> Floats:
        return self._effect[0]

    @property
    def outcome_unit(self) -> float:
        return self._effect[1]

    @property
    def unit(self) -> float:
        """Turns an effect on `response` back into the user's units."""
        return self.outcome_unit / (1.0 if self.treatment.doses else self._cause[1])

    @cached_property
    def covariates(self) -> Covariates:
        weights = None if self.analysis.weights is None else self.weights
        return Covariates(self.columns, self.rows, weights=weights)

    @property
    def columns(self) -> list[pd.Series]:
        return [self.table[name] for name in self.adjusted]

    @cached_property
    def residuals(self) -> Floats:
        """Two columns: what the adjusted variables leave of the treatment and of the outcome."""
        return self.covariates.residuals(np.column_stack([self.treated, self.response]))

    @cached_property
    def propensity(self) -> Propensity:
        return fit_propensity(self.covariates, self.treated, self.weights)

    @cached_property
    def terms(self) -> Terms:
        terms = Terms(self.columns, self.rows, self.residuals, self.clusters)
        terms.add_products(self.residuals, self.screen)
        values = np.column_stack([self.treated, self.response])
        add_interactions(terms, self.columns, values, values - self.residuals, self.screen)
        return terms

    @cached_property
    def screen(self) -> Screen:
        return Screen(self.residuals[:, 1], len(self.adjusted), self.clusters)

    @cached_property
    def folds(self) -> NDArray[np.intp]:
        return deal_folds(np.array([self.residuals[:, 1], self.treated]), self.clusters)

    @cached_property
    def curved_propensity(self) -> Propensity:
        return fit_curved_propensity(self.terms, self.folds, self.treated, self.weights)

    @cached_property
    def target(self) -> Floats:
        """Each row's share of those among whom the effect is asked for."""
        shares = self.weights * (self.treated if self.analysis.among == "treated" else 1)
        return np.asarray(shares / shares.sum())

    @property
    def rows(self) -> int:
        return len(self.weights)

    @property
    def freedom(self) -> int:
        return self.rows - self.covariates.rank - 1

    def unadjusted(self) -> "Design":
        return replace(self, adjusted=())

    def with_cause(self, name: str, target: Floats, adjusted: Names) -> "Design":
        """The same rows with another column as the cause, such as an instrument.

        A category of several levels becomes a number: the mean of `target` in each level. With
        many levels, such as judges, a row's own value would sway that mean, so it is left out.
        """
        column = self.table[name]
        if column.nunique() < 2:
            raise refusal.constant(name)
        if column_type(column) == "category" and column.nunique() > 2:
            codes = pd.factorize(column)[0]
            sums, sizes = np.bincount(codes, target).astype(float)[codes], np.bincount(codes)[codes]
            if codes.max() >= MAX_INDICATORS:
                sums, sizes = sums - target, (sizes - 1).clip(1)
            column = pd.Series(sums / sizes, name=name)
        cause = code_treatment(column, Analysis().contrast)
        return checked(replace(self, name=name, treatment=cause, adjusted=adjusted))


def _scaled(coding: Coding) -> tuple[Floats, float]:
    return (coding.values, 1.0) if coding.binary else standardised(coding.values)


def make_design(
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str],
    analysis: Analysis,
    *,
    also: Names = (),
) -> Design:
    """Raises NoEstimateError where a fit would give a number that means nothing.

    `also` names columns that the estimator needs without adjusting for them.
    """
    names = tuple(dict.fromkeys(adjusted))
    if len({treatment, outcome, *names}) < len(names) + 2:
        raise InputError("The treatment, the outcome and the adjusted variables must all differ.")
    needed = tuple(dict.fromkeys([treatment, outcome, *names, *also, *analysis.columns]))
    complete, lacking = complete_rows(data, needed)
    counted = (
        complete if analysis.weights is None else complete[_weighty(complete[analysis.weights])]
    )
    if len(counted) < SPARE_ROWS + 2:
        raise refusal.too_few_rows(len(counted), SPARE_ROWS + 2, lacking)
    cause = _code_cause(counted[treatment], analysis)
    effect = code_outcome(counted[outcome], analysis.contrast)
    used = ~np.isnan(cause.values)
    table = counted if used.all() else counted[used]
    weights = np.ones(len(table))
    if analysis.weights is not None:
        weights = table[analysis.weights].to_numpy(float) / table[analysis.weights].max()
    design = Design(
        analysis=analysis,
        name=treatment,
        treatment=replace(cause, values=cause.values[used]),
        outcome=replace(effect, values=effect.values[used]),
        table=table,
        adjusted=names,
        weights=weights / weights.mean(),
        clusters=None if analysis.cluster is None else pd.factorize(table[analysis.cluster])[0],
        rows_missing=len(data) - len(complete),
        lacking=lacking,
        rows_other=len(counted) - len(table),
        rows_weightless=len(complete) - len(counted),
    )
    if not np.ptp(design.treated) and analysis.contrast.threshold is not None:
        raise refusal.one_sided(treatment)
    if np.ptp(design.treated) and not np.ptp(design.response):
        raise refusal.constant(outcome)
    if analysis.among == "treated" and not cause.binary:
        raise refusal.nobody_treated(treatment)
    if np.ptp(design.treated) and not 1e-100 < design.unit < 1e100:
        raise InputError(f"The scales of “{treatment}” and “{outcome}” are too far apart. Rescale.")
    return checked(design)


def _code_cause(column: pd.Series, analysis: Analysis) -> Coding:
    """The doubly robust estimator borrows strength from the doses around the two compared."""
    flexible = analysis.method == "doubly-robust" and analysis.among == "all"
    along_curve = flexible and bool(analysis.contrast.levels) and column.nunique() > MAX_INDICATORS
    return code_treatment(column, analysis.contrast, along_curve=along_curve)


def _weighty(weights: pd.Series) -> pd.Series:
    if column_type(weights) != "number" or (weights < 0).any():
        raise InputError(f"The weights in “{weights.name}” must be numbers of 0 or more.")
    return weights > 0


def checked(design: Design) -> Design:
    if not np.ptp(design.treated):
        raise refusal.constant(design.name)
    _require_enough_rows(design)
    _require_variation(design)
    return design


def _require_enough_rows(design: Design) -> None:
    if design.freedom < SPARE_ROWS:
        needed = design.covariates.width + 1 + SPARE_ROWS
        raise refusal.too_few_rows(design.rows, needed, design.lacking)
    groups = [np.ones(design.rows, bool)]
    if design.treatment.binary:
        groups = [design.treated == 0, design.treated == 1]
    if (smaller := min(int(group.sum()) for group in groups)) < MIN_GROUP_ROWS:
        raise refusal.small_group(design.name, smaller, MIN_GROUP_ROWS)
    clusters = design.clusters
    if clusters is not None and not all(np.ptp(clusters[group]) for group in groups):
        raise refusal.one_cluster(design.name, str(design.analysis.cluster))


def _require_variation(design: Design) -> None:
    """The treatment must vary among rows that are alike in the adjusted variables."""
    if design.residuals[:, 0].var() < 1e-10 * design.treated.var():
        for column in design.columns:
            if column_type(column) == "category" and _fixes(column, design.treated):
                raise refusal.fixed_by(design.name, str(column.name))
        raise refusal.singular(design.name, design.adjusted)
    if design.treatment.binary and design.adjusted:
        among = design.analysis.among
        require_counterparts(design, design.propensity.comparable(design.treated, among))


def require_counterparts(design: Design, comparable: NDArray[np.bool_]) -> None:
    kept = design.treated[comparable]
    if (
        min(kept.sum(), len(kept) - kept.sum()) < MIN_GROUP_ROWS
        or design.target @ comparable < 0.05
    ):
        raise refusal.separated(design.name, design.adjusted)


def _fixes(column: pd.Series, values: Floats) -> bool:
    return bool(pd.Series(values).groupby(pd.factorize(column)[0]).nunique().max() == 1)

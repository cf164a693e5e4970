"""The numbers that an estimate is fitted to, checked for everything that would void it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.inference.estimation.contrast import (
    Coding,
    Contrast,
    code_outcome,
    code_treatment,
    constant,
)
from causal_core.inference.estimation.covariates import Covariates, standardised
from causal_core.inference.estimation.dataset import column_type, complete_rows
from causal_core.inference.estimation.propensity import Propensity, fit_propensity
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.simulation import Floats
from causal_core.inference.identification import Names
from causal_core.wording import count, listing

SPARE_ROWS = 10
"""How many more rows than fitted terms an estimate needs."""
GROUP_ROWS = 5


@dataclass(frozen=True)
class Design:
    """`treated` and `response` are standardised, unless binary. `unit` turns a slope back."""

    treatment: Coding
    outcome: Coding
    name: str
    adjusted: Names
    covariates: Covariates
    treated: Floats
    response: Floats
    unit: float
    rows_missing: int
    lacking: dict[str, int]
    rows_other: int
    """Complete rows in which the treatment has neither of the two compared levels."""

    @cached_property
    def residuals(self) -> Floats:
        """Two columns: what the adjusted variables leave of the treatment and of the outcome."""
        return self.covariates.residuals(np.column_stack([self.treated, self.response]))

    @cached_property
    def propensity(self) -> Propensity:
        return fit_propensity(self.covariates, self.treated)

    @property
    def rows(self) -> int:
        return len(self.treated)

    @property
    def freedom(self) -> int:
        return self.rows - self.covariates.rank - 1


def make_design(
    data: pd.DataFrame, treatment: str, outcome: str, adjusted: Iterable[str], contrast: Contrast
) -> Design:
    """Raises NoEstimateError where a fit would give a number that means nothing."""
    names = tuple(dict.fromkeys(adjusted))
    if len({treatment, outcome, *names}) < len(names) + 2:
        raise InputError("The treatment, the outcome and the adjusted variables must all differ.")
    complete, lacking = complete_rows(data, (treatment, outcome, *names))
    if len(complete) < SPARE_ROWS + 2:
        raise _too_few(len(complete), SPARE_ROWS + 2, lacking)
    cause = code_treatment(complete[treatment], contrast)
    effect = code_outcome(complete[outcome], contrast)
    used = ~np.isnan(cause.values)
    columns = complete[list(names)] if used.all() else complete.loc[used, list(names)]
    treated, spread = standardised(cause.values[used])
    response, unit = standardised(effect.values[used])
    if not spread and contrast.threshold is not None:
        message = f"Every value of {treatment} is on one side of the threshold. Choose another."
        raise NoEstimateError("constant", message)
    if not spread or not unit:
        raise constant(outcome if spread else treatment)
    if cause.binary:
        treated, spread = cause.values[used], 1.0
    if not 1e-100 < unit / spread < 1e100:
        raise InputError(f"The scales of “{treatment}” and “{outcome}” are too far apart. Rescale.")
    design = Design(
        treatment=cause,
        outcome=effect,
        name=treatment,
        adjusted=names,
        covariates=Covariates((columns[name] for name in names), len(treated)),
        treated=treated,
        response=response,
        unit=unit / spread,
        rows_missing=len(data) - len(complete),
        lacking=lacking,
        rows_other=len(complete) - len(treated),
    )
    _require_enough_rows(design)
    _require_variation(design, columns)
    return design


def _require_enough_rows(design: Design) -> None:
    if design.freedom < SPARE_ROWS:
        raise _too_few(design.rows, design.covariates.width + 1 + SPARE_ROWS, design.lacking)
    smaller = int(min(design.treated.sum(), design.rows - design.treated.sum()))
    if design.treatment.binary and smaller < GROUP_ROWS:
        raise NoEstimateError(
            "too few rows",
            f"Too few rows: one of the two groups of {design.name} has only "
            f"{count(smaller, 'row')}, and each needs at least {GROUP_ROWS}.",
        )


def _too_few(rows: int, needed: int, lacking: dict[str, int]) -> NoEstimateError:
    message = f"Too few rows: {rows:,} can be used, and this estimate needs at least {needed:,}."
    if lacking:
        message += f" Values are missing in {describe_gaps(lacking)}."
    return NoEstimateError("too few rows", message)


def _require_variation(design: Design, columns: pd.DataFrame) -> None:
    """The treatment must vary among rows that are alike in the adjusted variables."""
    name, others = design.name, listing(design.adjusted)
    if design.residuals[:, 0].var() < 1e-10 * design.treated.var():
        for other, column in columns.items():
            if column_type(column) == "category" and _fixes(column, design.treated):
                raise NoEstimateError(
                    "no overlap",
                    f"No overlap: {other} fixes {name}. Rows with the same {other} never differ "
                    f"in {name}, so the data cannot tell their effects apart.",
                )
        raise NoEstimateError(
            "singular",
            f"The design is singular: {name} can be calculated exactly from {others}, so there "
            "is no overlap and the data cannot tell their effects apart.",
        )
    if design.treatment.binary and design.adjusted:
        comparable = design.treated[design.propensity.comparable]
        groups = min(comparable.sum(), len(comparable) - comparable.sum())
        if groups < GROUP_ROWS or len(comparable) < 0.05 * design.rows:
            raise NoEstimateError(
                "no overlap",
                f"No overlap: the two groups of {name} can be told apart almost perfectly from "
                f"{others}, so hardly any row has a counterpart to compare with.",
            )


def _fixes(column: pd.Series, values: Floats) -> bool:
    return bool(pd.Series(values).groupby(pd.factorize(column)[0]).nunique().max() == 1)


def describe_gaps(lacking: dict[str, int]) -> str:
    worst = sorted(lacking.items(), key=lambda item: -item[1])
    return listing((f"{name} ({gaps:,})" for name, gaps in worst), most=4)

"""What is compared with what: turning the treatment and outcome columns into numbers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.formats.data import YES_WORDS, label
from causal_core.formats.table import parse_number
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.simulation import Floats
from causal_core.wording import count, listing


@dataclass(frozen=True, kw_only=True)
class Contrast:
    """By default a treatment with two values is binary, and a number counts per unit."""

    levels: tuple[str, str] | None = None
    """The treated level and the control level. Rows with other levels are left out."""
    threshold: float | None = None
    """Values above it are compared with the rest."""
    outcome_level: str | None = None
    """For an outcome that is a category: the level whose probability is measured."""


@dataclass(frozen=True)
class Coding:
    """A column as numbers, with NaN in rows that take no part, and its meaning in words."""

    values: Floats
    phrase: str
    binary: bool


def levels_of(column: pd.Series) -> list[str]:
    """The distinct values, ordered so that of two the second is the natural "yes"."""
    if column_type(column) == "number":
        return [label(value) for value in np.unique(column.dropna())]

    def rank(level: str) -> tuple[bool, float, str]:
        return level.casefold() in YES_WORDS, parse_number(level) or 0.0, level

    return sorted(map(str, column.dropna().unique()), key=rank)


def is_binary(column: pd.Series) -> bool:
    return column.head(1000).nunique() <= 2 and column.nunique() == 2


def code_treatment(column: pd.Series, contrast: Contrast) -> Coding:
    name, numeric = column.name, column_type(column) == "number"
    if contrast.threshold is not None:
        if contrast.levels is not None:
            raise InputError("Give either two levels or a threshold for the treatment, not both.")
        if not numeric:
            raise InputError(f"“{name}” is a category, so it has no threshold. Choose two levels.")
        above = np.where(column.isna(), np.nan, column > contrast.threshold)
        limit = label(contrast.threshold)
        return Coding(above, f"Having {name} above {limit} rather than at or below it", True)
    if contrast.levels is None and numeric and not is_binary(column):
        return Coding(column.to_numpy(float), f"Raising {name} by 1", False)
    treated, control = map(label, contrast.levels or _two_levels(column))
    is_treated, is_control = _equals(column, treated), _equals(column, control)
    if (is_treated * is_control).any():
        raise InputError(f"Choose two different levels of “{name}” to compare.")
    values = np.where(is_treated + is_control, is_treated, np.nan)
    return Coding(values, f"Setting {name} to {treated} rather than {control}", True)


def code_outcome(column: pd.Series, contrast: Contrast) -> Coding:
    level = contrast.outcome_level
    if level is None and column_type(column) == "number":
        return Coding(column.to_numpy(float), str(column.name), False)
    if level is None:
        level = _two_levels(column, "choose the level whose probability to measure")[0]
    return Coding(
        _equals(column, label(level)), f"the probability that {column.name} is {level}", True
    )


def _two_levels(column: pd.Series, fix: str = "choose two levels to compare") -> tuple[str, str]:
    levels = levels_of(column)
    if len(levels) < 2:
        raise constant(str(column.name))
    if len(levels) > 2:
        raise InputError(
            f"“{column.name}” is a category with {count(len(levels), 'level')} "
            f"({listing(levels, most=4)}). Change its type to number, or {fix}."
        )
    return levels[1], levels[0]


def _equals(column: pd.Series, level: str) -> Floats:
    wanted = parse_number(level) if column_type(column) == "number" else level
    matches = np.asarray(column == wanted, np.float64)
    if not matches.any():
        known = listing(levels_of(column))
        raise InputError(f"“{column.name}” never has the value “{level}”. Its values are {known}.")
    return matches


def constant(name: str) -> NoEstimateError:
    message = f"{name} is constant in the usable rows, so there is nothing to compare."
    return NoEstimateError("constant", message)

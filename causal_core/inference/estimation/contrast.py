"""What is compared with what: turning the treatment and outcome columns into numbers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.formats.data import YES_WORDS, label
from causal_core.formats.table import parse_number
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.refusal import constant
from causal_core.inference.estimation.simulation import Floats
from causal_core.wording import count, listing

MIN_GROUP_ROWS = 5


@dataclass(frozen=True, kw_only=True)
class Contrast:
    """By default a treatment with two values is binary, and a number counts per unit."""

    levels: tuple[str, str] | None = None
    """The treated level and the control level. Rows with other levels are left out, unless the
    two are doses that are read from a curve through all rows."""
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
    doses: tuple[float, float] | None = None
    """The two values of a number that are compared along its curve."""


def levels_of(column: pd.Series) -> list[str]:
    """The distinct values, ordered so that of two the second is the natural "yes"."""
    if column_type(column) == "number":
        return [label(value) for value in np.unique(column.dropna())]

    # Value labels come in the order of their codes.
    ordered = isinstance(column.dtype, pd.CategoricalDtype) and column.cat.ordered
    places = {str(level): n for n, level in enumerate(column.cat.categories)} if ordered else {}

    def rank(level: str) -> tuple[bool, float, str]:
        return level.casefold() in YES_WORDS, places.get(level, parse_number(level) or 0.0), level

    return sorted(map(str, column.dropna().unique()), key=rank)


def is_binary(column: pd.Series) -> bool:
    return column.head(1000).nunique() <= 2 and column.nunique() == 2


def code_treatment(column: pd.Series, contrast: Contrast, *, along_curve: bool = False) -> Coding:
    """Two doses make two groups if enough rows have them, unless `along_curve`."""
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
    phrase = f"Setting {name} to {treated} rather than {control}"
    if numeric and not is_binary(column):
        doses = _dose(column, treated), _dose(column, control)
        rare = min((column == dose).sum() for dose in doses) < MIN_GROUP_ROWS
        if doses[0] == doses[1]:
            raise InputError(f"Choose two different values of “{name}” to compare.")
        if along_curve or rare:
            return Coding(column.to_numpy(float), phrase, False, doses)
    is_treated, is_control = _equals(column, treated), _equals(column, control)
    if (is_treated * is_control).any():
        raise InputError(f"Choose two different levels of “{name}” to compare.")
    values = np.where(is_treated + is_control, is_treated, np.nan)
    return Coding(values, phrase, True)


def code_outcome(column: pd.Series, contrast: Contrast) -> Coding:
    level = contrast.outcome_level
    # Two numbers that are 1 apart, such as 0 and 1, differ as the probability of the higher does.
    if (
        level is None
        and column_type(column) == "number"
        and not (is_binary(column) and column.max() - column.min() == 1)
    ):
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


def _dose(column: pd.Series, level: str) -> float:
    dose = parse_number(level)
    if dose is None or not column.min() <= dose <= column.max():
        raise InputError(
            f"“{column.name}” never has the value “{level}”. In the usable rows it runs from "
            f"{column.min():g} to {column.max():g}: choose two values in that range."
        )
    return dose


def _equals(column: pd.Series, level: str) -> Floats:
    wanted = parse_number(level) if column_type(column) == "number" else level
    matches = np.asarray(column == wanted, np.float64)
    if not matches.any():
        known = listing(levels_of(column))
        raise InputError(f"“{column.name}” never has the value “{level}”. Its values are {known}.")
    return matches

"""A data column is either floats or a category of texts. Missing values are NaN in both."""

import numpy as np
import pandas as pd

from causal_core.formats.table import parse_number

YES_WORDS = frozenset(
    {"yes", "y", "true", "ja", "wahr", "oui", "vrai", "sí", "si", "on"}
    | {"treated", "treatment", "exposed", "intervention", "active", "drug", "case", "high"}
)


def label(value: object) -> str:
    """A value as a level's name: 3.0 is '3'."""
    if isinstance(value, float | np.floating):
        return repr(float(value) + 0.0).removesuffix(".0")
    return str(value)


def as_category(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.CategoricalDtype) and column.cat.categories.dtype == "str":
        return column
    codes, values = pd.factorize(column)
    merged, levels = pd.factorize(pd.Index([label(value) for value in values], dtype="str"))
    category = pd.Categorical.from_codes(np.append(merged, -1)[codes], levels)
    return pd.Series(category, index=column.index, name=column.name)


def as_numbers(column: pd.Series) -> pd.Series:
    """Infinities, and texts that are no number, become missing."""
    if column.dtype.kind in "biuf":
        values = column.to_numpy(float, na_value=np.nan)
    else:
        codes, levels = pd.factorize(column)
        values = np.array([*(parse_number(str(level)) for level in levels), None], float)[codes]
    if np.isinf(values).any():
        values = np.where(np.isinf(values), np.nan, values)
    return pd.Series(values, index=column.index, name=column.name, copy=False)

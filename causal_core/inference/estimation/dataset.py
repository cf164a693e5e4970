"""Tying a table's columns to a graph's variables.

Data is a DataFrame whose columns bear variables' names and hold either floats or categories of
text. A variable with no column is unobserved.
"""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from causal_core.errors import InputError
from causal_core.formats.data import as_category, as_numbers, label
from causal_core.formats.table import parse_number
from causal_core.formats.text import match_names
from causal_core.graph import Graph
from causal_core.inference.identification import Names
from causal_core.wording import listing

ColumnType = Literal["number", "category"]


def column_type(column: pd.Series) -> ColumnType:
    return "number" if column.dtype.kind in "iuf" else "category"


def match_columns(graph: Graph, table: pd.DataFrame) -> dict[str, str]:
    """The column for each variable that has one. Latents and empty columns match nothing."""
    filled = [str(name) for name, column in table.items() if column.notna().any()]
    return match_names([name for name in graph.nodes if name not in graph.latent], filled)


def align_data(
    graph: Graph,
    table: pd.DataFrame,
    *,
    columns: Mapping[str, str | None] | None = None,
    types: Mapping[str, ColumnType] | None = None,
    missing: Mapping[str, Iterable[object]] | None = None,
    keep: Iterable[str] = (),
) -> pd.DataFrame:
    """The table with one column for each observed variable, under the variable's name.

    `columns` corrects the match, with None for no column, and `types` overrides a variable's type.
    `missing` has the codes that stand for a missing value. `keep` names further columns,
    such as the weights.
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError("The data must be a pandas DataFrame. For a file, call read_data first.")
    table = table.rename(columns=str)
    if table.columns.has_duplicates:
        twice = table.columns[table.columns.duplicated()][0]
        raise InputError(f"The data has two columns named “{twice}”. Rename one.")
    keep = tuple(keep)
    named = [*(columns or {}), *(types or {}), *(missing or {})]
    graph.bits.mask(name for name in named if name not in keep)
    chosen = {**match_columns(graph, table), **(columns or {})}
    aligned = {}
    extra = [name for name in keep if chosen.get(name) is None]
    chosen |= dict(zip(extra, extra, strict=True)) | match_names(extra, list(table.columns))
    for variable in dict.fromkeys([*graph.nodes, *extra]):
        if (name := chosen.get(variable)) is None:
            continue
        if name not in table:
            raise missing_column(name, table)
        wanted, codes = (types or {}).get(variable), (missing or {}).get(variable, ())
        aligned[variable] = _read(table[name].infer_objects(), wanted, codes)
    return pd.DataFrame(aligned, index=table.index, copy=False)


def _read(column: pd.Series, wanted: ColumnType | None, codes: Iterable[object]) -> pd.Series:
    """A code matches however it is written (9 or 9.0), and also the value label that it bears."""
    behind_labels: Mapping[str, object] = column.attrs.get("codes", {}).get(column.name, {})
    texts = {label(code) for code in (codes if is_list_like(codes) else [codes])}
    numbers = {parse_number(text) for text in texts} - {None}
    if column_type(column) == "number":
        column = as_numbers(column.mask(column.isin(numbers)) if numbers else column)
        return as_category(column) if wanted == "category" else column
    column = as_category(column)
    if texts:
        coded = {level: label(behind_labels.get(level, level)) for level in column.cat.categories}
        gone = [n for n, code in coded.items() if n in texts or parse_number(code) in numbers]
        column = column.cat.remove_categories(gone)
    if wanted != "number":
        return column
    return as_numbers(column.map(behind_labels) if behind_labels else column)


def varying_selected(graph: Graph, data: pd.DataFrame) -> Names:
    """Selected variables should have one value. Those that do not must be adjusted for."""
    return tuple(name for name in graph.selected if name in data and data[name].nunique() > 1)


def unobserved_in(graph: Graph, data: pd.DataFrame) -> Names:
    """The variables that lack a column. Latent and selected ones are not expected to have one."""
    exempt = {*graph.latent, *graph.selected}
    return tuple(name for name in graph.nodes if name not in data and name not in exempt)


def complete_rows(data: pd.DataFrame, names: Names) -> tuple[pd.DataFrame, dict[str, int]]:
    """These columns without the rows that lack a value, and how many values each column lacks."""
    for name in names:
        if name not in data:
            raise missing_column(name, data)
    part = data[list(names)]
    gaps = part.isna().to_numpy()
    lacking = {name: int(n) for name, n in zip(names, gaps.sum(axis=0), strict=True) if n}
    return (part[~np.any(gaps, axis=1)] if lacking else part), lacking


def missing_column(name: str, table: pd.DataFrame) -> InputError:
    present = listing((f"“{column}”" for column in table.columns), empty="none")
    return InputError(f"The data has no column for “{name}”. Its columns are {present}.")

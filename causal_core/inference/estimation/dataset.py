"""Tying a table's columns to a graph's variables.

Data is a DataFrame whose columns bear variables' names and hold either floats or categories of
text. A variable with no column is unobserved.
"""

from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.formats.data import as_category, as_numbers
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
) -> pd.DataFrame:
    """The table with one column for each observed variable, under the variable's name.

    `columns` corrects the match, with None for no column, and `types` overrides a variable's type.
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError("The data must be a pandas DataFrame. For a file, call read_data first.")
    table = table.rename(columns=str)
    if table.columns.has_duplicates:
        twice = table.columns[table.columns.duplicated()][0]
        raise InputError(f"The data has two columns named “{twice}”. Rename one.")
    graph.bits.mask([*(columns or {}), *(types or {})])
    chosen = {**match_columns(graph, table), **(columns or {})}
    aligned = {}
    for variable in graph.nodes:
        if (name := chosen.get(variable)) is None:
            continue
        if name not in table:
            raise missing_column(name, table)
        column = table[name].infer_objects()
        wanted = (types or {}).get(variable, column_type(column))
        aligned[variable] = as_numbers(column) if wanted == "number" else as_category(column)
    return pd.DataFrame(aligned, index=table.index, copy=False)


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

"""A table as the estimators take it, and how a file that declares its own types becomes one."""

from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from causal_core.errors import FormatError
from causal_core.formats.data.column_types import as_category, as_numbers


@dataclass(frozen=True, eq=False)
class ImportedData:
    """Each column of `table` holds floats or a category. `notes` say what was assumed.

    A column with value labels is an ordered category, and `table.attrs["codes"]` maps its name
    to each label's number.
    """

    table: pd.DataFrame
    notes: tuple[str, ...] = ()


def from_arrow(table: pa.Table) -> ImportedData:
    columns: dict[str, pd.Series] = {}
    notes = []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if name in columns:
            raise FormatError(f"Two columns are named “{name}”. Rename one.")
        if pa.types.is_nested(column.type) or isinstance(column.type, pa.BaseExtensionType):
            notes.append(f"Left out “{name}”, whose cells are not single values.")
        elif name and not name.startswith("__index_level_"):
            values = column.to_pandas()
            numeric = values.dtype.kind in "iuf" or pa.types.is_decimal(column.type)
            columns[name] = as_numbers(values) if numeric else _text_as_category(values)
    if not columns or not table.num_rows:
        raise FormatError("The file has no rows of data.")
    return ImportedData(pd.DataFrame(columns, copy=False), tuple(notes))


def _text_as_category(values: pd.Series) -> pd.Series:
    """Stata, SPSS and SAS write a missing text as an empty one."""
    category = as_category(values)
    return category.cat.remove_categories([""]) if "" in category.cat.categories else category

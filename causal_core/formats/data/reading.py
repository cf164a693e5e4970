"""Reading a table of data: CSV and its kin, an Excel workbook, or Parquet."""

import io
import os
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from causal_core.errors import FormatError, LimitError
from causal_core.formats.data.column_types import as_category, as_numbers
from causal_core.formats.data.columns import typed_columns
from causal_core.formats.data.delimited import text_columns
from causal_core.formats.text import check_length, read_bytes

MAX_DATA_BYTES = 500_000_000
MAX_DATA_ROWS = 5_000_000
MAX_DATA_COLUMNS = 5_000
MAX_DATA_CELLS = 50_000_000


@dataclass(frozen=True, eq=False)
class ImportedData:
    """Each column of `table` holds floats or a category. `notes` say what was assumed."""

    table: pd.DataFrame
    notes: tuple[str, ...] = ()


def read_data(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A file's table, with the kind of file recognised from its content."""
    return parse_data(read_bytes(path, limit=MAX_DATA_BYTES))


def parse_data(content: bytes) -> pd.DataFrame:
    return import_data(content).table


def import_data(content: bytes) -> ImportedData:
    check_length(content, limit=MAX_DATA_BYTES)
    if content.startswith(b"PAR1") and content[4:5] < b" " and content[4:5] not in b"\t\r\n":
        return _from_parquet(content)
    if not content.startswith(b"PK") and content.count(b"\n") > 2 * MAX_DATA_ROWS:
        _check_size(MAX_DATA_ROWS + 1, 1)
    found = text_columns(content)
    _check_size(max(map(len, found.columns.values()), default=0), len(found.columns))
    table, notes = typed_columns(found.columns, found.separator)
    return ImportedData(table, (*found.notes, *notes))


def _check_size(rows: int, columns: int) -> None:
    if rows > MAX_DATA_ROWS or columns > MAX_DATA_COLUMNS or rows * columns > MAX_DATA_CELLS:
        raise LimitError(
            f"The data is past the limit of {MAX_DATA_ROWS:,} rows, {MAX_DATA_COLUMNS:,} columns "
            f"or {MAX_DATA_CELLS:,} cells. Keep only the graph's columns, or a sample of the rows."
        )


def _from_parquet(content: bytes) -> ImportedData:
    from pyarrow import parquet

    columns: dict[str, pd.Series] = {}
    notes = []
    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        _check_size(file.metadata.num_rows, file.metadata.num_columns)
        table = file.read()
        for name, column in zip(table.column_names, table.columns, strict=True):
            if name in columns:
                raise FormatError(f"Two columns are named “{name}”. Rename one.")
            if pa.types.is_nested(column.type) or isinstance(column.type, pa.BaseExtensionType):
                notes.append(f"Left out “{name}”, whose cells are not single values.")
            elif name and not name.startswith("__index_level_"):
                values = column.to_pandas()
                numeric = values.dtype.kind in "iuf" or pa.types.is_decimal(column.type)
                columns[name] = as_numbers(values) if numeric else as_category(values)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise FormatError("The Parquet file is damaged. Save it again, or as CSV.") from error
    if not columns or not table.num_rows:
        raise FormatError("The file has no rows of data.")
    return ImportedData(pd.DataFrame(columns, copy=False), tuple(notes))

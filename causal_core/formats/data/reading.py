"""Reading a table of data, whose kind is recognised from its content."""

import io
import os
from collections.abc import Iterable

import pandas as pd
import pyarrow as pa

from causal_core.errors import FormatError
from causal_core.formats.data.code_page import as_named
from causal_core.formats.data.columns import typed_columns
from causal_core.formats.data.compressed import unpacked
from causal_core.formats.data.delimited import text_columns
from causal_core.formats.data.limits import MAX_DATA_BYTES, check_table_size
from causal_core.formats.data.statistics_files import read_statistics_file, statistics_kind
from causal_core.formats.data.typed_table import ImportedData, from_arrow
from causal_core.formats.text import check_length, read_bytes


def read_data(path: str | os.PathLike[str], *, names: Iterable[str] = ()) -> pd.DataFrame:
    """A file's table, with the kind of file recognised from its content.

    `names`, such as a graph's variables, settle the code page of text that is not Unicode.
    """
    return import_data(read_bytes(path, limit=MAX_DATA_BYTES), names=names).table


def import_data(content: bytes, *, names: Iterable[str] = ()) -> ImportedData:
    check_length(content, limit=MAX_DATA_BYTES)
    content = unpacked(content, limit=MAX_DATA_BYTES)
    if content.startswith(b"PAR1") and content[4:5] < b" " and content[4:5] not in b"\t\r\n":
        return _from_parquet(content)
    if kind := statistics_kind(content):
        return read_statistics_file(content, kind)
    recoded: tuple[str, ...] = ()
    if not content.startswith(b"PK\x03\x04"):
        # Some files leave every other line empty.
        check_table_size(content.count(b"\n") // 2, 1)
        content, recoded = as_named(content, names)
    found = text_columns(content)
    check_table_size(max(map(len, found.columns.values()), default=0), len(found.columns))
    table, notes = typed_columns(found.columns, found.separator)
    return ImportedData(table, (*recoded, *found.notes, *notes))


def _from_parquet(content: bytes) -> ImportedData:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        check_table_size(file.metadata.num_rows, file.metadata.num_columns)
        return from_arrow(file.read())
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise FormatError("The Parquet file is damaged. Save it again, or as CSV.") from error

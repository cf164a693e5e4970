"""The cells of a large text table, by parsers that are quick and strict."""

import io
import re
from dataclasses import replace

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from causal_core.errors import FormatError
from causal_core.formats.data.limits import check_table_size
from causal_core.formats.table import Table, sniff_table
from causal_core.formats.text import decode
from causal_core.wording import shorten

SMALL_BYTES = 500_000
MAX_FOOTERS = 10
_MAX_EMPTY_COLUMNS = 100
_CELLS_A_CHUNK = 2_000_000


def skipped_note(line: str) -> str:
    return f"Skipped the line “{shorten(line, 40)}”, which is not a row of data."


class LargeText:
    def __init__(self, content: bytes) -> None:
        self._layout = layout = sniff_table(content[:SMALL_BYTES])
        self._content, self._notes = content, layout.sample.file_assumptions
        if layout.encoding != "utf-8" or not content.isascii():
            decoded = decode(content)
            self._content, self._notes = decoded.text.encode(), decoded.assumptions
        self._header = [cell.strip() for cell in layout.sample.rows[0].cells]

    def by_arrow(self) -> tuple[Table, pd.DataFrame] | None:
        """None unless every row has the same number of cells, remarks aside."""
        separator = self._layout.separator
        if separator == " " or not separator.isascii() or self._has_quote_after_space():
            return None
        remarks: list[str] = []

        def skip_remark(row: csv.InvalidRow) -> str:
            remarks.append(row.text)
            return "skip" if len(remarks) <= MAX_FOOTERS and row.actual_columns == 1 else "error"

        names = [f"f{position}" for position in range(len(self._header) + _MAX_EMPTY_COLUMNS)]
        skipped = self._layout.header_line - 1
        try:
            read = csv.read_csv(
                io.BytesIO(self._content),
                csv.ReadOptions(
                    skip_rows=skipped, autogenerate_column_names=True, use_threads=False
                ),
                csv.ParseOptions(
                    delimiter=separator, newlines_in_values=True, invalid_row_handler=skip_remark
                ),
                csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
            )
        except pa.ArrowException:
            return None
        if read.num_columns > len(names) or read.num_rows < 2:
            return None
        return self._under_header(read.to_pandas(), remarks)

    def by_pandas(self) -> tuple[Table, pd.DataFrame]:
        """Slower, but it takes short rows, runs of spaces and quotation marks after a space."""
        separator, width = self._layout.separator, len(self._header) + 2
        chunks: list[pd.DataFrame] = []
        try:
            for chunk in pd.read_csv(
                io.BytesIO(self._content),
                sep=r"\s+" if separator == " " else separator,
                names=range(width),
                skiprows=self._layout.header_line - 1,
                skipinitialspace=True,
                dtype="str",
                na_filter=False,
                chunksize=max(1, _CELLS_A_CHUNK // width),
            ):
                chunks.append(chunk)
                check_table_size(chunk.index[-1], len(self._header))
        except pd.errors.ParserError as error:
            raise _uneven(str(error)) from None
        if cells := self._under_header(pd.concat(chunks).fillna(""), []):
            return cells
        raise _uneven("")

    def _has_quote_after_space(self) -> bool:
        """Arrow knows no such quotation marks. Inside a quoted cell they do not count."""
        sign, marks, start = f'{self._layout.separator} "'.encode(), 0, 0
        while (found := self._content.find(sign, start)) >= 0:
            marks += self._content.count(b'"', start, found)
            if marks % 2 == 0:
                return True
            start = found + 1
        return False

    def _under_header(
        self, cells: pd.DataFrame, remarks: list[str]
    ) -> tuple[Table, pd.DataFrame] | None:
        filled = pd.DataFrame({name: column.str.strip() != "" for name, column in cells.items()})
        cells = cells.loc[filled.any(axis=1), filled.any()]
        if [cell.strip() for cell in cells.iloc[0]] != self._header:
            return None
        cells = cells.set_axis(range(len(self._header)), axis=1)
        cells = cells.set_axis(cells.index + self._layout.header_line)
        notes = (*self._notes, *(skipped_note(remark) for remark in remarks if remark.strip()))
        return replace(self._layout.sample, file_assumptions=notes), cells.iloc[1:]


def _uneven(complaint: str) -> FormatError:
    if "EOF inside string" in complaint:
        return FormatError("A quotation mark is never closed. The file may be cut off.")
    advice = "Name every column, and put quotation marks around a cell that holds the separator."
    if line := re.search(r"in line (\d+)", complaint):
        return FormatError(
            f"this row has more cells than the header has names. {advice}", line=int(line[1])
        )
    return FormatError(f"A row has more cells than the header has names. {advice}")

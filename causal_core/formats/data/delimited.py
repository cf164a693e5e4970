"""The header and the cells of a data table in text or in a workbook."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import compress

import pandas as pd

from causal_core.errors import FormatError, LimitError
from causal_core.formats.data.columns import MISSING
from causal_core.formats.data.cut_off import without_cut_line
from causal_core.formats.data.large_text import MAX_FOOTERS, SMALL_BYTES, LargeText, skipped_note
from causal_core.formats.table import (
    Table,
    cell_name,
    is_workbook,
    parse_number,
    read_table,
)
from causal_core.wording import count

_TOTALS = re.compile(r"(?i)(grand )?totals?:?|sum(me)?:?|gesamt:?|mean:?|average:?")


@dataclass(frozen=True)
class TextColumns:
    columns: dict[str, pd.Series]
    separator: str | None
    notes: tuple[str, ...]


def text_columns(content: bytes) -> TextColumns:
    content, cut = (content, ()) if is_workbook(content) else without_cut_line(content)
    table, cells = _cells(content)
    notes = [*table.assumptions, *cut]
    header = [cell_name(cell) for cell in table.rows[0].cells]
    cells = _without_units(_without_footers(cells, notes), notes)
    repeated = pd.Series(True, index=cells.index)
    for position, name in enumerate(header[:3]):
        repeated &= cells[position].str.strip() == name
    if len(header) > 1 and repeated.any():
        cells = cells[~repeated]
        notes.append(f"Skipped {count(int(repeated.sum()), 'repeated header row')}.")
    if cells.empty:
        raise FormatError("The file has column names but no rows of data.")
    names = _column_names(header, cells, table, notes)
    cells = cells.reset_index(drop=True)
    columns = {name: cells[position] for position, name in enumerate(names) if name}
    return TextColumns(columns, table.separator, tuple(notes))


def _cells(content: bytes) -> tuple[Table, pd.DataFrame]:
    """The forgiving table reader is slow and has lower limits, so large files try others."""
    if len(content) <= SMALL_BYTES or is_workbook(content):
        return _by_rows(content)
    large = LargeText(content)
    if regular := large.by_arrow():
        return regular
    try:
        return _by_rows(content)
    except LimitError:
        return large.by_pandas()


def _by_rows(content: bytes) -> tuple[Table, pd.DataFrame]:
    table = read_table(content)
    body = table.rows[1:]
    cells = pd.DataFrame(
        [row.cells for row in body],
        index=[row.line for row in body],
        columns=range(len(table.rows[0].cells)),
        dtype="str",
    )
    return table, cells


def _without_footers(cells: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A line of totals or a remark below the table would count as one more person."""
    for _ in range(MAX_FOOTERS):
        if len(cells) < 2 or cells.shape[1] < 2:
            break
        filled = [cell.strip() for cell in cells.iloc[-1] if cell.strip()]
        first = cells.iloc[-1, 0]
        remark = len(filled) == 1 and str(first).strip() and parse_number(filled[0]) is None
        ordinary = first and (cells[0] == first).sum() > 1
        if ordinary or not (remark or _TOTALS.fullmatch(filled[0])):
            break
        notes.append(skipped_note(" ".join(filled)))
        cells = cells.iloc[:-1]
    return cells


def _without_units(cells: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A second header row has no number, and words on top of columns of numbers."""
    if len(cells) < 4:
        return cells
    top = [cell.strip() for cell in cells.iloc[0]]
    numeric = cells.head(50).map(lambda cell: parse_number(str(cell)) is not None).to_numpy()
    above_numbers = compress(top, numeric[1:].mean(axis=0) > 0.5)
    if numeric[0].any() or set(above_numbers) <= set(MISSING):
        return cells
    notes.append(skipped_note(" ".join(filter(None, top))))
    return cells.iloc[1:]


def _column_names(
    header: list[str], cells: pd.DataFrame, table: Table, notes: list[str]
) -> list[str]:
    """A name for each column, or an empty text for one to leave out."""
    named = [name for name in header if name]
    twice = [name for name, times in Counter(named).items() if times > 1]
    numeric = all(parse_number(name) is not None for name in named)
    if numeric and (twice or not all(map(str.isdigit, named))):
        raise FormatError(
            "the first row holds numbers, not names. Add a row that names the columns.",
            line=table.rows[0].line,
        )
    if twice:
        raise FormatError(
            f"two columns are named “{twice[0]}”. Rename one.", line=table.rows[0].line
        )
    if not header[-1] and table.separator is not None:
        beyond = cells[len(header) - 1].str.strip() != ""
        if all(header[:-1]) and beyond.mean() > 0.5 and cells[0].is_unique:
            notes.append(
                "The header is one name short, so the first column was read as row labels."
            )
            return ["", *header[:-1]]
        if beyond.any():
            raise FormatError(
                "this row has more cells than the header has names. Name every column, and put "
                "quotation marks around a cell that holds the separator.",
                line=int(cells.index[beyond][0]),
            )
    if unnamed := header[1:].count(""):
        notes.append(f"Left out {count(unnamed, 'column')} without a name.")
    return header

"""Groups in a table: a row for each variable, a row for each group, or a column for each group."""

import re
from collections.abc import Iterator, Sequence

from causal_core.formats.groups.headings import MEMBER_HEADINGS, TITLE_HEADINGS, find_heading
from causal_core.formats.groups.mentions import Entry, Variables
from causal_core.formats.table import Table, cell_name

Rows = Sequence[Sequence[str]]


def headed_entries(table: Table, variables: Variables) -> list[Entry]:
    """The entries below a heading such as 'group', if there is one."""
    rows = _rows(table)
    for index, header in enumerate(rows[:20]):
        title = find_heading(header, TITLE_HEADINGS)
        if title is None or (any(map(variables.find, header)) and not _has_members(header)):
            continue
        body = rows[index + 1 :]
        others = [column for column in range(len(header)) if column != title]
        if not others or not body:
            break
        named = find_heading(header, MEMBER_HEADINGS)
        column = max(others[:50], key=lambda c: (_known(body, c, variables), c == named))
        # An unquoted list runs on into columns that have no heading.
        spill = [] if any(header[column + 1 :]) else [c for c in others if c > column]
        entries, above = [], ""
        merged = title < column and table.separator is None  # As a workbook's merged cells are.
        for row in body:
            above = row[title] or (above if merged else "")
            entries += [Entry(above, row[c]) for c in (column, *spill) if row[c]]
        return entries
    return []


def table_readings(table: Table) -> Iterator[list[Entry]]:
    """Every way to read a table whose headings say nothing."""
    rows = _rows(table)
    typed = sum(": " in row[0] for row in rows) * 2 > len(rows)
    if len(rows[0]) < 2 or typed or (table.separator == " " and len(rows[0]) > 2):
        return
    yield [Entry(row[1], row[0]) for row in rows if row[0]]
    yield [Entry(row[0], cell) for row in rows for cell in row[1:] if cell]
    yield [Entry(t, cell) for row in rows[1:] for t, cell in zip(rows[0], row, strict=True) if cell]


def _rows(table: Table) -> Rows:
    bold = "**" if table.separator == "|" else ""
    rows = [[cell_name(cell.replace(bold, "")) for cell in row.cells] for row in table.rows]
    return [row for row in rows if not re.fullmatch(r"[-: ]*--[-: ]*", "".join(row))] or rows


def _has_members(header: Sequence[str]) -> bool:
    return find_heading(header, MEMBER_HEADINGS) is not None


def _known(rows: Rows, column: int, variables: Variables) -> int:
    return len({name for row in rows[:200] for _, name in variables.listed(row[column]) if name})

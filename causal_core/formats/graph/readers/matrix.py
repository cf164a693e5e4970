"""Adjacency matrices: plain, weighted, and in the codes of causal-learn and pcalg."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import UNDIRECTED, Draft, Mark
from causal_core.formats.table import Row, Table, cell_name, is_total, parse_number
from causal_core.formats.text import expected, match_names, name_key, quoted
from causal_core.graph import Edge, check_size

MAX_TEXT_COLUMNS = 10
_KIND = re.compile("(?i)directed|direction")
_WORDS = dict.fromkeys(("", "false", "no", "-", "–", "—", "."), 0.0) | dict.fromkeys(
    ("true", "yes", "x", "✓"), 1.0
)
_MISSING = ("na", "nan", "n/a")
_ZEROS = frozenset(("0", "", "0.0"))
_CAUSAL_LEARN = {-1.0: Mark.TAIL, 1.0: Mark.ARROW, 2.0: Mark.CIRCLE}
_PCALG = {3.0: Mark.TAIL, 2.0: Mark.ARROW, 1.0: Mark.CIRCLE}
_FLIP = "Use Flip, or --flip on the command line,"


@dataclass(frozen=True)
class Grid:
    """A matrix's names, and its rows, whose values start at column `first`."""

    row_names: Sequence[str]
    column_names: Sequence[str]
    rows: Sequence[Row]
    first: int
    note: str = ""


def find_grid(table: Table) -> Grid | None:
    """The table as a matrix, if it has the shape of one."""
    rows = table.rows
    if len(rows) == 1 and table.separator != " " and not _is_edge_row(rows[0], table.indented):
        raise FormatError(
            "The table has only one row. A matrix needs a row for each variable below its header, "
            "and an edge table a row for each edge."
        )
    return _without_text_columns(rows) or _grid(rows)


def _is_edge_row(row: Row, indented: bool) -> bool:
    """As in 'a, b, 0.4' or 'a, ->, b'. A row of names behind an empty corner is a header."""
    names = [cell for cell in row.filled if re.search(r"[^\W\d]", cell) and not _KIND.search(cell)]
    return len(names) < 3 - indented or len(row.filled) > len(names)


def _without_text_columns(rows: Sequence[Row]) -> Grid | None:
    """A matrix whose row names are not in front, or that has further columns of text."""
    top, body = rows[0].cells, rows[1:]
    if not 2 <= len(body) < len(top) <= len(body) + MAX_TEXT_COLUMNS:
        return None
    heads = {name_key(cell_name(cell)) for cell in top}
    worded = [
        column
        for column in range(len(top))
        if sum(not _is_value(row.cells[column]) for row in body[:9]) * 2 > len(body[:9])
        or _is_remark(body, column)
    ]
    if worded in ([], [0]) or len(top) - len(worded) != len(body):
        return None
    names = max(worded, key=lambda c: sum(name_key(cell_name(r.cells[c])) in heads for r in body))
    values = [column for column in range(len(top)) if column not in worded]
    moved = [Row(row.line, tuple(row.cells[c] for c in (names, *values))) for row in rows]
    left, columns = [cell_name(r.cells[0]) for r in moved[1:]], [cell_name(top[c]) for c in values]
    if not all(left) or not all(columns) or not (grid := _labelled(left, columns, moved)):
        return None
    ignored = [top[c].strip() or f"number {c + 1}" for c in worded if c != names]
    return replace(grid, note=f"Columns that were ignored: {quoted(ignored)}." if ignored else "")


def _is_remark(body: Sequence[Row], column: int) -> bool:
    """A column that is blank but for some words."""
    cells = filter(None, (row.cells[column].strip() for row in body))
    return not _is_value(next(cells, "")) and not any(map(_is_number, cells))


def _grid(rows: Sequence[Row]) -> Grid | None:
    width = len(rows[0].cells)
    top, body = [cell_name(cell) for cell in rows[0].cells], rows[1:]
    sample = [_is_value(cell) for row in body[:5] for cell in row.cells[1:50]]
    if sum(sample) * 2 <= len(sample) and sample:
        return None
    left = [cell_name(row.cells[0]) for row in body]
    # R's write.table leaves out the corner, so its header is one cell short.
    columns = top[:-1] if top[0] and not top[-1] else top[1:]
    if body and all(columns) and all(left) and columns and (grid := _labelled(left, columns, rows)):
        return grid
    unnamed_rows = all(map(_is_value, left))
    worded = all(top) and not any(map(_is_number, top))
    square = unnamed_rows and len(body) == width > 1
    if square and all(sample) and (worded or (_are_ids(top) and _zero_diagonal(body))):
        return Grid(top, top, body, 0)
    if not all(sample) or not all(map(_is_value, top[1:])) or len(rows) < 2:
        return None
    names = [top[0], *left]
    if len(rows) == width - 1 and all(names) and not any(map(_is_number, names)):
        return Grid(names, names, rows, 1, "The columns were taken to be in the order of the rows.")
    bare = len(rows) == width and unnamed_rows and _is_value(top[0])
    if bare and _zero_diagonal(rows):
        names = [f"X{number}" for number in range(1, width + 1)]
        return Grid(names, names, rows, 0, f"The variables were named X1 to X{width}.")
    return None


def _labelled(left: list[str], columns: list[str], rows: Sequence[Row]) -> Grid | None:
    corner, square = rows[0].cells[0].strip(), len(left) == len(columns)
    if _is_number(corner) and rows[0].cells[-1].strip():
        return None
    numeric = all(map(_is_value, rows[1].cells[1:]))
    if square and numeric and _counts(left) and not corner:
        return Grid(columns, columns, rows[1:], 1)
    if (
        square
        and numeric
        and not corner
        and (_counts(columns) or _counts([c[1:] for c in columns]))
    ):
        return Grid(left, left, rows[1:], 1)
    check_size(len(columns), 0)
    # R turns spaces and signs in column names into points.
    plain = {re.sub(r"\W", "_", name): name for name in left[:10_000]}
    matches = match_names(columns, left[:10_000])
    for name in columns:
        if name not in matches and len(plain) == len(left) and name.replace(".", "_") in plain:
            matches[name] = plain[name.replace(".", "_")]
    if not matches or (corner and len(matches) * 2 <= max(len(columns), len(left))):
        return None
    names = [matches.get(name, name) for name in columns]
    known = set(names)
    only_rows = [name for name in left if name not in known and not is_total(name)]
    only_columns = [name for name in columns if name not in matches and not is_total(name)]
    if only_rows or only_columns:
        lacks = [f"no column for {quoted(only_rows)}"] if only_rows else []
        lacks += [f"no row for {quoted(only_columns)}"] if only_columns else []
        raise FormatError(
            f"The matrix has {' and '.join(lacks)}. Give each variable one row and one column, "
            "spelled alike, and delete any others."
        )
    return Grid(left, names, rows[1:], 1)


def read_matrix(table: Table, grid: Grid, *, flip: bool) -> Draft:
    draft = Draft()
    draft.note(*table.assumptions, *filter(None, [grid.note]))
    for names in (grid.column_names, grid.row_names):
        seen: set[str] = set()
        for name in names:
            if name in seen:
                raise FormatError(f"The matrix names {quoted([name])} twice. Rename one.")
            seen.add(name)
    values = _values(grid)
    totals = _totals(grid, values)
    values = {pair: value for pair, value in values.items() if totals.isdisjoint(pair)}
    for name in grid.column_names:
        if name not in totals:
            draft.node(name)
    if totals:
        draft.note(f"Left out {quoted(sorted(totals))}, which sums up the matrix.")
    if all((name, name) in values for name in draft.nodes):
        if set(values.values()) != {1} or len(values) == len(draft.nodes) ** 2 > 1:
            raise _not_adjacency()
        values = {pair: value for pair, value in values.items() if pair[0] != pair[1]}
        draft.note("The ones on the diagonal were ignored.")
    codes = set(values.values())
    mutual = all((column, row) in values and row != column for row, column in values)
    if mutual and -1 in codes and codes <= _CAUSAL_LEARN.keys():
        _add_marks(draft, values, _CAUSAL_LEARN, "causal-learn", flip)
    elif mutual and {2, 3} <= codes <= _PCALG.keys():
        _add_marks(draft, {p[::-1]: code for p, code in values.items()}, _PCALG, "pcalg", flip)
    else:
        _add_plain(draft, values, flip, coded=mutual and codes == {1, 2})
    return draft


def _totals(grid: Grid, values: dict[Edge, float]) -> set[str]:
    """A last row or column of sums. Unlike a variable named 'Total', it would cause itself."""
    both = set(grid.row_names) & set(grid.column_names)
    names = filter(is_total, (*grid.row_names, *grid.column_names))
    return {name for name in names if name not in both or (name, name) in values}


def _values(grid: Grid) -> dict[Edge, float]:
    values = {}
    for name, row in zip(grid.row_names, grid.rows, strict=True):
        cells = row.cells[grid.first :]
        used = {cell: _value(cell) for cell in set(cells) - _ZEROS}
        used = {cell: value for cell, value in used.items() if value != 0}
        for index in [index for index, cell in enumerate(cells) if cell in used]:
            value = used[cells[index]]
            column = grid.column_names[index] if index < len(grid.column_names) else None
            if value is None and column == name and _is_value(cells[index]):
                continue
            if value is None or column is None:
                what = f"a number under {quoted([column])}" if column else "no more cells"
                raise expected(what, cells[index], line=row.line)
            values[name, column] = value
        check_size(0, len(values) // 2 - len(grid.row_names))
    return values


def _add_marks(
    draft: Draft, values: dict[Edge, float], marks: dict[float, Mark], tool: str, flip: bool
) -> None:
    """`values[a, b]` is the mark at a."""
    codes = {mark: f"{code:g}" for code, mark in marks.items()}
    draft.note(
        f"The matrix was read in the code of {tool}, where {codes[Mark.TAIL]} marks a tail and "
        f"{codes[Mark.ARROW]} an arrowhead"
        + (", and then flipped." if flip else f". {_FLIP} if the arrows point the wrong way.")
    )
    done = set()
    for (row, column), code in values.items():
        if (column, row) not in done:
            done.add((row, column))
            draft.link(row, column, (marks[code], marks[values[column, row]]))


def _add_plain(draft: Draft, values: dict[Edge, float], flip: bool, *, coded: bool) -> None:
    """`coded` matrices hold circles and arrowheads, but do not show which number is which."""
    draft.note(
        "The matrix was flipped: columns were read as causes and rows as effects."
        if flip
        else f"Rows were read as causes and columns as effects. {_FLIP} if the columns are the "
        "causes, as in pcalg and LiNGAM."
    )
    if set(values.values()) - {1}:
        draft.note("Every number other than 0 was read as an edge. Weights were dropped.")
    for (row, column), value in values.items():
        if row != column and (coded or values.get((column, row)) == value):
            if (column, row) not in draft.undirected:
                draft.remark(
                    "Read entries in both directions as undirected: {}.", f"{row} -- {column}"
                )
            draft.link(row, column, UNDIRECTED)
        else:
            draft.link(row, column)


def _not_adjacency() -> FormatError:
    return FormatError(
        "The file looks like a table of data, similarities or correlations, not like a graph: "
        "its diagonal would make every variable its own cause. In an adjacency matrix it holds 0."
    )


def _value(cell: str) -> float | None:
    word = cell.strip().lower()
    return _WORDS[word] if word in _WORDS else parse_number(word)


def _is_value(cell: str) -> bool:
    return _value(cell) is not None or cell.strip().lower() in _MISSING


def _is_number(cell: str) -> bool:
    return parse_number(cell) is not None


def _zero_diagonal(rows: Sequence[Row]) -> bool:
    return not any(_value(row.cells[index]) for index, row in enumerate(rows))


def _are_ids(cells: Sequence[str]) -> bool:
    """Different whole numbers, which can name variables."""
    numbers = set(map(parse_number, cells))
    return len(numbers) == len(cells) and all(n is not None and n % 1 == 0 for n in numbers)


def _counts(cells: Sequence[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in (0, 1))

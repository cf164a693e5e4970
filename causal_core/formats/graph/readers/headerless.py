"""Finding the edges in a table without a known header, and refusing tables of anything else."""

import re
from collections.abc import Callable, Sequence

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import Draft
from causal_core.formats.graph.readers.edge_header import is_numbered_header
from causal_core.formats.table import Row, Table, parse_number, title_note
from causal_core.formats.text import name_key, quoted

UNKNOWN_FORMAT = (
    "No graph was recognised. Write one edge a line, such as “Smoking -> Cancer”, or give a table "
    "with the columns “source” and “target”, or a DOT, DAGitty, GML, GraphML or Mermaid file."
)
_SAMPLE = 2_000


def headerless_edges(
    table: Table, draft: Draft, kind_of: Callable[[str], object], *, certain: bool
) -> tuple[Sequence[Row], int, int]:
    """The rows that hold edges, the column of causes and the column of effects."""
    rows = _rows_below_titles(table, draft)
    width = len(rows[0].cells)
    if width < 2:
        raise FormatError(UNKNOWN_FORMAT)
    if {"variable", "group"} <= {name_key(cell) for cell in rows[0].cells[:20]} and not certain:
        raise FormatError(
            "The file lists groups, not edges. Open the graph first, and then load this file with "
            "“Load groups”, or with --groups on the command line."
        )
    source = int(width > 2 and _numbers_rows(rows))
    below = rows[1:_SAMPLE] or rows
    arrows = all(kind_of(row.cells[source + 1]) for row in below if len(row.filled) > 1)
    target = source + 1 + (width > source + 2 and arrows)
    first = rows[0]
    one, other = first.cells[source].strip(), first.cells[target].strip()
    alike = any(is_numbered_header(one, row.cells[c]) for row in below for c in (source, target))
    numbered = is_numbered_header(one, other) and not (alike or _recurs(first, below, (source,)))
    if len(rows) > 1 and (numbered or _heads_columns(rows, source, target, kind_of)):
        rows = rows[1:]
        draft.note(
            f"The first row was taken as a header, with causes under {quoted([one])} and effects "
            f"under {quoted([other])}. Flip the edges if it is the other way round."
        )
    else:
        draft.note(
            f"The table has no header such as “source, target”, so its first row, "
            f"{quoted(first.filled[:2])}, was read like the others, with causes before effects. "
            "Flip the edges if it is the other way round."
        )
    if not certain:
        paired = numbered and not any(is_numbered_header(other, cell) for cell in first.cells)
        _require_edges(rows[:_SAMPLE], source, target, table.separator, None if paired else first)
    return rows, source, target


def _rows_below_titles(table: Table, draft: Draft) -> Sequence[Row]:
    """A lone name on top is a variable if the edges name it too, and otherwise a title."""
    names = {cell.strip() for row in table.rows[:_SAMPLE] for cell in row.cells[:3]}
    titles = list(table.titles)
    while titles and not titles[-1].cells[0].startswith("#") and names & set(titles[-1].filled):
        titles.pop()
    rows = table.with_titles(len(table.titles) - len(titles))
    # A title that holds the separator looks like an edge, but for the blank line below it.
    set_off = len(rows) > 2 and rows[1].line > rows[0].line + 1 and rows[2].line == rows[1].line + 1
    if set_off and not titles and not _recurs(rows[0], rows[1:], range(len(rows[0].cells))[:3]):
        titles, rows = [rows[0]], rows[1:]
    draft.note(*title_note(titles))
    return [row for row in rows if not row.cells[0].startswith("# ")] or rows


def _recurs(first: Row, rest: Sequence[Row], columns: Sequence[int]) -> bool:
    names = {first.cells[column].strip() for column in columns} - {""}
    return any(row.cells[column].strip() in names for row in rest for column in columns)


def _numbers_rows(rows: Sequence[Row]) -> bool:
    """Whether the first column only counts the rows, as pandas and R make it."""
    cells = [row.cells[0].strip() for row in rows[1:_SAMPLE]]
    start = int(cells[0]) if cells and cells[0] in ("0", "1", "2") else None
    counts = start is not None and all(cell == str(n) for n, cell in enumerate(cells, start))
    return counts and (not rows[0].cells[0].strip() or parse_number(rows[-1].cells[1]) is None)


def _heads_columns(
    rows: Sequence[Row], source: int, target: int, kind_of: Callable[[str], object]
) -> bool:
    """Whether the first row has a word above a column of numbers or arrows, or above nothing."""
    if source and parse_number(rows[0].cells[0]) is None:
        return True
    for column, top in enumerate(rows[0].cells[:20]):
        cells = [cell for row in rows[1:50] if (cell := row.cells[column].strip())]
        for meaning in (parse_number, kind_of):
            if top.strip() and meaning(top) is None and cells and None not in map(meaning, cells):
                return not _recurs(rows[0], rows[1:], (source, target))
    return False


def _require_edges(
    rows: Sequence[Row], source: int, target: int, separator: str | None, first: Row | None
) -> None:
    """`first` is the table's first row, or None if that is a header such as 'Node 1, Node 2'."""
    pairs = [(row.cells[source].strip(), row.cells[target].strip()) for row in rows]
    pairs = [pair for pair in pairs if all(pair)]
    causes, effects = {cause for cause, _ in pairs}, {effect for _, effect in pairs}
    names, chained = causes | effects, bool(causes & effects)
    width = len(rows[0].cells) - target - 1
    spaced = separator == " " and not all(row.cells[-1].endswith("}") for row in rows)
    cells = names if chained else {cell for row in rows for cell in row.filled[:20]}
    if len(pairs) * 2 < len(rows) or any(map(_is_prose, cells)) or (spaced and not chained):
        raise FormatError(UNKNOWN_FORMAT)
    if spaced and any(parse_number(cell) is None for row in rows for cell in row.filled[2:]):
        raise FormatError(UNKNOWN_FORMAT)
    numeric = [all(parse_number(name) is not None for name in side) for side in (causes, effects)]
    headed = first is not None and first is not rows[0]
    like_ids = all(map(str.isdigit, names)) and all(cause != effect for cause, effect in pairs)
    measured = any(numeric) and (headed or width > 1 or not like_ids)
    repeated = len(pairs) > 3 and len(set(pairs)) * 3 < len(pairs) * 2
    lone_first = headed or (first is not None and not _recurs(first, rows[1:], (source, target)))
    unrelated = not chained and len(pairs) > 2 and (lone_first or width > 1 or any(numeric))
    if measured or repeated or unrelated:
        raise FormatError(
            "The file looks like a table of data, not like a graph. If each row is an edge, "
            "put the headings “source” and “target” above the causes and the effects."
        )
    for row in rows:
        for cell in row.cells[target + 1 : target + 20]:
            if cell.strip() in names and parse_number(cell) is None:
                raise FormatError(
                    "this row names more than two variables. Give one edge a row, "
                    "under the headings “source” and “target”.",
                    line=row.line,
                )


def _is_prose(name: str) -> bool:
    words = len(name.split())
    sentence = words > 1 and name.endswith((".", "!", "?", ":")) and len(name.split()[-1]) > 5
    return (
        words > 8
        or sentence
        or any(name.count(left) != name.count(right) for left, right in ("()", "[]"))
        or bool(re.search("[{}]|\\s[=#]\\s", name))
    )

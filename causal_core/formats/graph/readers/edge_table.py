"""A table with one edge a row."""

import re
from collections.abc import Sequence

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import DIRECTED, KINDS, UNDIRECTED, Draft, Ends, ends_of
from causal_core.formats.graph.readers.edge_header import edge_columns, heading
from causal_core.formats.graph.readers.headerless import headerless_edges
from causal_core.formats.graph.readers.tidy_table import read_tidy_rows
from causal_core.formats.table import (
    MAX_TITLE_ROWS,
    Row,
    Table,
    cell_name,
    is_total,
    parse_number,
    title_note,
)
from causal_core.formats.text import quoted

_ARROW = re.compile(r"[<o@]?-{1,3}[>o@]|[<o@]-{1,2}|---?")
_KIND_WORDS = KINDS | {
    "→": DIRECTED,
    "←": ends_of("<-"),
    "↔": ends_of("<->"),
    "bidirectional": ends_of("<->"),
    "bi-directed": ends_of("<->"),
}
_WEIGHTS = ("weight", "value", "coefficient", "coef", "strength", "edge", "freq")


def header_index(table: Table) -> int | None:
    """Where a header that names causes and effects stands among the titles and rows."""
    rows = (*table.titles, *table.rows[:MAX_TITLE_ROWS])
    for index, row in enumerate(rows):
        if edge_columns(row.cells):
            # Lower down, 'parent' and 'child' may be variables, and the rows above edges.
            above = [other.filled for other in rows[len(table.titles) : index]]
            names = [name for cells in above if len(cells) > 1 for name in set(cells[:2])]
            below = {name for other in rows[index:] for name in other.filled}
            if len(set(names)) == len(names) and below.isdisjoint(names):
                return index
    return None


def kind_of(cell: str) -> Ends | None:
    word = cell_name(cell).lower()
    return ends_of(word) if _ARROW.fullmatch(word) else _KIND_WORDS.get(word)


def read_edge_table(table: Table, *, flip: bool, certain: bool) -> Draft:
    """`certain` says that the user has named the format, so no resemblance to data refuses it."""
    draft = Draft()
    draft.note(*table.file_assumptions)
    index = header_index(table)
    header: Sequence[str] = ()
    if index is None:
        rows, source, target = headerless_edges(table, draft, kind_of, certain=certain)
    else:
        everything = _from_header(table, index)
        header, rows = everything[0].cells, everything[1:]
        draft.note(*title_note((*table.titles, *table.rows)[:index]))
        source, target = edge_columns(header) or (0, 1)
        _check_headed(draft, header, rows, (source, target), certain=certain)
    if flip:
        draft.note("The edges were flipped: each runs against the order that the table gives.")
    rows = _without_single_quotes(
        [row for row in rows if not _is_rule(row)], header, source, target
    )
    if header and heading(header[source]) == "name":
        read_tidy_rows(draft, rows, header, kind_of)
    else:
        _read_rows(draft, rows, header, source, target)
    if not draft.nodes:
        raise FormatError("The table has a header but no edges below it.")
    return draft


def _from_header(table: Table, index: int) -> Sequence[Row]:
    if index >= len(table.titles):
        rows = table.rows[index - len(table.titles) :]
    else:
        rows = table.with_titles(len(table.titles) - index)
    header, body = rows[0], rows[1:]
    # R and pandas leave out the heading of their row numbers, which have gaps after a filter.
    if body and not header.cells[-1].strip() and all(row.cells[-1] for row in body):
        counted = all(row.cells[0].strip() == str(n) for n, row in enumerate(body, 1))
        named = any(parse_number(row.cells[1]) is None for row in body)
        if counted or (named and _are_row_numbers([row.cells[0] for row in body])):
            return (Row(header.line, ("", *header.cells[:-1])), *body)
    return rows


def _are_row_numbers(cells: Sequence[str]) -> bool:
    return all(cell.strip().isdigit() for cell in cells) and len(set(cells)) == len(cells)


def _check_headed(
    draft: Draft,
    header: Sequence[str],
    rows: Sequence[Row],
    columns: tuple[int, int],
    *,
    certain: bool,
) -> None:
    """Data has such headings too: flights have an origin and a destination, spells a start."""
    pairs = [(row.cells[columns[0]], row.cells[columns[1]]) for row in rows]
    pairs = [pair for pair in pairs if all(pair)]
    names = {name.strip() for pair in set(pairs) for name in pair}
    repeated = len(pairs) > 20 and len(set(pairs)) * 2 < len(pairs) and len(header) > 3
    usual = heading(header[columns[0]]) in ("source", "from", "cause", "parent", "src")
    measured = not usual and bool(names) and not any(re.search(r"[^\W\d]", n) for n in names)
    if (repeated or measured) and not certain:
        raise FormatError(
            "The file looks like a table of data, not like a graph. If each row is an edge, keep "
            "only the causes and the effects, under the headings “source” and “target”."
        )
    headings = [header[column].strip() for column in columns]
    if names.intersection(headings) and not any(row.cells == header for row in rows):
        draft.note(f"{quoted(headings)} were taken as the header, not as an edge.")


def _is_rule(row: Row) -> bool:
    """The line under a Markdown table's header."""
    return "--" in row.cells[0] and all(re.fullmatch(":?-{2,}:?", cell) for cell in row.filled)


def _without_single_quotes(
    rows: Sequence[Row], header: Sequence[str], source: int, target: int
) -> Sequence[Row]:
    """Where every name stands in single quotation marks, they are not part of the names."""

    def wrapped(cell: str) -> bool:
        return len(text := cell.strip()) > 2 and text[0] == text[-1] == "'"

    names = (row.cells[column] for row in rows for column in (source, target))
    if (header and not wrapped(header[source])) or not all(map(wrapped, filter(None, names))):
        return rows
    return [
        Row(row.line, tuple(cell.strip()[1:-1] if wrapped(cell) else cell for cell in row.cells))
        for row in rows
    ]


def _read_rows(
    draft: Draft, rows: Sequence[Row], header: Sequence[str], source: int, target: int
) -> None:
    uses = _other_columns(draft, rows, header, (source, target))
    named = {row.cells[c] for row in rows if row.cells != header for c in (source, target)}
    grouped: list[tuple[str, str, str]] = []
    for row in rows:
        cause, effect = cell_name(row.cells[source]), cell_name(row.cells[target])
        other = {use: cell_name(row.cells[column]) for use, column in uses.items()}
        if header and row.cells == header and not {cause, effect} & named:
            draft.note("The header appears again lower down and was skipped there.")
        elif cause and effect:
            _add_edge(draft, cause, effect, other)
            if other:
                draft.put_in_group(cause, other.get("cause's group", ""))
                draft.put_in_group(effect, other.get("effect's group", ""))
                grouped += [(cause, effect, other["group"])] if other.get("group") else []
        elif row is rows[-1] and is_total(cause) and parse_number(row.filled[-1]) is not None:
            draft.note(f"The last row, {quoted([cause])}, was skipped.")
        elif name := cause or effect:
            draft.node(name)
            draft.give_roles(name, other.get("role", ""))
            own = other.get("cause's group" if cause else "effect's group")
            draft.put_in_group(name, own or other.get("group", ""))
            if other.get("description"):
                draft.descriptions[name] = other["description"]
            elif not other.get("role") and name not in draft.group_of:
                draft.remark("Names alone in a row were read as variables, not edges: {}.", name)
        else:
            draft.remark("Skipped rows that name no variable: {}.", " ".join(row.filled))
    if grouped:
        _groups_beside_edges(draft, grouped)


def _groups_beside_edges(draft: Draft, rows: Sequence[tuple[str, str, str]]) -> None:
    """One group in the row of an edge belongs to whichever end always has the same one."""
    both = {(name, row[2]) for row in rows for name in row[:2]}
    choices = [
        ("both variables of its row", both if len(both) < 2 * len(rows) else set()),
        ("the cause in its row", {(cause, title) for cause, _, title in rows}),
        ("the effect in its row", {(effect, title) for _, effect, title in rows}),
    ]
    for whose, pairs in choices:
        if pairs and len(group_of := dict(pairs)) == len(pairs):
            for name in filter(group_of.__contains__, draft.nodes):
                draft.put_in_group(name, group_of[name])
            draft.note(f"A group beside an edge was given to {whose}.")
            return
    draft.note(
        "The groups beside edges were ignored, since a variable would be in several. Give each "
        "variable a row of its own, with its group and no target."
    )


def _add_edge(draft: Draft, cause: str, effect: str, other: dict[str, str]) -> None:
    ends = DIRECTED
    if kind := other.get("kind"):
        ends = kind_of(kind) or DIRECTED
        if kind_of(kind) is None:
            draft.remark("Read edges of the type {} as directed.", kind)
    if other.get("directed", "").lower() in ("false", "no", "0"):
        ends = UNDIRECTED
    if "weight" in other and parse_number(other["weight"]) == 0:
        draft.node(cause)
        draft.node(effect)
        draft.remark("Left out edges of weight 0: {}.", f"{cause} -> {effect}")
    else:
        draft.link(cause, effect, ends)


def _holds_kinds(word: str, values: set[str]) -> bool:
    """In a column of notes, dashes mean that there is nothing to say."""
    if not word or re.search("type|kind|edge|arrow|mark|direct|relation|link|interaction", word):
        return any(map(kind_of, values))
    return all(kind_of(value) for value in values if value) and any(v.strip("- ") for v in values)


def _group_end(word: str, header: Sequence[str], taken: tuple[int, int]) -> str | None:
    """Whose group a column such as 'source group' or 'group_to' holds."""
    for end, column in zip(("cause", "effect"), taken, strict=True):
        if word in (f"{heading(header[column])}group", f"group{heading(header[column])}"):
            return f"{end}'s group"
    return None


def _other_columns(
    draft: Draft, rows: Sequence[Row], header: Sequence[str], taken: tuple[int, int]
) -> dict[str, int]:
    uses: dict[str, int] = {}
    for column in range(len(rows[0].cells) if rows else 0):
        if column in taken:
            continue
        title = header[column].strip() if header else ""
        word, values = heading(title), {row.cells[column] for row in rows}
        if word in ("role", "description", "directed", "group"):
            uses.setdefault(word, column)
        elif header and (end := _group_end(word, header, taken)):
            uses.setdefault(end, column)
        elif "kind" not in uses and _holds_kinds(word, values):
            uses["kind"] = column
        elif word in _WEIGHTS and "weight" not in uses and 0 in map(parse_number, values):
            uses["weight"] = column
        elif header and not any(map(str.strip, header[column:])) and column == max(taken) + 1:
            stray = next((row for row in rows if row.cells[column].strip()), None)
            if stray and not all(row.cells[column].strip() for row in rows):
                raise FormatError(
                    f"{quoted([stray.cells[column]])} stands in a column without a heading. "
                    "Give one edge a row, and quote a name that holds the separator.",
                    line=stray.line,
                )
            draft.remark("Columns that were ignored: {}.", f"number {column + 1}")
        elif title or column or not _are_row_numbers([row.cells[0] for row in rows]):
            draft.remark("Columns that were ignored: {}.", title or f"number {column + 1}")
    return uses

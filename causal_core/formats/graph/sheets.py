"""Finding the graphs among a workbook's sheets."""

from contextlib import suppress
from functools import partial

from causal_core.errors import FormatError
from causal_core.formats.graph.candidates import MAX_GRAPHS, Candidate, Reading
from causal_core.formats.graph.dispatch import read_rows
from causal_core.formats.graph.readers import find_grid, header_index
from causal_core.formats.table import MAX_TITLE_ROWS, Table, Workbook, sheet_table
from causal_core.graph import MAX_VARIABLES, check_size

_SAMPLE_ROWS = 3 * MAX_TITLE_ROWS


def sheet_candidates(content: bytes, format: str | None, flip: bool) -> list[Candidate]:
    """The sheets with an edge table's header or a matrix. Without one, any sheet of pairs."""
    book = Workbook(content)

    def size(title: str) -> int:
        return book.sheets[title].count(b"</c></row>")

    def read(title: str, start: Table) -> Reading:
        # Rows with an empty cell may be variables; all others are counted as edges.
        rows = size(title) - len(start.titles) - 1
        gaps = size(title) * len(start.rows[0].cells) - book.sheets[title].count(b"</c>")
        check_size(0, rows - min(max(gaps, 0), MAX_VARIABLES))
        table = sheet_table(book, title)
        assert table is not None
        reading = read_rows(table, format, flip=flip)
        named = [f"Only the sheet “{title}” was read."] if len(book.sheets) > 1 else []
        return reading._replace(notes=(*named, *reading.notes))

    plain, others = list[Candidate](), list[Candidate]()
    for index, title in enumerate(list(book.sheets)[:MAX_GRAPHS]):
        if (start := sheet_table(book, title, most=_SAMPLE_ROWS)) is None:
            continue
        shown = header_index(start) is not None
        square = len(start.rows[0].cells) >= size(title) - _SAMPLE_ROWS
        if not shown and square and len(book.sheets) > 1:
            with suppress(FormatError):
                shown = find_grid(sheet_table(book, title) or start) is not None
        (plain if shown else others).append(Candidate(index, partial(read, title, start), title))
    if not plain and not others:
        raise FormatError("The file is empty.")
    return plain or others


def sheet_place(index: int) -> str:
    return f"sheet {index + 1}"

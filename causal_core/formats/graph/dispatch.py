"""The formats that are read, and the reader of each."""

from collections.abc import Callable

from causal_core.errors import FormatError, InputError, LimitError
from causal_core.formats.graph import readers
from causal_core.formats.graph.candidates import Reading
from causal_core.formats.graph.draft import Draft
from causal_core.formats.graph.sizes import check_edge_rows, check_written_size, without_repeats
from causal_core.formats.table import Table, text_table
from causal_core.formats.text import Decoded

READ_FORMATS = {
    "dot": "DOT",
    "dagitty": "DAGitty",
    "old-dagitty": "DAGitty (old style)",
    "arrows": "typed arrows",
    "csv": "edge table",
    "matrix": "adjacency matrix",
    "tetrad": "Tetrad or causal-learn text",
    "gml": "GML",
    "graphml": "GraphML",
    "bif": "BIF",
    "bnlearn": "bnlearn model string",
    "mermaid": "Mermaid",
    "formulas": "ggdag or lavaan formulas",
    "json": "JSON",
    "causalfusion": "causalfusion text",
    "hugin": "Hugin",
    "xmlbif": "XMLBIF",
    "genie": "GeNIe",
    "drawio": "draw.io",
    "tikz": "TikZ",
}
TABLES = ("csv", "matrix")
_FIRST_PART = 300_000


def read_draft(kind: str, text: str) -> Draft:
    """For every format but JSON and the tables. A reader is imported only when it is needed."""
    check_written_size(kind, text)
    read: Callable[[str], Draft] = getattr(readers, f"read_{kind.replace('-', '_')}")
    _try_without_repeats(kind, text, read)
    return read(text)


def _try_without_repeats(kind: str, text: str, read: Callable[[str], object]) -> None:
    """What is past a limit without its repeats is refused before they are all read."""
    if shorter := without_repeats(kind, text):
        try:
            read(shorter)
        except InputError as error:
            if isinstance(error, LimitError):
                raise


def read_text(kind: str, text: str, *, flip: bool = False) -> Reading:
    """`kind` may also be 'table', for either kind of table."""
    if kind == "json":
        return Reading(kind, *readers.read_json(text))
    if kind not in ("table", *TABLES):
        return Reading(kind, *read_draft(kind, text).finish())
    format, text = None if kind == "table" else kind, readers.printed_as_table(text)
    if len(text) > 4 * _FIRST_PART:
        # A large table of data, or of too many variables, is refused without reading all of it.
        start = text_table(Decoded(text[:_FIRST_PART], "utf-8"), partial=True)
        if len(start.rows) > 2 * len(start.rows[0].cells):
            edges = read_rows(start, format, flip=False).graph.edge_count
            check_edge_rows(text, each_is_new=edges >= len(start.rows) - 1)

    def read(rows: str) -> Reading:
        return read_rows(text_table(Decoded(rows, "utf-8")), format, flip=flip)

    _try_without_repeats(kind, text, read)
    return read(text)


def read_rows(table: Table, format: str | None, *, flip: bool) -> Reading:
    headed = readers.header_index(table) is not None
    # A matrix may have variables named 'source' and 'target'; its corner is then empty.
    top = table.rows[0].cells
    cornered = not top[0].strip() and len(top) == len(table.rows)
    if format == "matrix" or (format is None and (cornered or not headed)):
        if grid := readers.find_grid(table):
            return Reading("matrix", *readers.read_matrix(table, grid, flip=flip).finish())
        if format == "matrix":
            raise FormatError(
                "Expected a square table of numbers, with the variables' names along its top."
            )
    draft = readers.read_edge_table(table, flip=flip, certain=format == "csv")
    return Reading("csv", *draft.finish())

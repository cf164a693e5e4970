"""Reading a graph from a file or from pasted text, in whatever format it comes."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from causal_core.errors import FormatError, InputError
from causal_core.formats.graph.detection import detect_format, graph_in_prose, marked_format
from causal_core.formats.graph.draft import Draft
from causal_core.formats.graph.readers import (
    find_grid,
    header_index,
    read_arrows,
    read_bif,
    read_bnlearn,
    read_code,
    read_dagitty,
    read_dot,
    read_edge_table,
    read_formulas,
    read_gml,
    read_graphml,
    read_json,
    read_matrix,
    read_mermaid,
    read_old_dagitty,
    read_tetrad,
)
from causal_core.formats.graph.spelling import check_spelling
from causal_core.formats.table import Table, is_workbook, read_table, text_table
from causal_core.formats.text import Decoded, check_length, decode, quoted, read_bytes
from causal_core.graph import Graph
from causal_core.wording import count, listing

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
}
_TEXT_READERS: dict[str, Callable[[str], Draft]] = {
    "dot": read_dot,
    "dagitty": read_dagitty,
    "old-dagitty": read_old_dagitty,
    "arrows": read_arrows,
    "tetrad": read_tetrad,
    "gml": read_gml,
    "graphml": read_graphml,
    "bif": read_bif,
    "bnlearn": read_bnlearn,
    "mermaid": read_mermaid,
    "formulas": read_formulas,
}
_TABLES = ("csv", "matrix")
_FIRST_PART = 300_000
_R_ROW_NUMBER = re.compile(r"(?m)^ *+\[\d++,\] ")

_Reading = tuple[str, Graph, tuple[str, ...]]


@dataclass(frozen=True)
class Imported:
    """A graph with what to tell its user: what was understood, and what had to be assumed."""

    graph: Graph
    format: str
    understood: str
    assumptions: tuple[str, ...]
    can_flip: bool


def read_graph(
    path: str | os.PathLike[str], *, format: str | None = None, flip: bool = False
) -> Graph:
    """The graph in a file. `flip` reverses the edges of a matrix or an edge table."""
    content = read_bytes(path)
    return import_graph(content, filename=Path(path).name, format=format, flip=flip).graph


def parse_graph(content: bytes | str, *, format: str | None = None, flip: bool = False) -> Graph:
    """The graph in a text, or in a file's bytes."""
    return import_graph(content, format=format, flip=flip).graph


def import_graph(
    content: bytes | str, *, filename: str = "", format: str | None = None, flip: bool = False
) -> Imported:
    """Read a graph and report on it. The format is recognised unless `format` names it."""
    if not isinstance(content, bytes | str):
        raise InputError(f"Give the graph as text or bytes, not as {type(content).__name__}.")
    if format is not None and format not in READ_FORMATS:
        raise InputError(f"There is no format “{format}”. Choose from {', '.join(READ_FORMATS)}.")
    check_length(content)
    if is_workbook(content) and format in (None, *_TABLES):
        kind, graph, notes = _from_table(read_table(content), format, flip)
    else:
        decoded = decode(content)
        kind, graph, notes = _from_text(decoded.text, filename, format, flip)
        notes = (*decoded.assumptions, *notes)
    label = READ_FORMATS[kind]
    if flip and kind not in _TABLES:
        raise InputError(f"Only a matrix or an edge table can be flipped, and this is {label}.")
    if flip:
        graph = graph.replace(edges=[(target, source) for source, target in graph.edges])
    graph, doubts = check_spelling(graph, typed=kind in ("arrows", "csv"))
    notes = (*notes, *doubts)
    return Imported(graph, label, _understood(graph, label), notes, kind in _TABLES)


def _from_text(text: str, filename: str, format: str | None, flip: bool) -> _Reading:
    notes: tuple[str, ...] = ()
    if inner := graph_in_prose(text):
        text, notes = inner, ("One block of code was read, and not the text around it.",)
    kind = detect_format(text, filename)
    if format is not None and (kind != "code" or format in (*_TABLES, "json", "arrows")):
        kind = format
    if kind == "json":
        graph, more = read_json(text)
    elif kind in ("table", *_TABLES):
        text = _R_ROW_NUMBER.sub("", text) if "[1,]" in text[:1000] else text
        _try_first_rows(text, format)
        kind, graph, more = _from_table(text_table(Decoded(text, "utf-8")), format, flip)
    elif kind == "code":
        kind, draft = read_code(text, _embedded_format, _TEXT_READERS)
        graph, more = draft.finish()
    else:
        graph, more = _TEXT_READERS[kind](text).finish()
    return kind, graph, (*notes, *more)


def _try_first_rows(text: str, format: str | None) -> None:
    """Refuse a large table of data, or of too many variables, without reading all of it."""
    if len(text) > 4 * _FIRST_PART:
        table = text_table(Decoded(text[:_FIRST_PART], "utf-8"), partial=True)
        if len(table.rows) > 2 * len(table.rows[0].cells):
            _from_table(table, format, False)


def _embedded_format(string: str) -> str | None:
    kind = marked_format(string) if re.search(r"[{\[~\n]", string) else None
    return kind if kind in _TEXT_READERS else None


def _from_table(table: Table, format: str | None, flip: bool) -> _Reading:
    headed = header_index(table) is not None
    # A matrix may have variables named 'source' and 'target'; its corner is then empty.
    cornered = not table.rows[0].cells[0].strip() and len(table.rows[0].cells) == len(table.rows)
    if format == "matrix" or (format is None and (cornered or not headed)):
        if grid := find_grid(table):
            return "matrix", *read_matrix(table, grid, flip=flip).finish()
        if format == "matrix":
            raise FormatError(
                "Expected a square table of numbers, with the variables' names along its top."
            )
    return "csv", *read_edge_table(table, flip=flip, certain=format == "csv").finish()


def _understood(graph: Graph, label: str) -> str:
    sizes = [count(len(graph.nodes), "variable"), count(len(graph.edges), "directed edge")]
    for kind in ("bidirected", "undirected"):
        if pairs := getattr(graph, kind):
            sizes.append(count(len(pairs), f"{kind} edge"))
    roles = [
        f"{role} {quoted(names)}"
        for role in ("exposure", "outcome", "latent")
        if (names := getattr(graph, role))
    ]
    if graph.groups:
        sizes.append(count(len(graph.groups), "group"))
    return f"Read {listing(sizes)} ({'; '.join([label, *roles])})."

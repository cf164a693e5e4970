"""Reading a graph from a file or from pasted text, in whatever format it comes."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path

from causal_core.errors import FormatError, InputError
from causal_core.formats.graph.candidates import (
    Choice,
    choices_note,
    choose,
)
from causal_core.formats.graph.dispatch import READ_FORMATS, TABLES
from causal_core.formats.graph.documents import find_graphs
from causal_core.formats.graph.readers import UNKNOWN_FORMAT
from causal_core.formats.graph.sheets import sheet_candidates, sheet_place
from causal_core.formats.graph.spelling import check_spelling
from causal_core.formats.table import is_workbook
from causal_core.formats.text import check_length, decode, quoted, read_bytes
from causal_core.graph import Graph
from causal_core.wording import count, listing


@dataclass(frozen=True)
class Imported:
    """A graph with what to tell its user: what was understood, and what had to be assumed.

    `choices` are all the file's graphs if it has several. `code_page` is set where the file does
    not show its own, so that another may be right.
    """

    graph: Graph
    format: str
    understood: str
    assumptions: tuple[str, ...]
    can_flip: bool
    choices: tuple[Choice, ...] = ()
    code_page: str | None = None


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    flip: bool = False,
    number: int | None = None,
    encoding: str | None = None,
) -> Graph:
    """The graph in a file. `flip` reverses the edges of a matrix or an edge table.

    Of several graphs, `number` chooses one, from 1; without it the first is read and a warning
    lists the others. `encoding` names the code page of a file that is not Unicode.
    """
    imported = import_graph(
        read_bytes(path),
        filename=Path(path).name,
        format=format,
        flip=flip,
        number=number,
        encoding=encoding,
    )
    return _graph_of(imported, number)


def parse_graph(
    content: bytes | str,
    *,
    format: str | None = None,
    flip: bool = False,
    number: int | None = None,
    encoding: str | None = None,
) -> Graph:
    """The graph in a text, or in a file's bytes. The options are those of `read_graph`."""
    imported = import_graph(content, format=format, flip=flip, number=number, encoding=encoding)
    return _graph_of(imported, number)


def _graph_of(imported: Imported, number: int | None) -> Graph:
    if imported.choices and number is None:
        warnings.warn(f"{choices_note(imported.choices, 1)} Choose with number=.", stacklevel=3)
    return imported.graph


def import_graph(
    content: bytes | str,
    *,
    filename: str = "",
    format: str | None = None,
    flip: bool = False,
    number: int | None = None,
    encoding: str | None = None,
) -> Imported:
    """Read a graph and report on it. The format is recognised unless `format` names it."""
    if not isinstance(content, bytes | str):
        raise InputError(f"Give the graph as text or bytes, not as {type(content).__name__}.")
    if format is not None and format not in READ_FORMATS:
        raise InputError(f"There is no format “{format}”. Choose from {', '.join(READ_FORMATS)}.")
    number = 1 if number is None else number
    if type(number) is not int:
        raise InputError(f"Give the graph's number as a whole number, not as {number!r}.")
    check_length(content)
    first_notes, code_page, nothing = tuple[str, ...](), None, UNKNOWN_FORMAT
    if isinstance(content, bytes) and is_workbook(content) and format in (None, *TABLES):
        chosen = choose(sheet_candidates(content, format, flip), number, sheet_place)
    else:
        decoded = decode(content, encoding=encoding)
        # Only a graph's file can be read again in another code page.
        advice = " Or choose another code page." if decoded.guessed else ""
        first_notes = tuple(note + advice for note in decoded.assumptions)
        code_page = decoded.encoding if decoded.guessed or encoding else None
        findings = find_graphs(decoded.text, filename, format, flip)
        chosen, nothing = choose(findings.candidates, number, findings.place), findings.nothing
    if chosen is None:
        raise FormatError(nothing)
    (kind, graph, notes), choices = chosen
    label = READ_FORMATS.get(kind, "program code")
    if flip and kind not in TABLES:
        raise InputError(f"Only a matrix or an edge table can be flipped, and this is {label}.")
    if flip:
        graph = graph.replace(edges=[(target, source) for source, target in graph.edges])
    graph, doubts = check_spelling(graph, typed=kind in ("arrows", "csv"))
    choices = choices if len(choices) > 1 else ()
    listed = [choices_note(choices, number)] if choices else []
    notes = (*listed, *first_notes, *notes, *doubts)
    understood = _understood(graph, label)
    return Imported(graph, label, understood, notes, kind in TABLES, choices, code_page)


def _understood(graph: Graph, label: str) -> str:
    sizes = [count(len(graph.nodes), "variable"), count(len(graph.edges), "directed edge")]
    for kind in ("bidirected", "undirected"):
        if pairs := getattr(graph, kind):
            sizes.append(count(len(pairs), f"{kind} edge"))
    if graph.groups:
        sizes.append(count(len(graph.groups), "group"))
    roles = [
        f"{role} {quoted(names)}"
        for role in ("exposure", "outcome", "latent")
        if (names := getattr(graph, role))
    ]
    return f"Read {listing(sizes)} ({'; '.join([label, *roles])})."

"""FILE and the flags that say how to read it, which every command with a graph shares."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeVar

from causal_core.commands.output import notice
from causal_core.formats.graph import READ_FORMATS, Choice, import_graph
from causal_core.formats.text import read_bytes
from causal_core.graph import Graph


class _Report(Protocol):
    @property
    def assumptions(self) -> tuple[str, ...]: ...
    @property
    def choices(self) -> tuple[Choice, ...]: ...
    @property
    def code_page(self) -> str | None: ...


Result = TypeVar("Result", bound=_Report)


def add_graph(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph in any format that Dagfold reads")
    add_reading(parser)
    parser.add_argument("--groups", metavar="FILE", help="named groups, in place of the graph's")


def add_reading(parser: ArgumentParser) -> None:
    """The flags that `read_file` needs."""
    parser.add_argument(
        "--input-format", choices=READ_FORMATS, help="in case the content is not recognised"
    )
    parser.add_argument("--flip", action="store_true", help="a matrix's columns are the causes")
    parser.add_argument("--graph", type=int, metavar="N", help="which of the file's graphs, from 1")
    parser.add_argument("--encoding", metavar="NAME", help="the file's code page, such as cp932")


def load_graph(arguments: Namespace) -> Graph:
    return with_groups(arguments, read_file(arguments, import_graph).graph)


def read_file(arguments: Namespace, read: Callable[..., Result]) -> Result:
    """Read FILE as the flags say, and tell the user what was assumed."""
    imported = read(
        read_bytes(arguments.file),
        filename=Path(arguments.file).name,
        format=arguments.input_format,
        flip=arguments.flip,
        number=arguments.graph,
        encoding=arguments.encoding,
    )
    for assumption in imported.assumptions:
        notice(assumption)
    if imported.choices and arguments.graph is None:
        notice("Choose another graph with --graph and its number.")
    if imported.code_page and arguments.encoding is None:
        notice(f"The code page was taken to be {imported.code_page}. Name another with --encoding.")
    return imported


def with_groups(arguments: Namespace, graph: Graph) -> Graph:
    """The graph with the groups of `--groups`, if that is given."""
    if arguments.groups is None:
        return graph
    from causal_core.formats.groups import import_groups

    imported = import_groups(read_bytes(arguments.groups), graph)
    for note in imported.notes:
        notice(note)
    return graph.replace(groups=imported.groups)

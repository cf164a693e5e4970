"""`--format` and `-o`, for the commands that write a graph."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from pathlib import Path

from causal_core.commands.output import emit
from causal_core.drawing import PICTURE_FORMATS, Scene, export_scene
from causal_core.errors import InputError
from causal_core.formats.graph import FORMATS, write_graph
from causal_core.graph import Graph, Position

_ALL = FORMATS | PICTURE_FORMATS


def add_target(parser: ArgumentParser, *more_formats: str) -> None:
    parser.add_argument(
        "--format", choices=["text", *_ALL, *more_formats], help="by default from OUT's extension"
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="a file in place of standard output")


def chosen_format(arguments: Namespace) -> str:
    by_extension = {f".{format.extension}": key for key, format in _ALL.items()}
    extension = Path(arguments.output or "").suffix.lower()
    return str(arguments.format or (by_extension | {".gv": "dot"}).get(extension, "text"))


def emit_graph(arguments: Namespace, graph: Graph, format: str) -> None:
    """As text, a graph is DAGitty's notation, which both people and Dagfold can read."""
    emit(write_graph(graph, "dagitty" if format == "text" else format), path=arguments.output)


def emit_picture(
    arguments: Namespace, scene: Scene, format: str, *, places: Mapping[str, Position] | None = None
) -> None:
    if format in ("png", "pdf") and arguments.output is None and sys.stdout.isatty():
        raise InputError(f"A {format.upper()} needs a file. Add -o figure.{format}.")
    emit(export_scene(scene, format, places=places), path=arguments.output)

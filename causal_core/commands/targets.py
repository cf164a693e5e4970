"""`--format` and `-o`, for the commands that write a graph."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from causal_core.commands.output import emit, notice
from causal_core.drawing import PICTURE_FORMATS, Scene, export_scene
from causal_core.errors import InputError
from causal_core.formats.graph import FORMATS, export_warnings, summary_graph, summary_text
from causal_core.graph import Graph
from causal_core.summary import Summary

_ALL = FORMATS | PICTURE_FORMATS


def add_target(parser: ArgumentParser, *more_formats: str) -> None:
    parser.add_argument(
        "--format", choices=["text", *_ALL, *more_formats], help="by default from OUT's extension"
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="a file in place of standard output")


def chosen_format(arguments: Namespace) -> str:
    by_extension = {f".{format.extension}": key for key, format in _ALL.items()}
    extension = Path(arguments.output or "").suffix.lower()
    return str(
        arguments.format or (by_extension | {".gv": "dot", ".tikz": "tikz"}).get(extension, "text")
    )


def emit_graph(arguments: Namespace, graph: Graph, format: str) -> None:
    """As text, a graph is DAGitty's notation, which both people and Dagfold can read."""
    format = "dagitty" if format == "text" else format
    emit(FORMATS[format].write(graph), path=arguments.output)
    _warn(graph, format)


def emit_summary(arguments: Namespace, summary: Summary, format: str, names: Sequence[str]) -> None:
    emit(summary_text(summary, format, names), path=arguments.output)
    _warn(summary_graph(summary, names=names), format)


def _warn(graph: Graph, format: str) -> None:
    for warning in export_warnings(graph, format):
        notice(f"Warning: {warning}")


def emit_picture(arguments: Namespace, scene: Scene, format: str) -> None:
    if format in ("png", "pdf") and arguments.output is None and sys.stdout.isatty():
        raise InputError(f"A {format.upper()} needs a file. Add -o figure.{format}.")
    emit(export_scene(scene, format), path=arguments.output)

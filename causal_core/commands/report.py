"""`dagfold report`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from causal_core.commands import graph_file
from causal_core.commands.output import emit, notice, show_progress
from causal_core.errors import InputError
from causal_core.methods import AIMS
from causal_core.review.report import Facts, write_html, write_word
from causal_core.workspace import fold, open_content


def add_arguments(parser: ArgumentParser) -> None:
    graph_file.add_graph(parser)
    parser.add_argument("-k", type=int, help="the number of clusters; by default the workspace's")
    parser.add_argument("--aim", choices=AIMS)
    parser.add_argument("--method", choices=("best", "cagres"))
    parser.add_argument("--seed", type=int, metavar="N")
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="a file in place of standard output; .docx for Word"
    )


def run(arguments: Namespace) -> None:
    opened = graph_file.read_file(arguments, open_content)
    graph = graph_file.with_groups(arguments, opened.workspace.graph)
    workspace = replace(opened.workspace, graph=graph)
    size = len(workspace.graph.nodes)
    if arguments.k is not None and not 1 <= arguments.k <= size:
        raise InputError(f"k must be from 1 to {size:,}, the number of variables.")
    given = {
        n: v for n in ("k", "aim", "method", "seed") if (v := getattr(arguments, n)) is not None
    }
    if not opened.was_workspace:
        # As in the other commands, a plain graph comes with no constraints.
        given = {"aim": "edges", "roles_alone": False, "separate_latents": False} | given
    if given:
        settings = replace(workspace.settings, **given)
        workspace = replace(workspace, settings=settings, manual_clusters=None)
    folded = fold(workspace, show_progress)
    if folded.problem:
        notice(folded.problem)
    write = write_word if (arguments.output or "").lower().endswith(".docx") else write_html
    emit(write(Facts(workspace, folded)), path=arguments.output)

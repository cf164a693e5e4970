"""`dagfold summarize`."""

from argparse import ArgumentParser, Namespace

from causal_core.commands import options, targets
from causal_core.commands.output import emit
from causal_core.drawing import PICTURE_FORMATS, canonical_scene, summary_scene
from causal_core.errors import InputError
from causal_core.formats.graph import write_membership, write_summary
from causal_core.similarity import name_clusters
from causal_core.summary import Summary
from causal_core.wording import count


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    options.add_folding(parser, k_required=True)
    targets.add_target(parser, "membership")
    parser.add_argument("--canonical", action="store_true", help="write the canonical DAG instead")


def run(arguments: Namespace) -> None:
    format = targets.chosen_format(arguments)
    if arguments.canonical and format == "membership":
        raise InputError("--canonical writes a graph, so it does not go with --format membership.")
    summary = options.load_summary(arguments, options.load_graph(arguments))
    names = name_clusters(summary.clusters)
    if format in PICTURE_FORMATS:
        scene = canonical_scene(summary) if arguments.canonical else summary_scene(summary, names)
        targets.emit_picture(arguments, scene, format)
    elif arguments.canonical:
        targets.emit_graph(arguments, summary.canonical(), format)
    elif format == "membership":
        emit(write_membership(summary, names=names), path=arguments.output)
    elif format == "text":
        emit(_text(summary), path=arguments.output)
    else:
        emit(write_summary(summary, format, names=names), path=arguments.output)


def _text(summary: Summary) -> str:
    proof = ", proven to be the fewest possible" if summary.optimal else ""
    lines = [
        f"{count(len(summary.graph.nodes), 'variable')} in "
        f"{count(len(summary.clusters), 'cluster')}, by {summary.method}: "
        f"{count(summary.added_edges, 'added edge')}{proof}.",
        "",
        "Clusters",
        *(f"  {n}. {', '.join(cluster)}" for n, cluster in enumerate(summary.clusters, start=1)),
        "",
        "Edges between clusters",
        *(f"  {source + 1} -> {target + 1}" for source, target in summary.edges),
        *(f"  {one + 1} <-> {other + 1}" for one, other in summary.bidirected),
    ]
    return "\n".join(lines if summary.edges or summary.bidirected else [*lines, "  none"])

"""`dagfold convert`."""

from argparse import ArgumentParser, Namespace

from causal_core.commands import options, targets
from causal_core.drawing import PICTURE_FORMATS, graph_scene


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    targets.add_target(parser)


def run(arguments: Namespace) -> None:
    format = targets.chosen_format(arguments)
    graph = options.load_graph(arguments)
    if format in PICTURE_FORMATS:
        targets.emit_picture(arguments, graph_scene(graph, groups=True), format)
    else:
        targets.emit_graph(arguments, graph, format)

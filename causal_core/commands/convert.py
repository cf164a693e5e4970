"""`dagfold convert`."""

from argparse import ArgumentParser, Namespace

from causal_core.commands import options, targets
from causal_core.drawing import PICTURE_FORMATS, graph_scene, saved_places


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    targets.add_target(parser)


def run(arguments: Namespace) -> None:
    format = targets.chosen_format(arguments)
    graph = options.load_graph(arguments)
    if format in PICTURE_FORMATS:
        scene = graph_scene(graph)
        targets.emit_picture(arguments, scene, format, places=saved_places(graph, scene))
    else:
        targets.emit_graph(arguments, graph, format)

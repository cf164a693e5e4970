"""What a program can see of Dagfold today, in the form that `release_1.json` stores it."""

import inspect
import json
from argparse import ArgumentParser
from contextlib import redirect_stdout
from importlib import import_module
from io import BytesIO, TextIOWrapper
from pathlib import Path

import causal_core as cc
from causal_core.cli import main

FOLDER = Path(__file__).parent


def stored(name):
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


def parameters(function):
    """Name, kind and default of each parameter. A default that is no plain value reads "any"."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "any"

    listed = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, default(each.default)] for each in listed]


def flags(command):
    parser = ArgumentParser()
    import_module(f"causal_core.commands.{command}").add_arguments(parser)
    return {
        flag: {
            "takes": action.nargs,
            "choices": action.choices and list(action.choices),
            "required": action.required,
        }
        for action in parser._actions
        for flag in action.option_strings or [action.metavar]
    }


def key_paths(value, prefix=""):
    if isinstance(value, list):
        return {path for item in value for path in key_paths(item, f"{prefix}[]")}
    if not isinstance(value, dict):
        return set()
    paths = {f"{prefix}.{key}" for key in value}
    return paths.union(*(key_paths(item, f"{prefix}.{key}") for key, item in value.items()))


def json_keys(words):
    """The keys that a command prints, where GRAPH and DATA stand for the small study here."""
    files = {"GRAPH": str(FOLDER / "study.dagitty"), "DATA": str(FOLDER / "simulated_study.csv")}
    with redirect_stdout(TextIOWrapper(BytesIO())) as printed:
        assert main([*(files.get(word, word) for word in words.split()), "--format", "json"]) == 0
    return key_paths(json.loads(printed.buffer.getvalue()))


def clusters(graph, arguments):
    """The clusters for stored arguments, or the nearest ones if k is out of reach."""
    rules = dict(arguments.get("constraints", {}))
    if "similarity" in rules:
        rules["similarity"] = cc.SimilarityMatrix(graph.nodes, scores_by_position(graph))
    options = arguments | {"constraints": cc.Constraints(**rules)}
    try:
        summary = cc.summarize(graph, **options)
    except cc.UnreachableKError as error:
        summary = error.summary
    return [list(cluster) for cluster in summary.clusters]


def scores_by_position(graph):
    places = range(len(graph.nodes))
    return [[1.0 if a == b else (a * b + a + b) % 11 / 10 for a in places] for b in places]

"""`dagfold robustness`: what if the edges are wrong?"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from causal_core.commands import options, question_flags, robustness_output
from causal_core.commands.output import emit, emit_json, notice, show_progress
from causal_core.errors import InputError
from causal_core.experiments import Action, EdgeEdit, apply_edits
from causal_core.experiments.robustness import (
    ERROR_KINDS,
    RATES,
    compare_versions,
    many_errors,
    rank_risks,
    rerun,
    scan_edits,
    summarize_afresh,
    try_edits,
)
from causal_core.formats.graph import import_graph
from causal_core.formats.table import write_csv
from causal_core.formats.text import read_bytes
from causal_core.graph import Graph
from causal_core.methods import Recipe
from causal_core.question import Question
from causal_core.similarity import name_clusters
from causal_core.summary import Summary

_ACTIONS: tuple[Action, ...] = ("delete", "reverse", "add")


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    options.add_text_or_json(parser)
    parser.add_argument("--csv", metavar="FOLDER", help="also write each experiment's table there")
    question_flags.add(parser, unobserved=True)
    parser.add_argument("--adjust", nargs="*", metavar="NAME", help="a valid set of your own")
    parser.add_argument(
        "--hidden-causes", action="store_true", help="rank unmeasured common causes as well"
    )
    group = parser.add_argument_group("try edits on a copy")
    for action in _ACTIONS:
        group.add_argument(
            f"--{action}", action="append", nargs=2, default=[], metavar=("FROM", "TO")
        )
    group = parser.add_argument_group("many errors at once (any of these flags runs it)")
    group.add_argument("--many-errors", action="store_true", help="run it with the defaults")
    group.add_argument("--rates", type=float, nargs="+", metavar="R", help="such as 0.1 0.2")
    group.add_argument("--kinds", choices=ERROR_KINDS, nargs="+", help="by default all three")
    group.add_argument("--trials", type=int, metavar="N", help="flawed graphs at each rate")
    group.add_argument(
        "--trial-method", choices=("cagres", "best"), help="by default cagres, or best with --aim"
    )
    group.add_argument("--trial-sets", choices=("minimal", "parents"), help="what to adjust for")
    group.add_argument("--all-pairs", action="store_true", help="not only treatment and outcome")
    group = parser.add_argument_group("two versions")
    group.add_argument("--second", metavar="FILE", help="another version of the graph")
    group.add_argument("--flip-second", action="store_true", help="as --flip, for that file")
    group.add_argument(
        "--same",
        action="append",
        nargs=2,
        default=[],
        metavar=("FIRST", "SECOND"),
        help="two names for one variable",
    )
    options.add_folding(parser, k_required=True)


def run(arguments: Namespace) -> None:
    graph = options.load_graph(arguments)
    question, second = _question(arguments, graph), _second(arguments)
    edits = [EdgeEdit(action, *ends) for action in _ACTIONS for ends in getattr(arguments, action)]
    apply_edits(graph, edits)  # A mistyped edit is refused before any slow work.
    recipe = options.load_recipe(arguments, graph, question)
    if recipe.aim == "question" and arguments.adjust is not None:
        recipe = replace(recipe, adjustment=arguments.adjust)
    summary = recipe.summarize(graph, progress=show_progress)
    parts = list(_sections(arguments, summary, recipe, edits, question, second))
    if arguments.csv is not None:
        _write_tables(Path(arguments.csv), parts)
    if arguments.format == "json":
        emit_json({key: value for part in parts for key, value in part.record.items()})
    else:
        emit("\n\n".join(part.text for part in parts))


def _sections(
    arguments: Namespace,
    summary: Summary,
    recipe: Recipe,
    edits: list[EdgeEdit],
    question: Question | None,
    second: Graph | None,
) -> Iterator[robustness_output.Section]:
    graph, names = summary.graph, name_clusters(summary.clusters, graph=summary.graph)
    yield robustness_output.of_scan(scan_edits(summary, progress=show_progress), names)
    if question:
        risks = rank_risks(
            summary,
            question,
            adjusted=arguments.adjust,
            hidden_causes=arguments.hidden_causes,
            progress=show_progress,
        )
        yield robustness_output.of_risks(risks)
    if second is not None:
        versions = compare_versions(summary, second, same=dict(arguments.same))
        yield robustness_output.of_versions(versions, names)
    if edits:
        tried, afresh = try_edits(summary, edits), None
        if tried.graph.is_dag:
            reruns = rerun(graph, recipe, progress=show_progress)
            afresh = summarize_afresh(tried.graph, recipe, reruns, progress=show_progress)
        yield robustness_output.of_edits(tried, afresh, names)
    flags = ("many_errors", "rates", "kinds", "trial_method", "trial_sets", "all_pairs")
    if arguments.trials is not None or any(getattr(arguments, flag) for flag in flags):
        method = arguments.trial_method or ("cagres" if recipe.aim == "edges" else "best")
        curves = many_errors(
            graph,
            replace(recipe, method=method, aim=recipe.aim if method == "best" else "edges"),
            question=None if arguments.all_pairs else question,
            rates=arguments.rates or RATES,
            kinds=arguments.kinds or ERROR_KINDS,
            trials=arguments.trials,
            adjustment=arguments.trial_sets or "minimal",
            progress=show_progress,
        )
        yield robustness_output.of_curves(curves)


def _question(arguments: Namespace, graph: Graph) -> Question | None:
    """None if neither the flags nor the graph's roles ask one."""
    flagged = arguments.hidden_causes or arguments.adjust is not None
    if flagged or question_flags.is_asked(arguments):
        return question_flags.load(arguments, graph)
    return Question.marked_in(graph)


def _second(arguments: Namespace) -> Graph | None:
    if arguments.second is None:
        if arguments.same or arguments.flip_second:
            raise InputError("--same and --flip-second need a second version. Add --second FILE.")
        return None
    try:
        content, name = read_bytes(arguments.second), Path(arguments.second).name
        imported = import_graph(content, filename=name, flip=arguments.flip_second)
    except InputError as error:
        raise InputError(f"The second version was not read. {error}") from error
    for assumption in imported.assumptions:
        notice(f"Second version: {assumption}")
    return imported.graph


def _write_tables(folder: Path, parts: list[robustness_output.Section]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder “{folder}”: {error.strerror}.") from error
    for part in parts:
        emit(write_csv(part.table()).encode("utf-8-sig", "replace"), path=str(folder / part.file))

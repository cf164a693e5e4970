"""`dagfold effect`: the average effect from data, on the graph and on its summary."""

from argparse import ArgumentParser, Namespace
from collections import defaultdict
from dataclasses import asdict, dataclass, replace

import pandas as pd

from causal_core.commands import effect_output, options, question_flags
from causal_core.commands.adjust import heading
from causal_core.commands.output import emit, emit_json, notice, show_progress
from causal_core.errors import InputError
from causal_core.formats.data import MAX_DATA_BYTES, ImportedData, import_data
from causal_core.formats.text import read_bytes
from causal_core.graph import Graph
from causal_core.inference.estimation import (
    BY_ADJUSTMENT,
    METHODS,
    Analysis,
    Bounds,
    ColumnType,
    Contrast,
    Effect,
    NoEstimateError,
    Note,
    Refutation,
    SideBySide,
    align_data,
    bounds_around,
    data_notes,
    estimate_side_by_side,
    refute,
    require_columns,
    single_effects,
    unobserved_in,
    worker,
)
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.wording import listing


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    parser.add_argument(
        "data", metavar="DATA", help="a CSV, Excel, Parquet, Stata, SPSS, SAS or R table"
    )
    question_flags.add(parser)
    options.add_text_or_json(parser)
    group = parser.add_argument_group("the estimate")
    group.add_argument(
        "--estimator",
        choices=METHODS,
        default="regression",
        help="by default regression; doubly-robust also suits curved relations",
    )
    group.add_argument("--among", choices=("all", "treated"), default="all", help="whose effect")
    group.add_argument("--levels", nargs=2, metavar=("TREATED", "CONTROL"), help="compare these")
    group.add_argument("--above", type=float, metavar="X", help="compare above X with the rest")
    group.add_argument("--outcome-level", metavar="LEVEL", help="measure its probability")
    group.add_argument("--adjust", nargs="*", metavar="NAME", help="a valid set of your own")
    group.add_argument("--instrument", metavar="NAME", help="which one, if there are several")
    group.add_argument("--no-bounds", action="store_true", help="skip the cluster mates' bounds")
    group.add_argument("--refute", action="store_true", help="run DoWhy's refuters")
    group = parser.add_argument_group("the columns")
    for flag, value, text in (
        ("--column", "COLUMN", "the column that holds it"),
        ("--missing", "CODE", "a value that means missing"),
    ):
        group.add_argument(
            flag, action="append", nargs=2, default=[], metavar=("VARIABLE", value), help=text
        )
    for kind in ("number", "category"):
        group.add_argument(
            f"--{kind}", action="append", default=[], metavar="VARIABLE", help=f"read as a {kind}"
        )
    group.add_argument("--cluster", metavar="COLUMN", help="rows that belong together share it")
    group.add_argument("--weights", metavar="COLUMN", help="survey weights")
    options.add_folding(parser, k_required=False)


@dataclass(frozen=True)
class _Study:
    arguments: Namespace
    graph: Graph
    summary: Summary | None
    analysis: Analysis
    imported: ImportedData
    data: pd.DataFrame


def run(arguments: Namespace) -> None:
    graph = options.load_graph(arguments)
    question = question_flags.load(arguments, graph)
    analysis = _load_analysis(arguments, question)
    if arguments.refute:
        worker.preload()
    imported = import_data(read_bytes(arguments.data, limit=MAX_DATA_BYTES), names=graph.nodes)
    data = _align(arguments, graph, imported, analysis)
    require_columns(graph, question, data, imported.table)
    if unseen := unobserved_in(graph, data):
        notice(f"Treated as unobserved, for lack of a column: {listing(unseen)}.")
    summary = None if arguments.k is None else options.load_summary(arguments, graph, question)
    study = _Study(arguments, graph, summary, analysis, imported, data)
    results = {single: _estimate(study, single) for single in single_effects(question)}
    sides = [side for result in results.values() for side in result.sides.values()]
    refusals = [side for side in sides if isinstance(side, NoEstimateError)]
    if len(refusals) == len(sides):
        for note in imported.notes:
            notice(note)
        raise refusals[0]
    texts, records = zip(*(_present(study, *each) for each in results.items()), strict=True)
    record = question_flags.as_json(question) | ({"effects": records} if texts[1:] else records[0])
    if arguments.format == "json":
        emit_json(record | ({"clusters": summary.clusters} if summary else {}))
    else:
        emit("\n\n".join(texts))


def _load_analysis(arguments: Namespace, question: Question) -> Analysis:
    if question.treatments[1:] and (arguments.levels or arguments.above is not None):
        raise InputError("--levels and --above need one treatment. Name it with --treatment.")
    if arguments.instrument and arguments.estimator != "instrument":
        raise InputError("--instrument needs --estimator instrument.")
    if arguments.refute and arguments.estimator not in BY_ADJUSTMENT:
        raise InputError(f"--refute needs one of the estimators {listing(BY_ADJUSTMENT)}.")
    return Analysis(
        method=arguments.estimator,
        contrast=Contrast(
            levels=arguments.levels and tuple(arguments.levels),
            threshold=arguments.above,
            outcome_level=arguments.outcome_level,
        ),
        among=arguments.among,
        cluster=arguments.cluster,
        weights=arguments.weights,
        instrument=arguments.instrument,
    )


def _missing(arguments: Namespace) -> dict[str, list[str]]:
    codes = defaultdict(list)
    for name, code in arguments.missing:
        codes[name].append(code)
    return codes


def _align(
    arguments: Namespace, graph: Graph, imported: ImportedData, analysis: Analysis
) -> pd.DataFrame:
    types: dict[str, ColumnType] = dict.fromkeys(arguments.number, "number")
    types |= dict.fromkeys(arguments.category, "category")
    return align_data(
        graph,
        imported.table,
        columns=dict(arguments.column),
        types=types,
        missing=_missing(arguments),
        keep=analysis.columns,
    )


def _estimate(study: _Study, question: Question) -> SideBySide:
    arguments, data, analysis = study.arguments, study.data, study.analysis
    result = estimate_side_by_side(
        study.graph,
        study.summary,
        data,
        question,
        analysis,
        adjusted=dict.fromkeys(("original", "summary"), arguments.adjust),
        progress=show_progress,
    )
    sides = dict(result.sides)
    for name, plan in result.plans.items():
        if isinstance(side := sides[name], Effect):
            table, missing = study.imported.table, _missing(arguments)
            said = data_notes(table, data, plan, analysis, missing, arguments.number)
            sides[name] = side.noting([*said, *map(Note, study.imported.notes)])
    return replace(result, sides=sides)


def _present(
    study: _Study, question: Question, result: SideBySide
) -> tuple[str, dict[str, object]]:
    """The text, and the JSON record."""
    pair = question.treatments[0], question.outcomes[0]
    lines = ["Effect of {} on {}".format(*pair), ""]
    record: dict[str, object] = {"treatment": pair[0], "outcome": pair[1]}
    refuted: dict[tuple[str, ...], tuple[Refutation, ...]] = {}
    for (name, side), model in zip(
        result.sides.items(), (study.graph, study.summary), strict=False
    ):
        checks: tuple[Refutation, ...] = ()
        if study.arguments.refute and isinstance(side, Effect) and side.interval:
            checks = refuted[side.adjustment] = refuted.get(side.adjustment) or refute(
                study.data,
                *pair,
                side.adjustment,
                study.analysis,
                seed=study.arguments.seed,
                progress=show_progress,
            )
        lines += [heading(model or study.graph)]
        lines += [*(f"  {line}" for line in effect_output.lines(side, checks)), ""]
        record[name] = effect_output.record(side, checks)
    if result.overlap is not None:
        lines.append(f"The two intervals overlap by {result.overlap:.0%}.")
    if bounds := _bounds(study, question, result):
        lines.append(bounds.sentence)
    if study.summary:
        record |= {"overlap": result.overlap, "bounds": bounds and asdict(bounds)}
    return "\n".join(lines).rstrip(), record


def _bounds(study: _Study, question: Question, result: SideBySide) -> Bounds | None:
    if study.summary is None or study.arguments.no_bounds:
        return None
    return bounds_around(result, study.summary, study.data, question, study.analysis, show_progress)

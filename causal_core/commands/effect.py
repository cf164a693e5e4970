"""`dagfold effect`: the average effect from data, on the graph and on its summary."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict

import pandas as pd

from causal_core.commands import options
from causal_core.commands.adjust import add_question, heading, load_question
from causal_core.commands.output import emit, emit_json, notice, show_progress
from causal_core.formats.data import MAX_DATA_BYTES, import_data
from causal_core.formats.text import read_bytes
from causal_core.graph import Graph
from causal_core.inference.estimation import (
    METHODS,
    REFUTER_CAVEAT,
    ColumnType,
    Contrast,
    Effect,
    NoEstimateError,
    Refutation,
    align_data,
    estimate_side_by_side,
    missing_column,
    refute_effect,
    unobserved_in,
    worker,
)
from causal_core.wording import listing


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    parser.add_argument("data", metavar="DATA", help="a CSV, TSV, xlsx or Parquet table")
    add_question(parser)
    options.add_text_or_json(parser)
    group = parser.add_argument_group("the estimate")
    group.add_argument("--estimator", choices=METHODS, default="regression")
    group.add_argument("--levels", nargs=2, metavar=("TREATED", "CONTROL"), help="compare these")
    group.add_argument("--above", type=float, metavar="X", help="compare above X with the rest")
    group.add_argument("--outcome-level", metavar="LEVEL", help="measure its probability")
    group.add_argument("--adjust", nargs="*", metavar="NAME", help="a valid set of your own")
    group.add_argument("--no-bounds", action="store_true", help="skip the cluster mates' bounds")
    group.add_argument("--refute", action="store_true", help="run DoWhy's refuters")
    group = parser.add_argument_group("the columns")
    group.add_argument(
        "--column", action="append", nargs=2, default=[], metavar=("VARIABLE", "COLUMN")
    )
    for kind in ("number", "category"):
        group.add_argument(
            f"--{kind}", action="append", default=[], metavar="VARIABLE", help=f"read as a {kind}"
        )
    options.add_folding(parser, k_required=False)


def run(arguments: Namespace) -> None:
    graph = options.load_graph(arguments)
    question = load_question(arguments, graph)
    worker.preload()
    data = _load_data(arguments, graph, question)
    summary = None if arguments.k is None else options.load_summary(arguments, graph)
    contrast = Contrast(
        levels=arguments.levels and tuple(arguments.levels),
        threshold=arguments.above,
        outcome_level=arguments.outcome_level,
    )
    result = estimate_side_by_side(
        graph,
        summary,
        data,
        *question,
        method=arguments.estimator,
        contrast=contrast,
        adjusted=dict.fromkeys(("original", "summary"), arguments.adjust),
        bounds=not arguments.no_bounds,
        progress=show_progress,
    )
    refusals = [side for side in result.sides.values() if isinstance(side, NoEstimateError)]
    if len(refusals) == len(result.sides):
        raise refusals[0]
    lines: list[str] = []
    record: dict[str, object] = {"treatment": question[0], "outcome": question[1]}
    for (name, side), model in zip(result.sides.items(), (graph, summary or graph), strict=False):
        refutations: Sequence[Refutation] = ()
        if arguments.refute and isinstance(side, Effect) and side.interval:
            refutations = refute_effect(
                data,
                *question,
                side.adjustment,
                method=arguments.estimator,
                contrast=contrast,
                seed=arguments.seed,
                progress=show_progress,
            )
        lines += [heading(model), *(f"  {line}" for line in _describe(side, refutations)), ""]
        record[name] = _record(side) | {"refutations": [asdict(each) for each in refutations]}
    if result.overlap is not None:
        lines.append(f"The two intervals overlap by {result.overlap:.0%}.")
    if bounds := result.bounds:
        lines.append(bounds.sentence)
    if summary:
        record |= {"overlap": result.overlap, "bounds": bounds and asdict(bounds)}
        record["clusters"] = summary.clusters
    if arguments.format == "json":
        emit_json(record)
    else:
        emit("\n".join(lines))


def _load_data(arguments: Namespace, graph: Graph, question: tuple[str, str]) -> pd.DataFrame:
    imported = import_data(read_bytes(arguments.data, limit=MAX_DATA_BYTES))
    types: dict[str, ColumnType] = dict.fromkeys(arguments.number, "number")
    types |= dict.fromkeys(arguments.category, "category")
    data = align_data(graph, imported.table, columns=dict(arguments.column), types=types)
    for name in question:
        if name not in data and name not in graph.latent:
            raise missing_column(name, imported.table)
    for note in imported.notes:
        notice(note)
    if unseen := unobserved_in(graph, data):
        notice(f"Treated as unobserved, for lack of a column: {listing(unseen)}.")
    return data


def _describe(side: Effect | NoEstimateError, refutations: Sequence[Refutation]) -> Iterator[str]:
    if isinstance(side, NoEstimateError):
        yield f"No estimate. {side}"
        return
    yield side.sentence
    if side.interval:
        yield f"Effect: {side.interval}"
        yield f"Adjusted for: {', '.join(side.adjustment) or 'nothing'}"
        yield f"Rows used: {side.rows_used:,}"
    yield from side.notes
    for each in refutations:
        yield f"{each.name}: {'passed' if each.passed else 'FAILED'}. {each.sentence}"
    if refutations:
        yield REFUTER_CAVEAT


def _record(side: Effect | NoEstimateError) -> dict[str, object]:
    if isinstance(side, NoEstimateError):
        refusal = {"reason": side.reason, "explanation": str(side)}
        return {"adjustment": side.adjustment, "estimate": None, "interval": None, **refusal}
    return {
        "adjustment": side.adjustment,
        "estimate": side.estimate,
        "interval": side.interval and [side.interval.low, side.interval.high],
        "rows_used": side.rows_used,
        "rows_missing": side.rows_missing,
        "explanation": side.sentence,
        "notes": side.notes,
    }

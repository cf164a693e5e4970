"""`dagfold compare`: every method on one graph, with the paper's measures."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING

from causal_core.commands import options
from causal_core.commands.output import emit, emit_json, notice, show_progress
from causal_core.commands.robustness_output import aligned, paragraph
from causal_core.errors import LimitError
from causal_core.experiments.comparison import (
    CONTENDERS,
    NAMES,
    SIMULATED_ROWS,
    Comparison,
    Sketch,
    about_sketch,
    compare_methods,
    ssumm,
)
from causal_core.formats.table import write_csv
from causal_core.formats.text import read_bytes
from causal_core.graph import Graph
from causal_core.inference.estimation import LinearModel
from causal_core.wording import listing

if TYPE_CHECKING:
    import pandas as pd

_ALL = (*CONTENDERS, "ssumm")


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    options.add_text_or_json(parser)
    parser.add_argument("--csv", metavar="FILE", help="also write the table there")
    parser.add_argument("--methods", choices=_ALL, nargs="+", default=_ALL)
    group = parser.add_argument_group("data, for CIC and the overlap of effect intervals")
    source = group.add_mutually_exclusive_group()
    source.add_argument("--data", metavar="FILE", help="a table of data")
    source.add_argument(
        "--simulate", action="store_true", help=f"{SIMULATED_ROWS:,} rows from a linear model"
    )
    options.add_folding(parser, k_required=True, method=False)


def run(arguments: Namespace) -> None:
    graph = options.load_graph(arguments)
    recipe, data = options.load_recipe(arguments, graph), _data(arguments, graph)
    asked = [*arguments.methods, *[recipe.aim] * (recipe.aim != "edges")]
    methods = [name for name in asked if name != "ssumm"]
    comparison = compare_methods(graph, recipe, methods=methods, data=data, progress=show_progress)
    sketch = _sketch(graph, recipe.seed) if "ssumm" in asked else None
    overlaps: Mapping[str, float] = {}
    source = "simulated data" if arguments.simulate else "your data"
    notes = [comparison.note, *comparison.remarks]
    if data is not None:
        from causal_core.experiments.comparison import effect_overlaps

        found = effect_overlaps(
            graph, comparison.summaries, data, seed=arguments.seed, progress=show_progress
        )
        overlaps = found.means
        notes.append(found.note(source))
    if arguments.csv is not None:
        table = write_csv(comparison.table(overlaps, data=source))
        emit(table.encode("utf-8-sig", "replace"), path=arguments.csv)
    if arguments.format == "json":
        emit_json(_record(comparison, overlaps) | {"notes": notes} | _sketch_record(sketch))
    else:
        emit("\n\n".join([_text(comparison, overlaps, notes), *_sketch_text(sketch)]))


def _sketch(graph: Graph, seed: int) -> Sketch | str:
    try:
        return ssumm(graph, seed=seed, progress=show_progress)
    except LimitError as error:
        return str(error)


def _sketch_record(sketch: Sketch | str | None) -> dict[str, object]:
    if not isinstance(sketch, Sketch):
        return {"ssumm": {"skipped": sketch}} if sketch else {}
    keys = ("clusters", "cyclic", "dropped_edges", "dropped_bidirected", "bits", "budget")
    return {"ssumm": {key: getattr(sketch, key) for key in keys}}


def _sketch_text(sketch: Sketch | str | None) -> list[str]:
    if not isinstance(sketch, Sketch):
        return [paragraph("SSumM: no result", [sketch])] if sketch else []
    clusters = (", ".join(cluster) for cluster in sketch.clusters)
    return [paragraph("Clusters by SSumM", [*clusters, "", about_sketch(sketch)])]


def _data(arguments: Namespace, graph: Graph) -> "pd.DataFrame | None":
    if arguments.simulate:
        return LinearModel(graph, seed=arguments.seed).sample(SIMULATED_ROWS, seed=arguments.seed)
    if arguments.data is None:
        return None
    from causal_core.formats.data import MAX_DATA_BYTES, import_data
    from causal_core.inference.estimation import align_data, missing_column, unobserved_in

    imported = import_data(read_bytes(arguments.data, limit=MAX_DATA_BYTES), names=graph.nodes)
    for note in imported.notes:
        notice(note)
    data = align_data(graph, imported.table)
    if data.columns.empty and graph.nodes:
        raise missing_column(graph.nodes[0], imported.table)
    if unseen := [name for name in unobserved_in(graph, data) if name not in graph.latent]:
        notice(f"The overlap leaves out, for lack of a column: {listing(unseen)}.")
    return data


def _record(comparison: Comparison, overlaps: Mapping[str, float]) -> dict[str, object]:
    methods: dict[str, object] = {
        name: {
            "added_edges": entry.summary.added_edges,
            "seconds": entry.seconds,
            "optimal": entry.summary.optimal,
            "clusters": entry.summary.clusters,
            "mean_set_size": entry.set_size,
            "pairs_without_set": entry.without_set,
            "overlap": overlaps.get(name),
            "implies": comparison.implied[name],
        }
        for name, entry in comparison.entries.items()
    }
    methods |= {name: {"skipped": reason} for name, reason in comparison.skipped.items()}
    return {
        "k": comparison.k,
        "methods": methods,
        "graph_mean_set_size": comparison.graph_set_size,
        "finding": comparison.sentence,
    }


def _text(comparison: Comparison, overlaps: Mapping[str, float], notes: list[str]) -> str:
    parts, entries = [comparison.sentence], comparison.entries
    if entries:
        header = ["", "added edges", "seconds", "set size", "pairs without a set"]
        measures: list[list[object]] = [[*header, *["overlap"] * bool(overlaps)]]
        implied = [["", *(NAMES[name] for name in entries)]]
        for name, entry in entries.items():
            size = "none" if entry.set_size is None else f"{entry.set_size:.2f}"
            row = [entry.summary.added_edges, f"{entry.seconds:.3f}", size, entry.without_set]
            overlap = [f"{overlaps[name]:.0%}"] if overlaps else []
            measures.append([NAMES[name], *row, *overlap])
            shares = comparison.implied[name].values()
            implied.append([NAMES[name], *(f"{share:.0%}" for share in shares)])
        parts.append(paragraph("Measures", [*aligned(measures), "", *notes]))
        title = "Share of the column's recursive basis that the row implies"
        parts.append(paragraph(title, aligned(implied)))
    for name, reason in comparison.skipped.items():
        parts.append(paragraph(f"{NAMES[name]}: no result", [reason]))
    for name, summary in comparison.summaries.items():
        clusters = (", ".join(cluster) for cluster in summary.clusters)
        parts.append(paragraph(f"Clusters by {NAMES[name]}", clusters))
    return "\n\n".join(parts)

"""The robustness experiments: their speed, and whether summaries adjust more safely.

python -m benchmarks.robustness [FOLDER]

With a FOLDER of graphs, each of up to 100 variables also gets the many-errors experiment.
"""

import argparse
import time
from pathlib import Path

from benchmarks._measuring import print_header, print_row
from benchmarks._synthetic import Recipe as Synthetic
from causal_core.experiments.causal_pairs import causal_pairs
from causal_core.experiments.robustness.error_trials import many_errors
from causal_core.experiments.robustness.risks import rank_risks
from causal_core.experiments.robustness.scan import scan_edits
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.methods.recipe import Recipe
from causal_core.question import Question
from causal_core.workspace.examples import example_workspace

RECIPE = Recipe(k=10, method="cagres")
TARGET_VARIABLES, SCAN_TARGET, ERRORS_TARGET = 60, 2, 20


def seconds(work, *arguments, **options) -> float:
    start = time.process_time()
    work(*arguments, **options)
    return time.process_time() - start


def speed() -> bool:
    """Whether the targets hold."""
    graphs = {"farm example": example_workspace("farm").graph}
    for size, edges in ((60, 310), (60, 900), (200, 400), (1_000, 1_500), (5_000, 10_000)):
        graphs[f"random, {edges:,} edges"] = Synthetic("uniform", size, edges).graph()
    columns = ["Graph", "Variables", "Single edits", "Scan", "Claims to check", "Many errors"]
    print_header("CPU seconds at k = 10", columns)
    met = True
    for name, graph in graphs.items():
        size, summary = len(graph.nodes), RECIPE.summarize(graph)
        sets = causal_pairs(graph, most=20).sets
        question = max(sets, key=lambda pair: len(sets[pair]))
        scan, risks = (
            seconds(scan_edits, summary),
            seconds(rank_risks, summary, Question.of(*question)),
        )
        errors = seconds(many_errors, graph, RECIPE) if size <= 1_000 else None
        edits = sum(tally.total() for tally in scan_edits(summary).counts.values())
        shown = "not run" if errors is None else f"{errors:.1f}"
        print_row([name, f"{size:,}", f"{edits:,}", f"{scan:.3f}", f"{risks:.3f}", shown])
        if size <= TARGET_VARIABLES:
            met = met and scan < SCAN_TARGET and errors < ERRORS_TARGET
    print(
        f"\nTargets at {TARGET_VARIABLES} variables, {SCAN_TARGET} s for the scan and "
        f"{ERRORS_TARGET} s for many errors: {'met' if met else 'MISSED'}."
    )
    return met


def validity(graph: Graph, **options) -> str:
    recipe = Recipe(k=len(graph.nodes) // 2, method="cagres")
    curves = many_errors(graph, recipe, rates=[0.2], **options)
    shares = [p.band.estimate for p in curves.points if p.measure == "valid" and p.rate]
    return f"{shares[0]:.2f} to {shares[1]:.2f}, {curves.verdict('valid')}"


def safety(folder: Path) -> None:
    settings = {
        "Missing edges, direct causes": {"kinds": ["missing"], "adjustment": "parents"},
        "Missing edges, minimal set": {"kinds": ["missing"]},
        "All kinds, minimal set": {},
    }
    title = "Valid sets from the flawed graph and from its summary: 20% errors, k = n/2"
    print_header(title, ["Graph", *settings])
    for path in sorted(folder.glob("*.dot")):
        if len((graph := read_graph(path)).nodes) <= 100:
            print_row([path.stem, *(validity(graph, **options) for options in settings.values())])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?", help="a folder of .dot graphs")
    folder = parser.parse_args().folder
    met = speed()
    if folder:
        safety(folder)
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())

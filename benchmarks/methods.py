"""Quality, time and memory of every method, as Markdown tables.

    python -m benchmarks.methods FOLDER [--parts authors quality optima synthetic growth limit]

FOLDER holds graph files. Cells are added edges and (CPU seconds); * marks a proven optimum.
"""

import argparse
import csv
from pathlib import Path
from statistics import geometric_mean

from benchmarks._measuring import measure, measure_alone, print_header, print_row
from benchmarks._synthetic import SHAPES, Recipe
from causal_core.errors import DagfoldError
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.methods.search.compiling import warm_up
from causal_core.methods.summarize import METHODS

PARTS = ("authors", "quality", "optima", "synthetic", "growth", "limit")
MAX_FOR_EXACT = 24
Known = dict[tuple[str, int], int]


def read_known(path: Path, column: str) -> Known:
    if not path.exists():
        return {}
    with path.open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row.get(column)]
    return {(row["graph"], int(row["k"])): int(row[column]) for row in rows}


def read_folder(folder: Path) -> dict[str, Graph]:
    graphs = {}
    for path in sorted(path for path in folder.iterdir() if path.is_file()):
        try:
            graph = read_graph(path)
            graph.require_dag()
            graphs[path.stem] = graph
        except DagfoldError as error:
            print(f"Skipped {path.name}: {error}")
    return dict(sorted(graphs.items(), key=lambda item: len(item[1].nodes)))


def quality(graphs: dict[str, Graph], known: Known) -> None:
    print_header("Each method", ["graph", "variables", "k", "best known", *METHODS])
    ratios: dict[str, list[float]] = {method: [] for method in METHODS}
    for name, graph in graphs.items():
        size = len(graph.nodes)
        listed = [k for other, k in known if other == name]
        for k in listed or [k for k in (5, 10) if k < size]:
            methods = [method for method in METHODS if method != "exact" or size <= MAX_FOR_EXACT]
            runs = {method: measure(graph, k, method) for method in methods}
            cells = [runs.get(method, "not run") for method in METHODS]
            print_row([name, size, k, f"{known[name, k]:,}" if listed else "", *cells])
            for method, run in runs.items():
                if run.added is not None and known.get((name, k)):
                    ratios[method].append(run.added / known[name, k])
    if known:
        print_header("Against the best known", ["method", "rows", "geometric mean", "worst"])
        for method, found in ratios.items():
            if found:
                print_row([method, len(found), f"{geometric_mean(found):.3f}", f"{max(found):.3f}"])


def authors(graphs: dict[str, Graph], known: Known) -> None:
    """Against the added edges of the code that the paper's authors published."""
    columns = ["method", "k", "rows", "geometric mean", "lowest", "highest", "rows with fewer"]
    print_header("Added edges over those of the authors' code", columns)
    cases = [(name, k) for (name, k), loss in known.items() if name in graphs and loss]
    for method in ("best", "cagres") if cases else ():
        ratios = {c: (measure(graphs[c[0]], c[1], method).added or 0) / known[c] for c in cases}
        for title, most in (("all", max(k for _, k in cases)), ("up to 10", 10)):
            found = [ratio for (_, k), ratio in ratios.items() if k <= most]
            figures = (f"{summarise(found):.2f}" for summarise in (geometric_mean, min, max))
            print_row([method, title, len(found), *figures, sum(ratio < 1 for ratio in found)])


def optima(graphs: dict[str, Graph], known: Known) -> None:
    cases = [(graphs[name], k, loss) for (name, k), loss in known.items() if name in graphs]
    print_header("Stored optima", ["method", "rows", "matched", "proven", "slowest"])
    for method in ("best", "exact") if cases else ():
        runs = [measure(graph, k, method) for graph, k, _ in cases]
        matched = sum(run.added == case[2] for run, case in zip(runs, cases, strict=True))
        proven, slowest = sum(run.proven for run in runs), max(run.seconds for run in runs)
        print_row([method, len(runs), matched, proven, f"{slowest:.2f}"])


def synthetic() -> None:
    """Graphs that played no part in choosing the search's settings."""
    columns = ["shape", "variables", "k", "cagres", "best", "best, effort 8, other seed", "ratio"]
    print_header("Synthetic graphs", columns)
    for shape in SHAPES:
        for size, k in ((40, 5), (90, 10)):
            graph = Recipe(shape, size, size * 7 // 4).graph()
            best, longer = measure(graph, k, "best"), measure(graph, k, "best", seed=1, effort=8)
            ratio = f"{best.added / longer.added:.3f}" if best.added and longer.added else ""
            print_row([shape, size, k, measure(graph, k, "cagres"), best, longer, ratio])


def growth(title: str, recipes: list[Recipe]) -> None:
    print_header(title, ["shape", "variables", "edges", "cagres", "MB", "best", "MB"])
    for recipe in recipes:
        cells = [
            cell for method in ("cagres", "best") for cell in measure_alone(recipe, 10, method)
        ]
        print_row([recipe.shape, f"{recipe.variables:,}", f"{recipe.edges:,}", *cells])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--reference", type=Path, help="CSV of graph, k, best_known, authors_added")
    parser.add_argument("--optima", type=Path, help="CSV of graph, k, added_edges")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS[:-1])
    options = parser.parse_args()
    for path in filter(None, (options.folder, options.reference, options.optima)):
        if not path.exists():
            parser.error(f"{path} does not exist")
    graphs, beside = read_folder(options.folder), options.folder.resolve().parent
    warm_up()
    reference = options.reference or beside / "reference.csv"
    if "authors" in options.parts:
        authors(graphs, read_known(reference, "authors_added"))
    if "quality" in options.parts:
        quality(graphs, read_known(reference, "best_known"))
    if "optima" in options.parts:
        optima(graphs, read_known(options.optima or beside / "optima.csv", "added_edges"))
    if "synthetic" in options.parts:
        synthetic()
    if "growth" in options.parts:
        sizes = (100, 300, 1_000, 5_000)
        growth("Growth at k = 10", [Recipe("local", size, size * 3 // 2) for size in sizes])
    if "limit" in options.parts:
        growth("At the size limit, k = 10", [Recipe("uniform", 5_000, 200_000)])


if __name__ == "__main__":
    main()

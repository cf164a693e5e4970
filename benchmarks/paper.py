"""The paper's experiments, repeated on seeded synthetic graphs and simulated data.

python -m benchmarks.paper [--plots FOLDER] [--graphs N]
"""

import argparse
import random
import time
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from statistics import fmean, median

from scipy.stats import spearmanr

from benchmarks._measuring import print_header, print_row
from benchmarks._paper_plots import Sweep, plot
from causal_core.experiments.comparison import NAMES, Comparison, compare_methods, ssumm
from causal_core.experiments.comparison.overlap import effect_overlaps
from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.methods import Recipe
from causal_core.methods.summarize import cagres
from causal_core.question import Question

METHODS = ("best", "cagres", "ksnap", "random", "meaning", "question", "cic")
DENSITY, ROWS, PAIRS = 0.3, 10_000, 30
ADDED, SECONDS, SET_SIZE = "Added edges", "CPU seconds", "Mean adjustment set size"
OVERLAP, IMPLIED = "Mean interval overlap", "Share of the basis implied"
VARIANTS = {
    "Incremental": {},
    "Incremental, pre-merges": {"premerge": True},
    "Recomputed": {"incremental": False},
    "Recomputed, pre-merges": {"incremental": False, "premerge": True},
}


def graphs(size: int, density: float, number: int) -> Iterator[tuple[int, Graph]]:
    """Each pair is joined with probability `density`. The order of the names tells nothing."""
    names = [f"v{index}" for index in range(size)]
    for seed in range(number):
        rng = random.Random(f"{size} {density} {seed}")
        pairs = combinations(rng.sample(names, size), 2)
        yield seed, Graph([pair for pair in pairs if rng.random() < density], nodes=names)


def question_for(graph: Graph, seed: int) -> Question:
    return Question.of(*random.Random(seed).choice(graph.edges))


def compared(sweep: Sweep, at: float, graph: Graph, k: int, seed: int) -> Comparison:
    recipe = Recipe(k=k, seed=seed, question=question_for(graph, seed))
    data = LinearModel(graph, seed=seed).sample(ROWS, seed=seed)
    found = compare_methods(graph, recipe, methods=METHODS, data=data)
    sweep.skipped.update(found.skipped.keys())
    for method, entry in ((m, found.entries[m]) for m in METHODS if m in found.entries):
        values = {ADDED: entry.summary.added_edges, SECONDS: entry.seconds}
        for measure, value in (values | {SET_SIZE: entry.set_size}).items():
            sweep.add(measure, NAMES[method], at, value)
    return found


def implications(sweep: Sweep, at: float, found: Comparison) -> None:
    for one, other in (("cagres", "ksnap"), ("ksnap", "cagres")):
        series = f"{NAMES[other]}'s, by {NAMES[one]}"
        sweep.add(IMPLIED, series, at, found.implied[one][other])


def overlaps(sweep: Sweep, at: float, found: Comparison, rows: int) -> None:
    data = LinearModel(found.graph, seed=found.seed).sample(rows, seed=found.seed)
    summaries = {m: found.summaries[m] for m in METHODS if m in found.entries}
    for method, share in effect_overlaps(found.graph, summaries, data, most=PAIRS).means.items():
        sweep.add(OVERLAP, NAMES[method], at, share)


def by_size_and_rows(number: int) -> tuple[Sweep, Sweep]:
    sizes, rows = Sweep("Size", "Variables"), Sweep("Data size", "Rows")
    for size in (10, 20, 30, 40, 50, 60):
        for seed, graph in graphs(size, DENSITY, number):
            found = compared(sizes, size, graph, size // 2, seed)
            implications(sizes, size, found)
            overlaps(sizes, size, found, ROWS)
            for length in (100, 1_000, 10_000, 100_000) if size == 30 else ():
                overlaps(rows, length, found, length)
    return sizes, rows


def by_k(number: int) -> Sweep:
    sweep = Sweep("Summary size", "k")
    for seed, graph in graphs(50, DENSITY, number):
        for k in (5, 10, 20, 30, 40):
            compared(sweep, k, graph, k, seed)
    return sweep


def by_density(number: int) -> Sweep:
    sweep = Sweep("Density", "Density")
    for density in (0.1, 0.2, 0.3, 0.5, 0.7, 0.9):
        for seed, graph in graphs(30, density, number):
            compared(sweep, density, graph, 15, seed)
    return sweep


def ablation(sweep: Sweep, settings: dict[float, tuple[int, float]], number: int) -> Sweep:
    for at, (size, density) in settings.items():
        for seed, graph in graphs(size, density, number):
            for name, options in VARIANTS.items():
                start = time.process_time()
                summary = cagres(graph, size // 2, seed=seed, **options)
                sweep.add(SECONDS, name, at, time.process_time() - start)
                sweep.add(ADDED, name, at, summary.added_edges)
    return sweep


def small_graphs(number: int) -> None:
    """The two baselines that the paper could run only on its smallest graphs."""
    columns = [
        "Variables",
        "Exact finished",
        "CaGreS optimal",
        "Fewest edges optimal",
        "Transit met k",
    ]
    print_header(f"Of {number} graphs of each size", columns)
    for size in (10, 15, 20):
        tally = Counter()
        for seed, graph in graphs(size, DENSITY, number):
            found = compare_methods(
                graph,
                Recipe(k=size // 2, seed=seed),
                methods=["exact", "cagres", "best", "transit"],
            ).summaries
            tally.update(method for method in ("exact", "transit") if method in found)
            for method in ("cagres", "best") if "exact" in found else ():
                tally[method] += found[method].added_edges == found["exact"].added_edges
        print_row([size, *(tally[method] for method in ("exact", "cagres", "best", "transit"))])


def general_summarizer(number: int) -> None:
    columns = ["Variables", "Cyclic", "Mean share of edges dropped", "Longest CPU seconds"]
    print_header(f"SSumM, on {number} graphs of each size", columns)
    for size in (10, 30, 60):
        cyclic, shares, seconds = 0, [], []
        for seed, graph in graphs(size, DENSITY, number):
            start = time.process_time()
            sketch = ssumm(graph, seed=seed)
            seconds.append(time.process_time() - start)
            cyclic += sketch.cyclic
            shares.append(len(sketch.dropped_edges) / len(graph.edges))
        print_row([size, cyclic, f"{fmean(shares):.0%}", f"{max(seconds):.2f}"])


def rankings(sweeps: list[Sweep]) -> None:
    """Graph by graph: who wins, and whether the measures rank the methods alike."""

    def runs(sweep: Sweep, measure: str) -> list[tuple[float, ...]]:
        lines = [sweep.values[measure][NAMES[method]] for method in METHODS[:4]]
        return list(zip(*([v for at in line.values() for v in at] for line in lines), strict=True))

    columns = ["Measure", "Runs", "CaGreS beats k-Snap", "CaGreS beats Random", "Fewest edges wins"]
    print_header("Run by run", [*columns, "Median rank correlation with added edges"])
    for measure, sign in ((ADDED, 1), (SET_SIZE, 1), (OVERLAP, -1)):
        having = [sweep for sweep in sweeps if measure in sweep.values]
        scores = [[sign * v for v in run] for sweep in having for run in runs(sweep, measure)]
        losses = [run for sweep in having for run in runs(sweep, ADDED)]
        wins = (sum(run[a] < run[b] for run in scores) for a, b in ((1, 2), (1, 3), (0, 1)))
        ranked = [
            pair for pair in zip(losses, scores, strict=True) if min(map(len, map(set, pair))) > 1
        ]
        correlation = median(spearmanr(*pair).statistic for pair in ranked)
        print_row([measure, len(scores), *wins, f"{correlation:.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="write the PNG files there")
    parser.add_argument("--graphs", type=int, default=5, metavar="N", help="for each setting")
    arguments = parser.parse_args()
    number = arguments.graphs
    sizes, rows = by_size_and_rows(number)
    ks, densities = by_k(number), by_density(number)
    growing = {size: (size, 0.4) for size in (30, 60, 100, 200, 300)}
    thickening = {density: (30, density) for density in (0.05, 0.1, 0.2, 0.4, 0.6, 0.8)}
    larger = ablation(Sweep("Optimizations by size", "Variables"), growing, number)
    denser = ablation(Sweep("Optimizations by density", "Density"), thickening, number)
    for sweep in (sizes, rows, ks, densities, larger, denser):
        sweep.print()
    rankings([sizes, ks, densities])
    small_graphs(number)
    general_summarizer(number)
    figures = {
        "loss": [(sizes, ADDED), (ks, ADDED), (densities, ADDED)],
        "time": [(sizes, SECONDS), (ks, SECONDS), (densities, SECONDS)],
        "effects": [(sizes, OVERLAP), (rows, OVERLAP)],
        "measures": [(sizes, IMPLIED), (sizes, SET_SIZE)],
        "optimizations": [(larger, SECONDS), (denser, SECONDS), (denser, ADDED)],
    }
    if arguments.plots:
        arguments.plots.mkdir(parents=True, exist_ok=True)
        for name, panels in figures.items():
            plot(arguments.plots / f"paper-{name}.png", panels)
    print(f"\n{time.process_time():.0f} CPU seconds in all.")


if __name__ == "__main__":
    main()

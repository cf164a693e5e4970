"""Times of causal questions on a large graph, and of estimates on a million simulated rows.

Run: python -m benchmarks.inference GRAPH
"""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
import pandas as pd

from causal_core.formats.data.reading import parse_data
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.inference.estimation import BY_ADJUSTMENT, METHODS, estimate_effect
from causal_core.inference.identification.adjustment import adjustment_sets, minimal_adjustment_set
from causal_core.inference.identification.identifiability import identify_effect
from causal_core.inference.identification.optimal import optimal_adjustment_set
from causal_core.inference.identification.path_edges import colour_paths
from causal_core.methods.summarize import summarize

QUESTIONS: dict[str, Callable[..., object]] = {
    "First minimal set": minimal_adjustment_set,
    "Up to 100 minimal sets": adjustment_sets,
    "Optimal set": optimal_adjustment_set,
    "Identification": identify_effect,
    "Path colours": colour_paths,
}
PAIRS = 30
ROWS = 1_000_000


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def time_questions(graph: Graph) -> None:
    bits = graph.bits
    causal = [
        (name, later)
        for name in graph.nodes
        for later in bits.names_of(bits.descendants(bits.mask([name])))
        if later != name
    ]
    pairs = random.Random(0).sample(causal, min(PAIRS, len(causal)))
    models = graph, summarize(graph, min(10, len(graph.nodes)), method="cagres")
    print(f"| Median and worst of {len(pairs)} causal pairs | Graph | Summary |\n|---|---|---|")
    for title, question in QUESTIONS.items():
        times = [[seconds(partial(question, model, *pair)) for pair in pairs] for model in models]
        cells = (f"{median(each) * 1e3:.1f} ms, {max(each) * 1e3:.1f} ms" for each in times)
        print(f"| {title} | {' | '.join(cells)} |")


def simulated(levels: int) -> pd.DataFrame:
    """Five numeric confounders, perhaps a categorical one, and a binary treatment of effect 2."""
    rng = np.random.default_rng(0)
    data = pd.DataFrame(rng.normal(size=(ROWS, 5)).round(4), columns=list("abcde"))
    pull = data.sum(axis=1) / 3
    if levels:
        codes = rng.integers(levels, size=ROWS)
        data["site"] = pd.Categorical.from_codes(codes, pd.Index(f"s{n}" for n in range(levels)))
        pull += codes / levels
    data["T"] = (pull > rng.logistic(size=ROWS)) * 1
    data["Y"] = (2 * data["T"] + 3 * pull + rng.normal(size=ROWS)).round(4)
    return data


def time_estimates() -> None:
    print(
        f"\n| {ROWS:,} rows | Reading the CSV | {' | '.join(METHODS.values())} |\n|---|---|---|---|"
    )
    for title, levels in (("5 numeric confounders", 0), ("and one of 100 levels", 100)):
        data = simulated(levels)
        graph = Graph([("T", "Y"), *((name, end) for name in data.columns[:-2] for end in "TY")])
        start = seconds(partial(estimate_effect, graph, data.head(5000), "T", "Y"))
        times = [seconds(partial(parse_data, data.to_csv(index=False).encode()))]
        for method in BY_ADJUSTMENT:
            times.append(seconds(partial(estimate_effect, graph, data, "T", "Y", method=method)))
        print(f"| {title} | {' | '.join(f'{each:.1f} s' for each in times)} |")
        if not levels:
            loading = start
    print(f"\nLoading DoWhy, once: {loading:.1f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph")
    time_questions(read_graph(parser.parse_args().graph))
    time_estimates()

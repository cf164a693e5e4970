"""Times of causal questions on a large graph.

Run: python -m benchmarks.inference GRAPH
"""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial
from statistics import median

from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.inference.identification.adjustment import adjustment_sets, minimal_adjustment_set
from causal_core.inference.identification.identifiability import identify_effect
from causal_core.inference.identification.optimal import optimal_adjustment_set
from causal_core.inference.identification.path_edges import path_colours
from causal_core.methods.summarize import summarize
from causal_core.question import Question

QUESTIONS: dict[str, Callable[..., object]] = {
    "First minimal set": minimal_adjustment_set,
    "Up to 100 minimal sets": adjustment_sets,
    "Optimal set": optimal_adjustment_set,
    "Identification": identify_effect,
    "Path colours": lambda model, *pair: path_colours(model, Question.of(*pair)),
}
PAIRS = 30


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


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph")
    time_questions(read_graph(parser.parse_args().graph))

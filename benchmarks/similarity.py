"""Speed and quality of similarity from names.

python -m benchmarks.similarity            the times, and agreement with model-labelled topics
python -m benchmarks.similarity FILE K     a graph's clusters without and with the threshold
"""

import argparse
import random
import time
from collections.abc import Callable
from itertools import combinations

import numpy as np

from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.suggest.threshold import suggest_threshold
from causal_core.methods.summarize import summarize
from causal_core.similarity.cluster_names import name_cluster, name_clusters
from causal_core.similarity.names import name_similarity

# Each line is one topic. A language model wrote the names and the grouping.
TOPICS = {
    "health": """blood pressure, cholesterol, heart rate, stroke, hypertension
        smoking, alcohol use, diet, exercise, sleep
        income, education, occupation, poverty, housing
        depression, anxiety, stress, loneliness
        asthma, cough, lung function, pneumonia
        diabetes, obesity, insulin, glucose, BMI""",
    "farming": """soil nitrogen, fertilizer, manure, soil pH, compost
        irrigation, drainage, groundwater, drought
        aphids, pesticide, weeds, fungal disease
        market price, subsidy, profit, loan
        tractor, harvester, fuel, machinery age""",
    "business": """advertising, brand awareness, promotion, campaign reach
        revenue, profit margin, costs, cash flow
        staff turnover, hiring, wages, employee morale
        inventory, shipping, supplier lead time, warehouse size
        inflation, interest rate, unemployment, GDP growth""",
    "schooling": """grades, exam score, homework, attendance
        parent income, family size, mother education, divorce
        teacher experience, class size, curriculum, school funding
        motivation, self esteem, curiosity, confidence
        crime, neighborhood, urban area, police presence""",
}


def topic_of(text: str) -> dict[str, int]:
    lines = enumerate(text.splitlines())
    return {name.strip(): topic for topic, line in lines for name in line.split(",")}


def timed(label: str, work: Callable[[], object]) -> None:
    start = time.process_time()
    work()
    print(f"{label:56}{time.process_time() - start:6.2f} s")


def speed() -> None:
    rng = random.Random(0)
    words = [name for text in TOPICS.values() for name in topic_of(text)]
    names = [f"{' '.join(rng.sample(words, 2))} {number}" for number in range(5_000)]
    thousand = Graph(nodes=names[:1_000])
    texts = {name: " and ".join(rng.sample(words, 6)) for name in thousand.nodes}
    described, largest = thousand.replace(descriptions=texts), Graph(nodes=names)
    timed("1,000 names, loading the vectors included", lambda: name_similarity(thousand))
    timed("1,000 names with descriptions", lambda: name_similarity(described))
    timed("5,000 names", lambda: name_similarity(largest))
    timed(
        "Naming 1,000 clusters of 2 to 1,001 variables",
        lambda: [name_cluster(names[:size]) for size in range(2, 1_002)],
    )


def agreement() -> None:
    print("\nHow often a pair within a topic outscores a pair across topics (chance: 50%)")
    for field, text in TOPICS.items():
        topic = topic_of(text)
        matrix = name_similarity(Graph(nodes=topic))
        pairs = list(combinations(topic, 2))
        scores = np.array([matrix.score(*pair) for pair in pairs])
        within = np.array([topic[one] == topic[other] for one, other in pairs])
        wins = np.sign(np.subtract.outer(scores[within], scores[~within]))
        print(f"{field:12}{(wins.mean() + 1) / 2:.0%}")


def clusters(file: str, k: int) -> None:
    graph = read_graph(file)
    matrix = name_similarity(graph)
    suggested = suggest_threshold(graph, k, Constraints(similarity=matrix)).threshold
    for threshold in (None, suggested):
        summary = summarize(
            graph, k, constraints=Constraints(similarity=matrix, threshold=threshold)
        )
        print(f"Threshold {threshold}: {summary.added_edges} added edges")
        for name, members in zip(name_clusters(summary.clusters), summary.clusters, strict=True):
            print(f"  {name:34}{', '.join(members)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Speed and quality of similarity from names.")
    parser.add_argument("file", nargs="?")
    parser.add_argument("k", nargs="?", type=int, default=5)
    arguments = parser.parse_args()
    if arguments.file:
        clusters(arguments.file, arguments.k)
    else:
        speed()
        agreement()

"""Graphs for tests, and answers computed without the library's own algorithms."""

import os
import random
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import pytest

from causal_core.graph import Graph
from causal_core.summary import Summary

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
G1 = Graph([("A", "B"), ("A", "C"), ("B", "D"), ("C", "D"), ("D", "E")])
AWKWARD_NAMES = [
    'say "hi"',
    "a, b",
    "back\\slash\\",
    "<b>x</b>",
    "a -> b",
    "=1+1",
    "血圧",
    "*x* [y](z) $a$ :red[c]",
    "007",
    "it's",
]


def shared(relative):
    """A file among other people's graphs and data, which lie beside the checkout."""
    path = SHARED / relative
    if not path.exists():
        expected = os.environ.get("CI") and SHARED.is_dir()
        (pytest.fail if expected else pytest.skip)(f"needs the outside file ../shared/{relative}")
    return path


def random_graph(seed, size=8, density=0.3, bidirected=0.0):
    """A seeded DAG whose variables are not listed in topological order."""
    rng = random.Random(seed)
    names = [f"v{index}" for index in range(size)]
    order = rng.sample(names, size)
    return Graph(
        [pair for pair in combinations(order, 2) if rng.random() < density],
        nodes=names,
        bidirected=[pair for pair in combinations(order, 2) if rng.random() < bidirected],
    )


def lettered(graph, clusters):
    """A summary of a graph with one-letter names, from a text such as "A BC D"."""
    return Summary(graph, map(list, clusters.split()))


def with_explicit_latents(graph):
    """A networkx DAG with a hidden common cause in place of each bidirected edge."""
    dag = nx.DiGraph(list(graph.edges))
    dag.add_nodes_from(graph.nodes)
    dag.add_edges_from((("hidden", pair), end) for pair in graph.bidirected for end in pair)
    return dag


def d_separated(graph, first, second, given):
    return nx.is_d_separator(with_explicit_latents(graph), set(first), set(second), set(given))


def random_partition(graph, k, seed):
    """Consecutive runs of a random topological order, which always form an acyclic summary."""
    rng = random.Random(seed)
    key = {name: rng.random() for name in graph.nodes}
    order = list(nx.lexicographical_topological_sort(graph.to_networkx(), key=key.get))
    cuts = [0, *sorted(rng.sample(range(1, len(order)), k - 1)), len(order)]
    return [order[start:end] for start, end in pairwise(cuts)]

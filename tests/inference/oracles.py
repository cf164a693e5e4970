"""Answers worked out from the definitions, by listing paths and subsets."""

import random
from itertools import combinations, pairwise

import networkx as nx

from causal_core.summary import Summary
from tests.support.graphs import random_graph, random_partition, with_explicit_latents


def subsets(items):
    items = list(items)
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


class Paths:
    """Every simple path between a treatment and an outcome."""

    def __init__(self, graph, treatment, outcome):
        self.dag = dag = with_explicit_latents(graph)
        self.below = {node: nx.descendants(dag, node) | {node} for node in dag}
        every = list(nx.all_simple_paths(dag.to_undirected(), treatment, outcome))
        self.causal = [path for path in every if nx.is_path(dag, path)]
        self.other = [path for path in every if not nx.is_path(dag, path)]

    def is_open(self, path, given):
        for before, node, after in zip(path, path[1:], path[2:], strict=False):
            if self.dag.has_edge(before, node) and self.dag.has_edge(after, node):
                if not self.below[node] & set(given):
                    return False
            elif node in given:
                return False
        return True

    def valid(self, given):
        if any(self.below[node] & set(given) for path in self.causal for node in path[1:]):
            return False
        return not any(self.is_open(path, given) for path in self.other)

    def open_edges(self, paths, given):
        steps = (step for path in paths if self.is_open(path, given) for step in pairwise(path))
        return {step if self.dag.has_edge(*step) else step[::-1] for step in steps}


def random_question(seed, size=7, density=0.35, bidirected=0.08, latents=1):
    """A graph, a treatment, an outcome (mostly a later variable) and the other observed ones."""
    rng = random.Random(seed)
    graph = random_graph(seed, size, density, bidirected if seed % 3 else 0)
    treatment, outcome = sorted(rng.sample(graph.nodes, 2), key=graph.order.index)
    if seed % 7 == 0:
        treatment, outcome = outcome, treatment
    others = [name for name in graph.nodes if name not in (treatment, outcome)]
    latent = rng.sample(others, rng.randint(0, latents))
    return graph.replace(latent=latent), treatment, outcome, [n for n in others if n not in latent]


def random_summary(graph, seed):
    k = random.Random(seed).randint(2, len(graph.nodes) - 1)
    return Summary(graph, random_partition(graph, k, seed))

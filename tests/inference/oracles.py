"""Answers worked out from the definitions, by listing paths and subsets."""

import random
from itertools import combinations, pairwise

import networkx as nx
import numpy as np

from causal_core.question import Question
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


def random_joint_question(seed, size=7):
    """A graph, a question of up to two treatments and outcomes, and the other observed names."""
    rng = random.Random(seed)
    graph = random_graph(seed, size, 0.4, 0.06 if seed % 3 == 1 else 0)
    causes, effects = rng.choice([(1, 1), (2, 1), (2, 1), (1, 2), (2, 2)])
    ends = rng.sample(graph.nodes, causes + effects)
    if seed % 5:
        ends.sort(key=graph.order.index)
    others = [name for name in graph.nodes if name not in ends]
    latent = others[:1] if seed % 4 == 0 else []
    question = Question(tuple(ends[:causes]), tuple(ends[causes:]), direct=rng.random() < 0.45)
    return graph.replace(latent=latent), question, others[len(latent) :]


class Linear:
    """A linear model of a graph with random weights, solved by matrix algebra."""

    def __init__(self, graph, seed):
        rng, dag = np.random.default_rng(seed), with_explicit_latents(graph)
        self.index = {name: position for position, name in enumerate(dag)}
        self.weights = nx.to_numpy_array(dag) * rng.uniform(0.5, 1.5, (len(dag), len(dag)))
        total = np.linalg.inv(np.eye(len(dag)) - self.weights)
        self.covariance = total.T @ np.diag(rng.uniform(0.5, 1.5, len(dag))) @ total

    def at(self, rows, columns):
        return np.ix_([self.index[n] for n in rows], [self.index[n] for n in columns])

    def effect(self, question):
        """Treatments by outcomes. A direct effect on one outcome passes on to the others."""
        weights = self.weights.copy()
        weights[self.at(self.index, question.treatments)] = 0
        if question.direct:
            others = [name for name in self.index if name not in question.outcomes]
            weights[self.at(question.treatments, others)] = 0
        total = np.linalg.inv(np.eye(len(weights)) - weights)
        return total[self.at(question.treatments, question.outcomes)]

    def regression(self, question, given):
        names = (*question.treatments, *given)
        inner, outer = (self.covariance[self.at(names, n)] for n in (names, question.outcomes))
        return np.linalg.solve(inner, outer)[: len(question.treatments)]

    def variance(self, question, given):
        """The asymptotic variance of each coefficient."""
        names = (*question.treatments, *given)

        def precision(rows):
            return np.diag(np.linalg.inv(self.covariance[self.at(rows, rows)]))

        noise = [1 / precision((outcome, *names))[0] for outcome in question.outcomes]
        return np.outer(precision(names)[: len(question.treatments)], noise)

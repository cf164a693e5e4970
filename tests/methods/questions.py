"""Random questions, and which sets answer them, by networkx and the definitions."""

import random
from itertools import combinations

import networkx as nx

from causal_core.question import Question
from causal_core.similarity import SimilarityMatrix
from tests.support.graphs import random_graph, with_explicit_latents


def random_study(seed, size=7):
    """A graph with every kind of role and edge now and then, and a question about it."""
    rng = random.Random(seed)
    graph = random_graph(seed, size, 2.4 / size, 0.4 / size * (seed % 2))
    causes, effects = rng.choice([(1, 1), (1, 1), (1, 1), (2, 1), (1, 2)])
    ends = rng.sample(graph.order[size // 4 :], causes + effects)
    if seed % 9:
        ends.sort(key=graph.order.index)
    others = [name for name in graph.nodes if name not in ends]

    def sometimes(chance):
        return rng.sample(others, 1) if rng.random() < chance else []

    marked = graph.replace(latent=sometimes(0.5), selected=sometimes(0.2), adjusted=sometimes(0.2))
    question = Question(
        tuple(ends[:causes]), tuple(ends[causes:]), tuple(sometimes(0.2)), rng.random() < 0.2
    )
    return marked, question


def is_valid(graph, question, names):
    treatments, outcomes = set(question.treatments), set(question.outcomes)
    given, dag = {*names, *graph.selected}, with_explicit_latents(graph)
    if set(names) & {*graph.latent, *question.unmeasured} - set(graph.selected):
        return False
    cut = dag.copy()
    cut.remove_edges_from(list(dag.in_edges(treatments)))
    if question.direct:
        causal = {child for name in treatments for child in dag[name]} & outcomes
    else:
        below = set().union(*(nx.descendants(cut, name) for name in treatments))
        causal = {v for v in below if ({v} | nx.descendants(cut, v)) & outcomes}
    if given & causal.union(*(nx.descendants(cut, name) for name in causal)):
        return False
    dag.remove_edges_from([(cause, name) for cause in treatments for name in causal])
    return nx.is_d_separator(dag, treatments, outcomes, given)


def smallest_sets(graph, question):
    """All of them. They hold the variables marked as adjusted, if any valid set does."""
    others = [n for n in graph.nodes if n not in (*question.treatments, *question.outcomes)]
    for marked in (set(graph.adjusted), set()):
        for size in range(len(others) + 1):
            sets = [set(names) for names in combinations(others, size) if marked <= set(names)]
            if found := [names for names in sets if is_valid(graph, question, names)]:
                return found
    return []


def unlike(graph):
    """Scores by which no two variables are alike."""
    return SimilarityMatrix(graph.nodes, [[0.0] * len(graph.nodes)] * len(graph.nodes))

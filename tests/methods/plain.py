"""Answers by plain enumeration, sharing no code with the methods."""

import random
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np

from causal_core.formats.graph.reading import read_graph
from causal_core.methods.constraints import Constraints
from causal_core.similarity.matrix import SimilarityMatrix
from tests.support.graphs import shared


def shared_graph(name):
    return read_graph(shared(f"graphs/{name}.dot"))


def partitions(names):
    if not names:
        yield []
        return
    for rest in partitions(names[1:]):
        yield [(names[0],), *rest]
        for index, cluster in enumerate(rest):
            yield [*rest[:index], (names[0], *cluster), *rest[index + 1 :]]


def links(edges, clusters):
    owner = {name: index for index, cluster in enumerate(clusters) for name in cluster}
    return {(owner[source], owner[target]) for source, target in edges}


def acyclic(graph, clusters):
    edges = {(a, b) for a, b in links(graph.edges, clusters) if a != b}
    while edges:
        heads = {b for _, b in edges}
        inner = {(a, b) for a, b in edges if a in heads}
        if inner == edges:
            return False
        edges = inner
    return True


def added_edges(graph, clusters):
    """By counting the canonical graph's pairs one at a time."""
    owner = {name: index for index, cluster in enumerate(clusters) for name in cluster}
    directed, hidden = links(graph.edges, clusters), links(graph.bidirected, clusters)
    total = 0
    for one, other in combinations(graph.nodes, 2):
        a, b = owner[one], owner[other]
        total += a == b or (a, b) in directed or (b, a) in directed
        total += (a, b) in hidden or (b, a) in hidden
    return total - graph.edge_count


def may_share(graph, rules, one, other):
    if one in rules.alone or other in rules.alone:
        return False
    if any(one in group and other in group for group in rules.apart):
        return False
    if any((one in group) != (other in group) for group in rules.exclusive):
        return False
    if rules.separate_latents and (one in graph.latent) != (other in graph.latent):
        return False
    return not rules.threshold or score(rules.similarity, one, other) >= rules.threshold


def score(matrix, one, other):
    return matrix.scores[matrix.names.index(one), matrix.names.index(other)]


def compatible(graph, rules, clusters):
    pairs = (pair for cluster in clusters for pair in combinations(cluster, 2))
    return all(may_share(graph, rules, *pair) for pair in pairs)


def obeys(graph, rules, clusters):
    whole = all(any(set(group) <= set(c) for c in clusters) for group in rules.together)
    return whole and compatible(graph, rules, clusters)


@cache
def all_summaries(graph):
    found = (p for p in partitions(graph.nodes) if acyclic(graph, p))
    return [(clusters, added_edges(graph, clusters)) for clusters in found]


def optima(graph, rules):
    """The lowest loss at each k that can be reached."""
    lowest = {}
    for clusters, loss in all_summaries(graph):
        if loss < lowest.get(len(clusters), np.inf) and obeys(graph, rules, clusters):
            lowest[len(clusters)] = loss
    return lowest


def merged(clusters, one, other):
    return [*(c for c in clusters if c not in (one, other)), (*one, *other)]


def coherence(matrix, clusters):
    return np.mean([score(matrix, *pair) for c in clusters for pair in combinations(c, 2)])


def is_transit(graph, cluster):
    dag, inside = graph.to_networkx(), set(cluster)
    above = {v: frozenset(dag.pred[v]) - inside for v in inside}
    below = {v: frozenset(dag.succ[v]) - inside for v in inside}
    receivers, emitters = {v for v in inside if above[v]}, {v for v in inside if below[v]}
    if len({above[v] for v in receivers}) > 1 or len({below[v] for v in emitters}) > 1:
        return False
    inner = dag.subgraph(inside)
    if not all(part & (receivers | emitters) for part in nx.weakly_connected_components(inner)):
        return False
    joined = [(r, e) for r in receivers for e in emitters if nx.has_path(inner, r, e)]
    if receivers and emitters:
        return {r for r, _ in joined} == receivers and {e for _, e in joined} == emitters
    return True


def random_scores(names, seed):
    upper = np.triu(np.random.default_rng(seed).integers(0, 101, (len(names),) * 2) / 100, 1)
    return SimilarityMatrix(names, upper + upper.T)


def random_rules(graph, seed):
    """Every kind of constraint turns up, and sometimes they contradict each other."""
    rng = random.Random(seed)

    def sometimes(size):
        return rng.sample(graph.nodes, size) if rng.random() < 0.45 else []

    return Constraints(
        alone=sometimes(1),
        together=[sometimes(2), sometimes(2)],
        apart=[sometimes(3)],
        separate_latents=rng.random() < 0.5,
        similarity=random_scores(graph.nodes, seed),
        threshold=rng.choice([None, None, 0.15, 0.4]),
        exclusive=[sometimes(2)] if seed % 3 == 0 else [],
    )


def check_steps(summary):
    """The merges lead to the clusters, through acyclic summaries, and account for the loss."""
    graph = summary.graph
    clusters, loss = [(name,) for name in graph.nodes], 0
    for merge in summary.merges:
        assert merge.left in clusters and merge.right in clusters
        clusters = [*(c for c in clusters if c not in (merge.left, merge.right)), merge.cluster]
        loss += merge.added_edges
        assert acyclic(graph, clusters)
        assert loss == added_edges(graph, clusters)
    assert set(clusters) == set(summary.clusters)

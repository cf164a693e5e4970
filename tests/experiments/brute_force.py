"""Answers found by making each edit and asking networkx."""

from itertools import combinations, permutations

import networkx as nx

from causal_core.experiments.edge_edits import EdgeEdit
from causal_core.graph import Graph
from causal_core.summary import Summary
from tests.support.graphs import random_graph, random_partition, with_explicit_latents


def random_summary(seed, size=8):
    graph = random_graph(seed, size, 0.15 + seed % 4 * 0.1, bidirected=seed % 3 * 0.05)
    return Summary(graph, random_partition(graph, 2 + seed % (size - 2), seed))


def single_edits(graph):
    """Every single edit, with the graph that it gives."""
    edges, hidden = list(graph.edges), list(graph.bidirected)
    for edge in edges:
        rest = [other for other in edges if other != edge]
        yield EdgeEdit("delete", *edge), graph.replace(edges=rest)
        yield EdgeEdit("reverse", *edge), graph.replace(edges=[*rest, edge[::-1]])
    for edge in hidden:
        rest = [other for other in hidden if other != edge]
        yield EdgeEdit("delete", *edge, True), graph.replace(bidirected=rest)
    for edge in permutations(graph.nodes, 2):
        if edge not in edges and edge[::-1] not in edges:
            yield EdgeEdit("add", *edge), graph.replace(edges=[*edges, edge])
    for edge in combinations(graph.nodes, 2):
        if edge not in hidden and edge[::-1] not in hidden:
            yield EdgeEdit("add", *edge, True), graph.replace(bidirected=[*hidden, edge])


def acyclic(edges):
    return nx.is_directed_acyclic_graph(nx.DiGraph(list(edges)))


def outcome(summary, edited):
    owner = {name: cluster for cluster in summary.clusters for name in cluster}

    def quotient(graph):
        arrows = {(owner[a], owner[b]) for a, b in graph.edges if owner[a] != owner[b]}
        hidden = {frozenset((owner[a], owner[b])) for a, b in graph.bidirected}
        return arrows, {pair for pair in hidden if len(pair) == 2}

    if not acyclic(edited.edges):
        return "cyclic"
    if not acyclic(quotient(edited)[0]):
        return "breaks"
    return "absorbed" if quotient(edited) == quotient(summary.graph) else "visible"


def is_valid(graph: Graph, treatment, outcome, adjusted):
    """The adjustment criterion, word for word."""
    dag, given = with_explicit_latents(graph), {*adjusted, *graph.selected}
    causal = nx.descendants(dag, treatment) & (nx.ancestors(dag, outcome) | {outcome})
    if given & causal.union(*(nx.descendants(dag, name) for name in causal)):
        return False
    dag.remove_edges_from([(treatment, name) for name in causal])
    return nx.is_d_separator(dag, {treatment}, {outcome}, given)

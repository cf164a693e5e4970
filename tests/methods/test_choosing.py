from itertools import pairwise

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.suggest.k import loss_curve
from causal_core.methods.summarize import cagres
from tests.methods import plain
from tests.support.graphs import G1, random_graph


def losses(curve):
    return {point.k: point.added_edges for point in curve.points}


def test_small_graphs_get_the_optimum_at_every_reachable_k():
    graph, rules = random_graph(3, 7), Constraints(alone=["v2"], together=[["v0", "v1"]])
    assert losses(loss_curve(graph, constraints=rules)) == plain.optima(graph, rules)


def test_large_graphs_get_every_readable_k_and_a_sample_of_the_rest():
    graph = random_graph(0, 150, density=0.02)
    curve = losses(loss_curve(graph, method="cagres", seed=3))
    assert set(range(1, 21)) < set(curve) and len(curve) < 40 and curve[150] == 0
    assert curve[7] == cagres(graph, 7, seed=3).added_edges


def test_the_refined_curve_falls_and_stays_under_the_greedy_one():
    graph = random_graph(1, 22, density=0.12)
    best, greedy = (losses(loss_curve(graph, method=method)) for method in ("best", "cagres"))
    assert all(best[k] <= greedy[k] for k in greedy) and best != greedy
    assert all(more >= less for more, less in pairwise(best.values()))


def test_the_suggestion_finds_planted_groups():
    groups = [[f"{letter}{number}" for number in range(3)] for letter in "abcd"]
    graph = Graph([(a, b) for group in groups for a in group for b in group if a < b])
    curve = loss_curve(graph)
    assert curve.suggested == 4
    assert curve.reason.startswith("Up to 4 clusters each extra one saves")


def test_there_is_a_suggestion_even_without_a_choice():
    assert loss_curve(Graph(nodes=["only"])).suggested == 1
    curve = loss_curve(G1, constraints=Constraints(alone=G1.nodes))
    assert curve.suggested == 5 and "constraints" in curve.reason

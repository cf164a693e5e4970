from itertools import combinations

import pytest

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.greedy.cagres import with_merges
from causal_core.methods.summarize import cagres, summarize
from causal_core.summary import Summary
from tests.methods import plain
from tests.support.graphs import G1, random_graph, random_partition


def test_g1_folds_first_to_the_papers_h1():
    summary = summarize(G1, 4, method="cagres")
    assert summary.clusters == (("A",), ("B", "C"), ("D",), ("E",))
    (merge,) = summary.merges
    assert (merge.inside, merge.parents, merge.children) == (1, 0, 0)
    assert list(merge.new_edges()) == [("B", "C")]
    assert [candidate.cost for candidate in merge.runners_up] == [2, 2, 2]


def test_g1_at_three_clusters_is_the_papers_h3():
    summary = cagres(G1, 3)
    assert summary.clusters == (("A", "B", "C"), ("D",), ("E",))
    assert [edge for merge in summary.merges for edge in merge.new_edges()] == [
        ("B", "C"),
        ("A", "D"),
    ]


@pytest.mark.parametrize(("size", "seed"), [*((10, seed) for seed in range(15)), (36, 0)])
def test_each_merge_and_its_runners_up_are_the_cheapest_allowed(size, seed):
    graph = random_graph(seed, size, density=(1 + seed % 4) * 1.5 / size)
    rules = Constraints(apart=[graph.nodes[:2]] if seed % 2 else [])
    summary = cagres(graph, 4, seed=seed, constraints=rules)
    plain.check_steps(summary)
    for step, merge in list(enumerate(summary.merges))[:: 1 + size // 12]:
        before = summary.after(step)
        options = (plain.merged(before.clusters, *two) for two in combinations(before.clusters, 2))
        rises = sorted(
            plain.added_edges(graph, option) - before.added_edges
            for option in options
            if plain.acyclic(graph, option) and plain.obeys(graph, rules, option)
        )
        assert [merge.cost, *(other.cost for other in merge.runners_up)] == rises[:4]
        assert merge.cost == merge.added_edges


@pytest.mark.parametrize("seed", range(12))
def test_the_blocks_are_exactly_the_new_canonical_edges(seed):
    graph = random_graph(seed, 9, bidirected=0.12)
    summary = cagres(graph, 1, seed=seed)
    for step, merge in enumerate(summary.merges):
        before, after = (summary.after(steps).canonical() for steps in (step, step + 1))
        for kind, new in (("edges", merge.new_edges), ("bidirected", merge.new_bidirected)):
            old, now = (set(map(frozenset, getattr(g, kind))) for g in (before, after))
            assert sorted(map(sorted, new())) == sorted(map(sorted, now - old))
        assert set(merge.new_edges()) <= set(after.edges)


def test_hiding_a_bidirected_edge_costs_double():
    graph = Graph([("A", "B"), ("A", "C"), ("A", "D")], bidirected=[("B", "C"), ("C", "D")])
    (merge,) = cagres(graph, 3).merges
    assert merge.cluster == ("B", "D")
    costs = {(other.left, other.right): other.cost for other in merge.runners_up}
    assert set(costs.values()) == {2}
    assert cagres(Graph(bidirected=[("A", "B")]), 1).merges[0].inside == 2


@pytest.mark.parametrize("seed", range(6))
def test_incremental_costs_change_nothing(seed):
    graph = random_graph(seed, 70, density=0.02 + 0.03 * seed, bidirected=0.01 * (seed % 2))
    quick, slow = (
        cagres(graph, 2, seed=seed, premerge=seed < 2, incremental=on) for on in (True, False)
    )
    assert quick.merges == slow.merges


def test_the_seed_breaks_ties():
    star = Graph([("hub", leaf) for leaf in "abcd"])
    assert len({cagres(star, 4, seed=seed).clusters for seed in range(60)}) == 6


def test_premerges_take_twins_and_chains_and_stop_at_k():
    graph = Graph([*G1.edges, ("E", "F"), ("A", "X"), ("X", "Y"), ("D", "Y")])
    summary = cagres(graph, 5, premerge=True)
    assert [merge.kind for merge in summary.merges] == ["premerge", "premerge", "chosen"]
    assert {merge.cluster for merge in summary.merges[:2]} == {("B", "C"), ("E", "F")}
    assert len(cagres(graph, 7, premerge=True).merges) == 1
    kept = cagres(graph, 5, premerge=True, constraints=Constraints(apart=[["B", "C"]]))
    assert kept.cluster_of("B") != kept.cluster_of("C")


@pytest.mark.parametrize("seed", range(10))
def test_any_summary_can_be_given_merges(seed):
    graph = random_graph(seed, 12, bidirected=0.05)
    summary = Summary(graph, random_partition(graph, 1 + seed, seed))
    stepped = with_merges(summary, Constraints(together=[graph.nodes[:2]], alone=graph.nodes))
    assert (stepped, stepped.method) == (summary, "manual")
    plain.check_steps(stepped)

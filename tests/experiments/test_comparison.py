from statistics import fmean

import networkx as nx
import pytest

from causal_core.errors import InputError
from causal_core.experiments.comparison.measures import CONTENDERS, compare_methods
from causal_core.experiments.comparison.overlap import effect_overlaps
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.inference.estimation import regression_interval
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.inference.identification.adjustment import minimal_adjustment_set
from causal_core.methods.constraints import Constraints
from causal_core.methods.recipe import Recipe
from causal_core.summary import Summary, unfolded
from tests.support.graphs import G1, d_separated, random_graph, shared

FORK = Graph([("Z", "T"), ("Z", "Y"), ("T", "Y"), ("W", "Y")])


@pytest.mark.parametrize("seed", range(4))
def test_measures_agree_with_networkx_under_the_same_constraints(seed):
    graph = random_graph(seed, 9, 0.35)
    alone = graph.order[0]
    comparison = compare_methods(
        graph,
        Recipe(k=5, seed=seed, constraints=Constraints(alone=[alone])),
        data=LinearModel(graph).sample(200),
    )
    summaries = comparison.summaries
    assert {"meaning", "cic"} <= set(summaries)
    assert {*summaries, *comparison.skipped} == set(CONTENDERS)
    pairs = list(nx.transitive_closure(graph.to_networkx()).edges)
    for method, summary in summaries.items():
        assert len(summary.clusters) == 5
        assert (alone,) in summary.clusters
        assert summary.added_edges >= summaries["exact"].added_edges
        canonical = summary.canonical()
        sizes = [len(minimal_adjustment_set(canonical, *pair)) for pair in pairs]
        assert comparison.entries[method].set_size == pytest.approx(fmean(sizes))
        for other, rival in summaries.items():
            held = [d_separated(canonical, s.first, s.second, s.given) for s in rival.basis()]
            assert comparison.implied[method][other] == pytest.approx(fmean(held or [1]))


def test_methods_can_be_added_to_an_earlier_comparison():
    graph = random_graph(1, 9, 0.35)
    first = compare_methods(graph, Recipe(k=4), methods=["random", "transit"])
    added = compare_methods(graph, Recipe(k=4), methods=["cagres"], earlier=first)
    whole = compare_methods(graph, Recipe(k=4), methods=["cagres", "transit", "random"])
    assert list(added.summaries.items()) == list(whole.summaries.items())
    assert (added.implied, added.skipped) == (whole.implied, whole.skipped)


def test_flights_has_the_optimum_of_four():
    comparison = compare_methods(read_graph(shared("graphs/flights.dot")), Recipe(k=7))
    assert "4 edges, the fewest possible" in comparison.sentence


def test_a_method_that_cannot_meet_k_says_why():
    comparison = compare_methods(G1, Recipe(k=2, constraints=Constraints(alone=["A", "E"])))
    assert set(comparison.skipped) == set(CONTENDERS)
    assert "impossible" in comparison.skipped["best"]
    assert "transit clusters" in comparison.skipped["transit"]
    assert comparison.sentence.startswith("No method")
    assert len({len(row) for row in comparison.table()}) == 1


def test_exact_says_that_it_cannot_finish_a_large_graph():
    comparison = compare_methods(
        random_graph(0, 70, 0.02), Recipe(k=5), methods=["exact", "cagres"]
    )
    assert "cannot finish" in comparison.skipped["exact"]
    assert list(comparison.entries) == ["cagres"]


def test_bad_requests_are_errors_and_not_skipped_methods():
    with pytest.raises(InputError, match="from 1 to 5"):
        compare_methods(G1, Recipe(k=9))
    with pytest.raises(InputError, match="among"):
        compare_methods(G1, Recipe(k=2), methods=["fast"])


def test_overlap_is_the_mean_over_causal_pairs_and_zero_without_an_estimate():
    data = LinearModel(FORK).sample(500)
    folded = Summary(FORK, [["Z", "W"], ["T"], ["Y"]])
    found = effect_overlaps(FORK, {"same": unfolded(FORK), "folded": folded}, data)
    shares = []
    for pair in FORK.edges:
        one, other = (
            regression_interval(data, *pair, minimal_adjustment_set(model, *pair))
            for model in (FORK, folded)
        )
        ends = sorted([one.low, one.high, other.low, other.high])
        shares.append((ends[2] - ends[1]) / (ends[3] - ends[0]))
    assert found.means == {"same": 1, "folded": pytest.approx(fmean(shares))}
    assert "all 4 causal pairs" in found.note("simulated data")
    # Without W, the summary cannot identify the effect of T on Y.
    partial = effect_overlaps(FORK, {"folded": folded}, data.drop(columns="W"))
    assert partial.means["folded"] == pytest.approx(2 / 3)


def test_data_without_any_estimate_says_so():
    found = effect_overlaps(FORK, {"same": unfolded(FORK)}, LinearModel(FORK).sample(5))
    assert found.means == {}
    assert "No causal pair" in found.note("your data")

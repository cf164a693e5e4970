import random
from dataclasses import replace
from statistics import fmean

import networkx as nx
import pytest
from scipy import stats

from causal_core.errors import InputError, Stopped
from causal_core.experiments.causal_pairs import causal_pairs
from causal_core.experiments.edge_edits import apply_edits
from causal_core.experiments.robustness.bands import mean_band, share_band
from causal_core.experiments.robustness.corruption import ERROR_KINDS, random_errors
from causal_core.experiments.robustness.error_curves import ErrorCurves, Trial
from causal_core.experiments.robustness.error_trials import many_errors
from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.recipe import Recipe
from causal_core.question import Question
from tests.experiments.brute_force import acyclic
from tests.support.graphs import G1, random_graph

CAGRES = Recipe(k=3, method="cagres")


def means(curves, measure, source="summary"):
    points = [p for p in curves.points if (p.measure, p.source) == (measure, source)]
    return {point.rate: point.band.estimate for point in points}


@pytest.mark.parametrize("seed", range(20))
def test_errors_are_as_many_as_asked_each_on_its_own_pair_and_leave_a_dag(seed):
    graph = random_graph(seed, 12, 0.35, bidirected=0.05)
    edits = random_errors(graph, 0.5, ERROR_KINDS, random.Random(seed))
    assert abs(len(edits) - graph.edge_count / 2) <= 0.5
    assert len({(frozenset(edit.edge), edit.bidirected) for edit in edits}) == len(edits)
    assert acyclic(apply_edits(graph, edits).edges)


def test_a_low_rate_on_a_small_graph_is_right_on_average():
    rng = random.Random(0)
    counts = [len(random_errors(G1, 0.05, ["missing"], rng)) for _ in range(2_000)]
    assert fmean(counts) == pytest.approx(0.25, abs=0.03)


def test_a_complete_graph_has_no_room_for_extra_edges():
    complete = random_graph(0, 5, 1.0)
    assert random_errors(complete, 1.0, ["extra"], random.Random(0)) == []


def test_causal_pairs_are_the_observed_ends_of_directed_paths():
    graph = random_graph(3, 12)
    expected = set(nx.transitive_closure(graph.to_networkx()).edges)
    assert set(causal_pairs(graph, most=1_000).sets) == expected
    sample = causal_pairs(graph, most=5, seed=1)
    assert (len(sample.sets), sample.total, sample.sampled) == (5, len(expected), True)
    assert set(sample.sets) < expected
    hidden = causal_pairs(G1.replace(latent=["A"]), most=100)
    assert (hidden.total, hidden.sets["B", "D"]) == (5, ("C",))


def test_bands_match_scipy():
    values = [0.2, 0.9, 0.4, 0.5, 0.7]
    band = mean_band(values)
    assert (band.low, band.high) == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval()
    )
    for wins in (0, 14, 20):
        band = share_band([1.0] * wins + [0.0] * (20 - wins))
        wilson = stats.binomtest(wins, 20).proportion_ci(method="wilson")
        assert (band.low, band.high) == pytest.approx(wilson)


def test_extra_edges_never_mislead_and_valid_sets_have_no_bias():
    curves = many_errors(random_graph(1, 9), CAGRES, kinds=["extra"], rates=[0.5], trials=4)
    for source in ("flawed graph", "summary"):
        assert means(curves, "valid", source) == {0.0: 1, 0.5: 1}
        assert means(curves, "bias", source) == {0.0: 0, 0.5: 0}
    assert curves.sentence.startswith("The summary did no better")


def test_validity_is_the_known_chance_that_a_confounder_goes_unnoticed():
    # One of three edges goes missing. The confounder is still adjusted for only if it is T -> Y.
    fork = Graph([("Z", "T"), ("Z", "Y"), ("T", "Y")])
    options = {
        "question": Question.of("T", "Y"),
        "kinds": ["missing"],
        "rates": [1 / 3],
        "trials": 150,
    }
    whole = Recipe(k=1, method="cagres")
    curves = many_errors(fork, whole, **options)
    assert means(curves, "valid", "flawed graph")[1 / 3] == pytest.approx(1 / 3, abs=0.1)
    # One cluster restores the edge: Z -> Y always, the other two the right way half the time.
    assert means(curves, "valid")[1 / 3] == pytest.approx(2 / 3, abs=0.1)
    assert (curves.verdict("valid"), curves.verdict("bias")) == ("better", "better")
    parents = many_errors(fork, whole, adjustment="parents", **options)
    assert means(parents, "valid", "flawed graph")[1 / 3] == pytest.approx(2 / 3, abs=0.1)


def test_ties_show_as_disagreement_between_reruns_and_not_as_instability():
    star = Graph([("hub", f"leaf {number}") for number in range(12)])
    curves = many_errors(star, Recipe(k=5, method="cagres"), rates=[0.02], trials=12)
    assert means(curves, "agreement")[0.0] < 0.5
    assert "not clearly more than" in curves.stability_sentence


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([(0.9, 0.5), (0.8, 0.5), (0.9, 0.6)], "did worse"),
        ([(0.5, 0.9), (0.5, 0.8), (0.6, 0.9)], "did better"),
        ([(0.5, 0.9), (0.8, 0.5), (0.6, 0.7)], "did not clearly do better"),
        ([(0.5, 0.5), (0.8, 0.7), (0.6, 0.6)], "did no better"),
    ],
)
def test_the_finding_claims_only_what_the_interval_supports(pairs, words):
    trials = [Trial(1, 1.0, pair, (0, 0), None, "") for pair in pairs]
    assert words in ErrorCurves({0.0: trials, 0.1: trials}, None, "CaGreS").sentence


def test_a_seed_repeats_a_run_and_another_does_not():
    graph = random_graph(2, 9)
    tables = [
        many_errors(graph, replace(CAGRES, seed=seed), trials=3).table() for seed in (1, 1, 2)
    ]
    assert tables[0] == tables[1] != tables[2]


def test_runs_that_miss_k_are_counted():
    recipe = Recipe(k=2, method="cagres", constraints=Constraints(alone=["A", "E"]))
    assert "In 6 of 6 runs" in many_errors(G1, recipe, rates=[0.2], trials=3).notes[-1]


def test_a_graph_with_only_hidden_causes_still_has_a_finding():
    graph = Graph(bidirected=[("a", "b"), ("c", "d")])
    assert "no effect to find" in many_errors(graph, CAGRES, trials=3).sentence


def test_progress_rises_and_can_stop_the_run():
    shares = []

    def watch(share, text):
        shares.append(share)
        if "Trial 3" in text:
            raise Stopped

    with pytest.raises(Stopped):
        many_errors(G1, CAGRES, trials=4, progress=watch)
    assert shares == sorted(shares)
    assert 0.5 <= shares[-1] < 0.6


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (Graph(nodes=["a", "b", "c"]), {}, "no edges"),
        (G1, {"rates": [20]}, "none above 1"),
        (G1, {"rates": [float("nan")]}, "error rate"),
        (G1, {"kinds": []}, "kinds of error"),
        (G1, {"trials": 1}, "from 3 to 1,000"),
        (G1, {"question": Question.of("D", "B")}, "No adjustment set"),
    ],
)
def test_bad_requests_are_refused(graph, options, words):
    with pytest.raises(InputError, match=words):
        many_errors(graph, CAGRES, **options)

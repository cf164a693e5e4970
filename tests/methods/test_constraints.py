import csv
import random

import numpy as np
import pytest

from causal_core.errors import UnknownVariableError
from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError, UnreachableKError
from causal_core.methods.feasibility.fewest_clusters import smallest_k
from causal_core.methods.suggest.threshold import suggest_threshold
from causal_core.methods.summarize import summarize
from causal_core.similarity.matrix import SimilarityMatrix
from tests.methods import plain
from tests.support.graphs import G1, random_graph, random_partition, shared

SCORES = SimilarityMatrix("ABCDE", np.full((5, 5), 0.7))


def flights(threshold):
    with shared("data/flights_similarity.csv").open() as file:
        header, *rows = csv.reader(file)
    upper = np.triu(np.array([row[1:] for row in rows], dtype=float), 1)
    scores = SimilarityMatrix(header[1:], upper + upper.T)
    return plain.shared_graph("flights"), Constraints(similarity=scores, threshold=threshold)


@pytest.mark.parametrize("method", ["best", "exact"])
@pytest.mark.parametrize(
    ("threshold", "k", "loss"), [(0.5, 7, 4), (0.5, 5, 13), (0.5, 4, 24), (0.8, 7, 6), (0.8, 5, 21)]
)
def test_flights_optima(method, threshold, k, loss):
    graph, rules = flights(threshold)
    assert summarize(graph, k, method=method, constraints=rules).added_edges == loss


def test_flights_cannot_have_four_clusters_at_the_strict_threshold():
    graph, rules = flights(0.8)
    with pytest.raises(UnreachableKError, match=r"impossible.*threshold to 0\.[5-7]") as caught:
        summarize(graph, 4, constraints=rules)
    assert caught.value.proven
    assert (len(caught.value.summary.clusters), caught.value.summary.added_edges) == (5, 21)
    assert smallest_k(graph, rules).k == 5


def test_stuck_cagres_points_to_best():
    # The free merge of B and C leaves a cluster that neither A nor D may join.
    graph = Graph([("B", "C")], nodes=list("ABCD"))
    rules = Constraints(apart=[["A", "C"], ["B", "D"], ["A", "D"]])
    with pytest.raises(UnreachableKError, match=r"got stuck.*exists.*“best”") as caught:
        summarize(graph, 2, method="cagres", constraints=rules)
    assert not caught.value.proven
    assert summarize(graph, 2, constraints=rules).clusters == (("A", "B"), ("C", "D"))


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (Constraints(threshold=0.5), "needs similarity"),
        (Constraints(similarity=SCORES, threshold=1.5), "from 0 to 1"),
        (Constraints(similarity=SCORES, threshold=float("nan")), "from 0 to 1"),
        (Constraints(similarity=SCORES, threshold="high"), "from 0 to 1"),
        (Constraints(similarity=np.eye(5)), "SimilarityMatrix"),
        (Constraints(alone="A"), "as a list"),
        (Constraints(together=["A", "B"]), "list of groups"),
        (Constraints(together=[["A", "B"]], apart=[["B", "A"]]), "kept apart"),
        (Constraints(together=[["A", "D"]], alone=["B"]), "takes in B, on a path"),
        (Constraints(together=[["B", "C"]], similarity=SCORES, threshold=0.8), "0.7, below"),
        ({"alone": ["A"]}, "Constraints object"),
    ],
)
def test_bad_constraints_are_explained(rules, words):
    with pytest.raises(ConstraintError, match=words):
        summarize(G1, 2, constraints=rules)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(UnknownVariableError, match="Did you mean “A”"):
        summarize(G1, 2, constraints=Constraints(alone=["a"]))


def test_keeping_together_takes_in_the_paths_between():
    rules = Constraints(together=[["A", "D"]])
    summary = summarize(G1, 1, constraints=rules)
    assert [merge.kind for merge in summary.merges] == ["required"] * 3 + ["chosen"]
    with pytest.raises(UnreachableKError, match="at most 2"):
        summarize(G1, 3, constraints=rules)


def test_two_groups_that_would_form_a_cycle_become_one():
    graph = Graph([("a", "x"), ("y", "b")], nodes=["z"])
    rules = Constraints(together=[["a", "b"], ["x", "y"]])
    assert sorted(map(len, summarize(graph, 2, constraints=rules).clusters)) == [1, 4]


def test_a_missing_score_meets_only_the_threshold_zero():
    partial = SimilarityMatrix("ABCD", np.ones((4, 4)))
    assert smallest_k(G1, Constraints(similarity=partial, threshold=0)).k == 1
    rules = Constraints(similarity=partial, threshold=0.01)
    found = smallest_k(G1, rules)
    assert (found.k, found.proven, found.allowed_pairs, found.all_pairs) == (2, True, 6, 10)
    with pytest.raises(UnreachableKError, match="no similarity score"):
        summarize(G1, 1, constraints=rules)


def test_a_sliders_rounding_does_not_block_an_equal_score():
    assert smallest_k(G1, Constraints(similarity=SCORES, threshold=0.1 * 7)).k == 1


def test_the_error_names_the_rule_to_relax():
    with pytest.raises(UnreachableKError, match="Raise k to 3, or stop keeping D alone"):
        summarize(G1, 2, constraints=Constraints(alone=["D"]))


@pytest.mark.parametrize("size", [40, 70])
def test_best_finds_a_planted_summary_where_greedy_is_stuck(size):
    graph = random_graph(size, size, density=2 / size)
    rng, planted = random.Random(0), random_partition(graph, 6, 0)
    owner = {name: number for number, cluster in enumerate(planted) for name in cluster}
    apart = [
        (one, other)
        for one in graph.nodes
        for other in graph.nodes
        if owner[one] < owner[other] and rng.random() < 0.3
    ]
    rules = Constraints(apart=apart)
    with pytest.raises(UnreachableKError):
        summarize(graph, 6, method="cagres", constraints=rules)
    summary = summarize(graph, 6, constraints=rules)
    assert len(summary.clusters) == 6 and plain.obeys(graph, rules, summary.clusters)


def test_an_unproven_failure_says_so_and_its_size_can_be_asked_for():
    graph = random_graph(1, 64, density=0.01)
    rules = Constraints(similarity=plain.random_scores(graph.nodes, 1), threshold=0.5)
    with pytest.raises(UnreachableKError, match="may exist") as caught:
        summarize(graph, 10, constraints=rules)
    found = len(caught.value.summary.clusters)
    assert not caught.value.proven and found <= smallest_k(graph, rules).k
    assert plain.obeys(graph, rules, summarize(graph, found, constraints=rules).clusters)


@pytest.mark.parametrize(("size", "k"), [(9, 1), (9, 4), (9, 9), (12, 6), (18, 8)])
def test_the_suggested_threshold_never_blocks_k(size, k):
    graph = random_graph(k, size, density=2 / size)
    scores = plain.random_scores(graph.nodes, k)
    suggestion = suggest_threshold(graph, k, Constraints(similarity=scores, threshold=1.0))
    rules = Constraints(similarity=scores, threshold=suggestion.threshold)
    assert len(suggestion.witness.clusters) == k
    assert plain.obeys(graph, rules, suggestion.witness.clusters)
    free = summarize(graph, k).added_edges
    assert summarize(graph, k, constraints=rules).added_edges <= 1.4 * free + 3


def test_the_suggested_threshold_on_flights_is_one_that_binds():
    graph, rules = flights(None)
    suggestion = suggest_threshold(graph, 7, rules)
    assert suggestion.threshold == 0.8
    assert "6 added edges, against 4" in suggestion.reason

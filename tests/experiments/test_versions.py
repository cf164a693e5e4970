import random

import pytest

from causal_core.errors import InputError
from causal_core.experiments.edge_edits import apply_edits
from causal_core.experiments.robustness.corruption import ERROR_KINDS, random_errors
from causal_core.experiments.robustness.versions import compare_versions
from causal_core.graph import Graph
from causal_core.summary import Summary
from tests.experiments import brute_force
from tests.support.graphs import G1

H1 = Summary(G1, [["A"], ["B", "C"], ["D"], ["E"]])


def statuses(versions):
    return {each.clusters: each.status for each in versions.disagreements}


@pytest.mark.parametrize("seed", range(30))
def test_the_differences_are_the_errors_that_were_made(seed):
    summary = brute_force.random_summary(seed)
    edits = random_errors(summary.graph, 0.3, ERROR_KINDS, random.Random(seed))
    second = apply_edits(summary.graph, edits)
    versions = compare_versions(summary, second)
    found = {frozenset(d.pair) for each in versions.disagreements for d in each.differences}
    assert found == {frozenset(edit.edge) for edit in edits}
    visible = any(each.visible for each in versions.disagreements)
    assert visible == (brute_force.outcome(summary, second) != "absorbed")


def test_each_kind_of_disagreement_gravest_first():
    second = Graph([("A", "B"), ("B", "C"), ("D", "B"), ("C", "D"), ("A", "E")])
    assert list(statuses(compare_versions(H1, second)).items()) == [
        ((1, 2), "opposite"),
        ((0, 3), "only second"),
        ((2, 3), "only first"),
        ((0, 1), "details"),
        ((1, 1), "inside"),
    ]


def test_other_spelling_is_matched_and_other_names_can_be():
    second = Graph([("a", "b "), ("a", "c"), ("b ", "_D"), ("c", "_D"), ("_D", "Result")])
    versions = compare_versions(H1, second)
    assert (versions.only_first, versions.only_second) == (("E",), ("Result",))
    assert (
        versions.sentence == "The two versions have the same edges among their 4 shared variables."
    )
    matched = compare_versions(H1, second, same={"E": "Result"})
    assert (matched.agreed, matched.only_first, matched.disagreements) == (5, (), ())


def test_a_mediator_that_only_one_version_has_is_pointed_out():
    second = G1.replace(edges=[*G1.edges[:-1], ("D", "M"), ("M", "E")])
    (disagreement,) = compare_versions(H1, second).disagreements
    assert disagreement.differences[0].note == "The second version joins them through M."


def test_cycles_and_undirected_edges_are_compared_and_noted():
    second = G1.replace(edges=[*G1.edges[:-1], ("B", "A"), ("C", "C")], undirected=[("E", "D")])
    versions = compare_versions(H1, second)
    assert statuses(versions) == {(0, 1): "opposite", (2, 3): "details"}
    assert [row[2:4] for row in versions.table("wxyz")[1:]] == [
        ("A → B", "B → A and A → B"),
        ("D → E", "D — E"),
    ]
    assert "cycle" in versions.notes[0]
    assert "without a direction" in versions.notes[1]


@pytest.mark.parametrize(
    ("same", "words"),
    [({}, "fewer than two"), ({"A": "x", "B": "x"}, "same one"), ({"A": "z"}, "no variable")],
)
def test_versions_that_cannot_be_matched_are_refused(same, words):
    with pytest.raises(InputError, match=words):
        compare_versions(H1, Graph([("x", "y")]), same=same)

import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from causal_core.errors import InputError, Stopped
from causal_core.experiments.edge_edits import EdgeEdit, apply_edits
from causal_core.experiments.robustness import scan as scanning
from causal_core.experiments.robustness.redshift import CASES, describe_start
from causal_core.experiments.robustness.scan import scan_edits
from causal_core.experiments.robustness.what_if import Reruns, rerun, summarize_afresh, try_edits
from causal_core.graph import Graph
from causal_core.methods import Recipe, agreement, moved_variables
from causal_core.methods.constraints import Constraints
from causal_core.summary import Summary, unfolded
from causal_core.workspace.examples import example_workspace
from tests.experiments import brute_force
from tests.support.graphs import G1, random_graph, random_partition

H1 = Summary(G1, [["A"], ["B", "C"], ["D"], ["E"]])


def classified(scan):
    found = {**scan.deletions, **scan.reversals}
    for name in scan.summary.graph.nodes:
        found |= dict(scan.additions(name)) | dict(scan.additions(name, bidirected=True))
    return found


@pytest.mark.parametrize("seed", range(30))
def test_scan_and_trying_agree_with_making_every_edit(seed):
    summary = brute_force.random_summary(seed)
    edits = dict(brute_force.single_edits(summary.graph))
    expected = {edit: brute_force.outcome(summary, graph) for edit, graph in edits.items()}
    scan = scan_edits(summary)
    assert classified(scan) == expected
    assert sum(scan.counts.values(), Counter()) == Counter(expected.values())
    assert {edit: try_edits(summary, [edit]).outcome for edit in edits} == expected


def test_a_large_table_counts_additions_in_place_of_listing_them(monkeypatch):
    scan = scan_edits(brute_force.random_summary(4))
    listed = scan.table()[1:]
    monkeypatch.setattr(scanning, "MAX_ROWS", 10)
    counted = scan.table()[1:]

    def totals(rows):
        return sum((Counter({(row[0], row[1], row[4]): row[5]}) for row in rows), Counter())

    assert len(counted) < len(listed) == len(classified(scan))
    assert totals(counted) == totals(listed)


def test_a_million_additions_are_counted_on_a_chain():
    names = [f"v{number}" for number in range(1_200)]
    chain = Graph(pairwise(names))
    additions = scan_edits(Summary(chain, [names[:600], names[600:]])).counts["additions"]
    assert +additions == {"absorbed": 1_199 * 1_198 // 2, "cyclic": 1_199 * 1_198 // 2}


def test_scan_can_be_stopped():
    def stop(share, text):
        raise Stopped

    with pytest.raises(Stopped):
        scan_edits(H1, progress=stop)


def test_one_variable_has_nothing_to_scan():
    assert "no edge" in scan_edits(unfolded(Graph(nodes=["A"]))).sentence


def test_redshift_absorbs_each_of_its_23_deletions():
    summary = Summary(example_workspace("redshift").graph, CASES[0].clusters)
    assert (summary.added_edges, len(summary.edges)) == (23, 7)
    deletions = [
        brute_force.outcome(summary, graph)
        for edit, graph in brute_force.single_edits(summary.graph)
        if edit.action == "delete"
    ]
    assert deletions == ["absorbed"] * 23 == list(scan_edits(summary).deletions.values())
    assert "23 of the graph's 23 edges" in describe_start(summary)
    assert try_edits(summary, CASES[0].edits).outcome == "absorbed"


def test_redshift_shows_three_of_five_extra_edges_in_two_of_nine():
    summary = Summary(example_workspace("redshift").graph, CASES[1].clusters)
    tried = try_edits(summary, CASES[1].edits)
    assert (len(tried.after.edges), len(tried.gained), tried.lost) == (9, 2, ())
    assert [edit.source for edit in tried.edits if not tried.shows(edit)] == ["Num Columns"] * 2
    assert "gains 2 edges and now has 9, which exposes 3 of the 5" in tried.sentence("abcde")


def test_edits_that_are_absorbed_alone_can_show_together():
    tried = try_edits(H1, [EdgeEdit("delete", "A", "B"), EdgeEdit("delete", "A", "C")])
    assert (tried.outcome, tried.lost) == ("visible", ((0, 1, False),))
    assert [row[1:] for row in tried.table()[1:]] == [("absorbed", "yes")] * 2


def test_cycles_are_named():
    names = ["a", "bc", "d", "e"]
    assert "a → bc → a" in try_edits(H1, [EdgeEdit("reverse", "A", "B")]).sentence(names)
    assert "B → D → E → B" in try_edits(H1, [EdgeEdit("add", "E", "B")]).sentence(names)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (EdgeEdit("add", "A", "B"), "already has"),
        (EdgeEdit("delete", "B", "A"), "no edge B → A"),
        (EdgeEdit("reverse", "A", "E"), "no edge A → E"),
        (EdgeEdit("add", "A", "A"), "two variables"),
        (EdgeEdit("add", "A", "Z"), "no variable named"),
    ],
)
def test_impossible_edits_are_refused(edit, words):
    with pytest.raises(InputError, match=words):
        apply_edits(G1, [edit])


@pytest.mark.parametrize("seed", range(10))
def test_agreement_is_the_adjusted_rand_index(seed):
    from sklearn.metrics import adjusted_rand_score

    graph, rng = random_graph(seed, 12), random.Random(seed)
    one, other = (Summary(graph, random_partition(graph, rng.randint(1, 12), n)) for n in (1, 2))
    labels = [[summary.cluster_of(name) for name in graph.nodes] for summary in (one, other)]
    assert agreement(one, other) == pytest.approx(adjusted_rand_score(*labels))
    assert agreement(one, one) == 1
    assert bool(moved_variables(one, other)) == (set(one.clusters) != set(other.clusters))


def test_tie_breaking_is_not_passed_off_as_a_change():
    star = Graph([("hub", f"leaf {number}") for number in range(9)], nodes=["x", "y"])
    recipe = Recipe(k=7, method="cagres", constraints=Constraints(alone=["x", "y"]))
    reruns = rerun(star, recipe)
    assert min(reruns.agreements) < 1
    edited = apply_edits(star, [EdgeEdit("add", "x", "y")])
    verdicts = {summarize_afresh(edited, replace(recipe, seed=s), reruns).verdict for s in range(6)}
    assert verdicts == {"same", "tie"}


def test_a_forced_change_is_told_from_one_within_the_reruns():
    recipe = Recipe(k=4, method="cagres")
    edited = apply_edits(G1, [EdgeEdit("add", "B", "E"), EdgeEdit("reverse", "C", "D")])
    steady = summarize_afresh(edited, recipe, Reruns(H1, (1.0,)))
    assert steady.verdict == "changed"
    assert "more than chance" in steady.sentence
    assert summarize_afresh(edited, recipe, Reruns(H1, (-1.0,))).verdict == "noise"


def test_an_edit_that_contradicts_the_rules_still_gives_a_summary():
    rules = Constraints(together=[["B", "C"]], alone=["D"])
    edited = apply_edits(G1, [EdgeEdit("reverse", "C", "D")])
    folded = Recipe(k=4, method="cagres", constraints=rules).fold(edited)
    assert "set aside" in folded.problem
    assert ("D",) in folded.summary.clusters

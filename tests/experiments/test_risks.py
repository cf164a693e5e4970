import random

import pytest

from causal_core.errors import InputError
from causal_core.experiments.edge_edits import EdgeEdit
from causal_core.experiments.robustness import risks as ranking
from causal_core.experiments.robustness.risks import rank_risks
from causal_core.graph import Graph
from causal_core.inference.identification import check_set
from causal_core.question import Question
from causal_core.summary import Summary, unfolded
from tests.experiments import brute_force
from tests.inference.oracles import random_joint_question, subsets

FORK = Graph([("Z", "T"), ("Z", "Y"), ("T", "Y"), ("W", "Y")])
ASKED = Question.of("T", "Y")


def random_question(seed):
    """A summary, two variables and a valid set that need not be minimal."""
    rng = random.Random(seed)
    while True:
        summary = brute_force.random_summary(rng.randrange(10**6), size=7)
        treatment, outcome, *rest = rng.sample(summary.graph.nodes, 7)
        graph = summary.graph.replace(selected=rest[:1] if seed % 4 == 0 else [])
        adjusted = [name for name in rest[1:] if rng.random() < 0.4]
        if brute_force.is_valid(graph, treatment, outcome, adjusted):
            return Summary(graph, summary.clusters), treatment, outcome, adjusted


@pytest.mark.parametrize("seed", range(80))
def test_risks_are_exactly_the_edits_that_invalidate_a_set(seed):
    summary, treatment, outcome, adjusted = random_question(seed)
    risks = rank_risks(
        summary, Question.of(treatment, outcome), adjusted=adjusted, hidden_causes=True
    )
    edits = dict(brute_force.single_edits(summary.graph))
    possible = {edit: graph for edit, graph in edits.items() if graph.is_dag}
    assert risks.possible == len(possible)
    for side, names in risks.sets.items():
        if names is not None:
            expected = {
                edit
                for edit, graph in possible.items()
                if not brute_force.is_valid(graph, treatment, outcome, names)
            }
            assert {risk.edit for risk in risks.ranked if side in risk.sides} == expected
            assert risks.harmful[side] == len(expected)
    order = [(-len(risk.sides), risk.steps) for risk in risks.ranked]
    assert order == sorted(order)


def test_risks_of_joint_and_direct_effects_equal_trying_every_edit():
    tried = 0
    for seed in range(200):
        graph, question, others = random_joint_question(seed)
        graph = graph.replace(edges=graph.edges[seed % 2 :: 1 + seed % 2])
        if valid := [names for names in subsets(others) if check_set(graph, question, names).valid]:
            names, tried = random.Random(seed).choice(valid), tried + 1
            risks = rank_risks(unfolded(graph), question, adjusted=names, hidden_causes=True)
            assert {risk.edit for risk in risks.ranked} == {
                edit
                for edit, edited in brute_force.single_edits(graph)
                if edited.is_dag and not check_set(edited, question, names).valid
            }, seed
    assert tried > 100


def test_a_summary_guards_against_the_mistake_that_it_absorbs():
    risks = rank_risks(Summary(FORK, [["Z", "W"], ["T"], ["Y"]]), ASKED)
    assert risks.sets == {"original": ("Z",), "summary": ("Z", "W")}
    by_edit = {risk.edit: risk for risk in risks.ranked}
    missed = by_edit[EdgeEdit("add", "W", "T")]
    assert (missed.sides, missed.steps) == (("original",), 2)
    assert missed.claim == "W has no direct effect on T"
    assert by_edit[EdgeEdit("add", "T", "W")].sides == ("summary",)
    assert risks.ranked[0].sides == ("original", "summary")
    assert not any(risk.edit.bidirected for risk in risks.ranked)


def test_only_the_list_is_capped_and_not_the_counts(monkeypatch):
    whole = rank_risks(unfolded(FORK), ASKED, hidden_causes=True)
    monkeypatch.setattr(ranking, "MAX_LISTED", 2)
    capped = rank_risks(unfolded(FORK), ASKED, hidden_causes=True)
    assert capped.ranked == whole.ranked[:2]
    assert (capped.total, capped.harmful) == (len(whole.ranked), whole.harmful)
    assert "would invalidate the adjustment set for the effect of T on Y." in whole.sentence


def test_the_set_holds_the_variables_marked_as_adjusted():
    for marked, used in ((("Z", "W"), ("Z", "W")), (("W",), ("Z", "W")), (("Y",), ("Z",))):
        assert rank_risks(unfolded(FORK.replace(adjusted=marked)), ASKED).sets["original"] == used


def test_missing_sets_are_said_plainly():
    confounded = FORK.replace(latent=["Z"])
    assert "even if the graph is right" in rank_risks(unfolded(confounded), ASKED).sentence
    blurred = Summary(FORK.replace(latent=["W"]), [["Z", "W"], ["T"], ["Y"]])
    assert "summary offers no valid set" in rank_risks(blurred, ASKED).sentence


def test_a_set_that_is_already_invalid_is_refused():
    with pytest.raises(InputError, match="T ← Z → Y"):
        rank_risks(unfolded(FORK), ASKED, adjusted=["W"])

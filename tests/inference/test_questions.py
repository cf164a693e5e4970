"""Several treatments or outcomes, direct effects, smallest sets and the order inside a cluster."""

import json
import random
from dataclasses import replace
from itertools import combinations, permutations, product

import numpy as np
import pytest

import causal_core as cc
from causal_core.graph import Graph
from causal_core.inference.identification import (
    check_set,
    identify,
    masked,
    minimal_sets,
    order_note,
    path_colours,
    smallest_adjustment_set,
)
from causal_core.inference.identification.optimal import optimal_set
from causal_core.question import Question
from causal_core.summary import Summary
from tests.inference.oracles import Linear, random_joint_question, random_summary, subsets
from tests.support.graphs import ROOT, random_graph


def test_a_set_is_accepted_exactly_when_regression_gives_the_known_effect():
    verdicts = set()
    for seed in range(300):
        graph, question, others = random_joint_question(seed)
        model, valid = Linear(graph, seed), []
        for chosen in subsets(others):
            right = np.allclose(model.regression(question, chosen), model.effect(question))
            check = check_set(graph, question, chosen)
            verdicts.add((question.direct, check.reason))
            assert right or not check.valid, seed
            if right:
                valid.append(set(chosen))
            # A consequence that the set cuts off from its cause is harmless in a linear model.
            assert check.valid or not right or check.reason == "descendant", seed
        minimal = [a for a in valid if not any(b < a for b in valid)]
        listed = minimal_sets(graph, question).sets
        assert sorted(map(sorted, listed)) == sorted(map(sorted, minimal)), seed
    assert {(True, "descendant"), (True, "open path"), (False, "mediator")} <= verdicts


def test_joint_and_direct_sets_equal_dagittys():
    cases = json.loads((ROOT / "tests/inference/dagitty_answers.json").read_text())["cases"]
    for case in cases:
        graph = cc.parse_graph(case["graph"])
        ends = {"treatments": graph.exposure, "outcomes": graph.outcome}
        sets = cc.adjustment_sets(graph, **ends, direct=case["direct"]).sets
        assert sorted(",".join(sorted(names)) for names in sets) == case["sets"], case
    assert {case["direct"] for case in cases} == {True, False}


def test_the_smallest_set_is_as_small_as_any_listed_and_leads_the_list():
    choices = 0
    for seed in range(400):
        rng = random.Random(seed)
        graph = random_graph(seed, 24, 0.14, 0.01 * (seed % 2))
        marks = dict(zip(("latent", "adjusted"), ([n] for n in graph.order[:12:5]), strict=False))
        graph = graph.replace(**marks, selected=graph.order[3:4] if seed % 5 == 0 else ())
        first, *rest = sorted(rng.sample(graph.order[14:], 3), key=graph.order.index)
        question = Question((first,), tuple(rest[seed % 2 :]), direct=seed % 3 == 0)
        asked = masked(graph, question)
        smallest = smallest_adjustment_set(graph, question)
        sets = minimal_sets(graph, question, most=10_000).sets
        sets = sets or minimal_sets(graph, question, including=(), most=10_000).sets
        assert smallest == (sets[0] if sets else None), seed
        assert smallest is None or asked.accepts(graph.bits.mask(smallest))
        choices += len(set(map(len, sets))) > 1
    assert choices > 100


def test_a_capped_list_still_starts_with_the_smallest_set():
    chains = [[("Root", f"a{i}"), (f"a{i}", f"b{i}"), (f"b{i}", "T")] for i in range(12)]
    graph = Graph([("T", "Y"), ("Root", "Y"), *(edge for chain in chains for edge in chain)])
    listed = cc.adjustment_sets(graph, "T", "Y", most=3)
    assert (listed.sets[0], listed.capped) == (("Root",), True)


def test_the_most_precise_set_has_the_lowest_variance():
    guaranteed = 0
    for seed in range(400):
        graph, question, others = random_joint_question(seed)
        best = optimal_set(graph, question)
        assert best is None or check_set(graph, question, best.variables).valid
        if best and best.guaranteed:
            guaranteed += 1
            model = Linear(graph, seed)
            lowest = model.variance(question, best.variables)
            for chosen in subsets(others):
                if check_set(graph, question, chosen).valid:
                    assert (lowest <= model.variance(question, chosen) + 1e-9).all(), seed
    assert guaranteed > 30


def compatible_dags(summary):
    """The fullest DAG for each order inside the clusters."""
    full = summary.canonical()
    between = [e for e in full.edges if summary.cluster_of(e[0]) != summary.cluster_of(e[1])]
    for orders in product(*map(permutations, summary.clusters)):
        inside = [pair for order in orders for pair in combinations(order, 2)]
        yield full.replace(edges=between + inside)


def test_the_order_is_mentioned_exactly_when_another_order_breaks_the_set():
    seen = set()
    for seed in range(400):
        graph, question, _ = random_joint_question(seed)
        summary = random_summary(graph, seed)
        if max(map(len, summary.clusters)) > 4:
            continue
        dags, note = list(compatible_dags(summary)), order_note(summary, question)
        found = identify(summary, question)
        if not note:
            assert {identify(dag, question).route for dag in dags} == {found.route}, seed
        for names in minimal_sets(summary, question).sets:
            assert check_set(graph, question, names).valid
            assert all(check_set(dag, question, names).valid for dag in dags) == (not note), seed
            assert note in check_set(summary, question, names).sentence
            seen.add((question.direct, bool(note)))
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("edges", "cluster", "words"),
    [
        ("Z -> T -> Y \n Z -> Y", "TZ", "Adjusting for Z gives the effect. This answer rests"),
        ("T -> Z -> Y \n T -> Y", "TZ", "T comes before Z"),
        ("Y -> T \n Z -> Y", "TY", "the summary alone cannot say so"),
    ],
)
def test_a_shared_cluster_is_named_in_the_answer(edges, cluster, words):
    graph = cc.parse_graph(edges)
    summary = Summary(graph, [list(cluster), [n for n in graph.nodes if n not in cluster]])
    assert words in cc.identify_effect(summary, "T", "Y").sentence
    assert "order inside the cluster of T" in cc.adjustment_sets(summary, "T", "Y").order_note
    assert "order" not in cc.identify_effect(graph, "T", "Y").sentence


def test_a_rule_that_cuts_a_cluster_in_two_warns_of_the_order():
    summary = Summary(cc.parse_graph("T -> Z -> Y"), [["T", "Z"], ["Y"]])
    part, whole = (cc.check_rule(summary, 2, outcome=["Y"], changed=z) for z in (["T"], ["T", "Z"]))
    assert (part.applies, whole.applies, whole.order_note) == (True, True, "")
    assert "T comes before Z" in part.order_note


def test_treatments_that_follow_one_another_need_more_than_one_set():
    graph = cc.parse_graph("A -> L -> B -> Y \n L -> Y")
    joint = {"treatments": ["A", "B"], "outcomes": ["Y"]}
    assert cc.adjustment_sets(graph, **joint).sets == ()
    assert cc.identify_effect(graph, **joint).route == "do-calculus"
    tied = graph.replace(bidirected=[("B", "Y")])
    assert cc.identify_effect(tied, **joint).route == "not identifiable"


def test_a_direct_effect_needs_the_mediator_and_its_confounder():
    graph = cc.parse_graph("T -> M -> Y \n T -> Y \n W -> M \n W -> Y")
    assert cc.adjustment_sets(graph, "T", "Y", direct=True).sets == (("M", "W"),)
    assert "indirect path T → M → Y" in cc.check_adjustment(graph, "T", "Y", direct=True).sentence
    assert cc.identify_effect(graph, "T", "Y", direct=True, unobserved=["W"]).route == "undecided"
    assert cc.identify_effect(graph, "W", "T", direct=True).route == "no effect"


def test_no_edge_is_coloured_as_biasing_once_a_set_is_valid():
    coloured = 0
    for seed in range(200):
        graph, question, _ = random_joint_question(seed)
        question = replace(question, outcomes=question.outcomes[:1])
        if (names := smallest_adjustment_set(graph, question)) is not None:
            before, after = (path_colours(graph, question, adjusted=z) for z in ((), names))
            assert not after.biasing + after.biasing_bidirected, seed
            assert bool(before.biasing + before.biasing_bidirected) == bool(names), seed
            coloured += bool(names)
    assert coloured > 30


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"treatment": "A", "treatments": ["B"], "outcome": "C"}, "not both"),
        ({"treatments": "A", "outcome": "C"}, "not one text"),
        ({"treatment": ["A", "B"], "outcome": "C"}, "treatments="),
        ({"treatments": ["A"]}, "at least one outcome"),
        ({"treatments": ["A", "B"], "outcomes": ["B"]}, "both treatment and outcome"),
    ],
)
def test_a_badly_put_question_is_refused(arguments, words):
    with pytest.raises(cc.InputError, match=words):
        cc.adjustment_sets(cc.parse_graph("A -> B -> C"), **arguments)

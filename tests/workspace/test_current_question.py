from dataclasses import replace

import pytest

import causal_core as cc
from causal_core.question import Question
from causal_core.workspace import Workspace, read_workspace, write_workspace
from causal_core.workspace.current_question import (
    adjustment_of,
    question_of,
    stated_question,
    with_adjustment,
    with_question,
    with_unmeasured,
)
from causal_core.workspace.renaming import swap_names

GRAPH = cc.parse_graph("A -> T -> M -> Y \n A -> B -> Y")
MARKED = Workspace(graph=GRAPH.replace(exposure=["T"], outcome=["Y"]))
CHOSEN = with_question(MARKED, Question(("B",), ("Y",)))


def edited(workspace, **changes):
    return replace(workspace, graph=workspace.graph.replace(**changes))


def without(workspace, name):
    graph = workspace.graph
    return replace(workspace, graph=graph.subgraph([n for n in graph.nodes if n != name]))


def test_a_guess_is_not_a_stated_question():
    plain = Workspace(graph=GRAPH)
    assert stated_question(plain) is None
    assert question_of(plain).outcomes == ("Y",)
    assert adjustment_of(plain)
    assert stated_question(with_unmeasured(plain, ["A"])) is None
    assert question_of(edited(plain, exposure=["M"])) == Question(("M",), ("Y",))
    assert stated_question(with_question(plain, question_of(plain))) == question_of(plain)


def test_all_marked_roles_are_asked_about():
    several = edited(MARKED, exposure=["T", "B"])
    assert stated_question(several) == Question(("T", "B"), ("Y",))


@pytest.mark.parametrize(
    ("roles", "treatments", "outcomes"),
    [
        ({}, ("B",), ("Y",)),
        ({"exposure": ["M"]}, ("M",), ("Y",)),
        ({"exposure": []}, ("B",), ("Y",)),
        ({"outcome": ["M"]}, ("B",), ("M",)),
        ({"outcome": ["B"]}, ("T",), ("B",)),
    ],
)
def test_a_later_change_of_roles_wins(roles, treatments, outcomes):
    assert stated_question(edited(CHOSEN, **roles)) == Question(treatments, outcomes)


def test_deleted_variables_drop_out():
    assert question_of(without(CHOSEN, "B")) == Question(("T",), ("Y",))
    assert question_of(without(CHOSEN, "T")) == Question(("B",), ("Y",))
    assert stated_question(without(CHOSEN, "Y")) is None
    assert question_of(without(with_unmeasured(CHOSEN, ["A"]), "A")).unmeasured == ()


@pytest.mark.parametrize("roles", [{"exposure": ["A", "B"]}, {"outcome": ["A", "B"]}])
def test_a_guess_needs_no_free_variable(roles):
    workspace = Workspace(graph=cc.parse_graph("A -> B").replace(**roles))
    assert question_of(workspace) == Question(("A",), ("B",))


def test_the_own_set_holds_while_it_is_valid_for_its_question():
    own = with_adjustment(MARKED, ["B"])
    assert (adjustment_of(MARKED), adjustment_of(own)) == (("A",), ("B",))
    assert adjustment_of(read_workspace(write_workspace(own))) == ("B",)
    assert adjustment_of(swap_names(own, "B", "C")) == ("C",)
    assert adjustment_of(with_unmeasured(own, ["B"])) == ("A",)
    assert adjustment_of(edited(own, edges=[*GRAPH.edges, ("A", "Y")])) == ("A",)
    assert adjustment_of(edited(own, exposure=["M"])) == ("T",)


def test_a_summary_uses_the_same_set_where_it_can():
    own = with_adjustment(MARKED, ["B"])
    fine = cc.Summary(own.graph, [["A"], ["B"], ["T"], ["M", "Y"]])
    coarse = cc.Summary(own.graph, [["A", "B"], ["T"], ["M", "Y"]])
    assert (adjustment_of(own, fine), adjustment_of(own, coarse)) == (("B",), ("A", "B"))

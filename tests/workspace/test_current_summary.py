"""What the settings ask for: aims, roles, and a k that gives way."""

from dataclasses import replace

import pytest

from causal_core.graph import Graph
from causal_core.inference.identification import check_set, smallest_adjustment_set
from causal_core.question import Question
from causal_core.similarity import SimilarityMatrix
from causal_core.workspace.current_question import adjustment_of, stated_question, with_question
from causal_core.workspace.current_summary import fold, names_of, parts_of, with_settings
from causal_core.workspace.document import Settings, SimilaritySetup, Workspace
from causal_core.workspace.examples import example_workspace
from tests.support.graphs import G1

APPROACHES = [{"aim": "meaning"}, {"aim": "question"}, {"aim": "edges"}, {"method": "cagres"}]
EXPOSURES = tuple(f"x{number}" for number in range(6))
SEVERAL = Graph(
    [edge for x in EXPOSURES for edge in (("z", x), (x, "m"))] + [("m", "y"), ("z", "y")],
    exposure=EXPOSURES,
    outcome=["y"],
)


@pytest.mark.parametrize("approach", APPROACHES)
def test_several_exposures_share_only_with_each_other_and_the_one_asked_about_is_alone(approach):
    joint = Workspace(graph=SEVERAL, settings=Settings(**approach))
    single = with_question(joint, Question(("x2",), ("y",)))
    for workspace in (joint, single):
        folded = fold(workspace)
        assert not folded.problem
        assert len(folded.summary.clusters) <= 6
        for cluster in folded.summary.clusters:
            assert set(cluster) <= set(EXPOSURES) or set(cluster).isdisjoint(EXPOSURES)
    assert ("x2",) in folded.summary.clusters


def test_version_1_rules_keep_every_exposure_alone():
    released = Workspace(graph=SEVERAL, settings=Settings(aim="edges", roles_share=False))
    assert {(name,) for name in EXPOSURES} < set(fold(released).summary.clusters)


@pytest.mark.parametrize("approach", APPROACHES)
def test_only_a_k_that_the_user_chose_can_be_a_problem(approach):
    graph = G1.replace(exposure=["B"], outcome=["D"])
    workspace = Workspace(graph=graph, settings=Settings(**approach))
    default = fold(workspace)
    assert len(default.summary.clusters) > 3 and not default.problem
    assert fold(with_settings(workspace, k=3)).problem


@pytest.mark.parametrize("approach", APPROACHES)
def test_k_gives_way_to_the_threshold_and_says_so(approach):
    scores = [[float(a == b or {a, b} == {"B", "C"}) for a in G1.nodes] for b in G1.nodes]
    setup = SimilaritySetup(source="file", filled=SimilarityMatrix(G1.nodes, scores))
    settings = Settings(k=2, threshold=0.5, **approach)
    graph = G1.replace(exposure=["A"], outcome=["E"])
    folded = fold(Workspace(graph=graph, settings=settings, similarity=setup))
    assert folded.summary.clusters == (("A",), ("B", "C"), ("D",), ("E",))
    assert "k gave way from 2 to 4" in folded.problem


def test_a_question_without_a_set_falls_back_on_meaning_at_a_k_that_can_be_reached():
    graph = G1.replace(exposure=["B"], outcome=["D"], bidirected=[("B", "D")])
    folded = fold(Workspace(graph=graph, settings=Settings(aim="question")))
    assert folded.summary.aim == "meaning"
    assert folded.problem.endswith("by Meaning instead.")


@pytest.mark.parametrize("key", ["heart", "farm", "redshift"])
def test_an_example_opens_on_its_groups_with_an_answer(key):
    workspace = example_workspace(key)
    folded, graph = fold(workspace), workspace.graph
    named = dict(zip(names_of(workspace, folded.summary), folded.summary.clusters, strict=True))
    assert {title: set(named[title]) for title in graph.groups} == {
        title: set(members) for title, members in graph.groups.items()
    }
    found = smallest_adjustment_set(folded.summary, stated_question(workspace))
    assert found is not None and not folded.problem
    if key == "farm":
        assert len(found) == len(adjustment_of(workspace)) == 4


def test_my_question_labels_the_clusters_that_hold_the_set():
    workspace = with_settings(example_workspace("heart"), aim="question")
    summary = fold(workspace).summary
    parts = parts_of(workspace, summary)
    held = {n for cluster in summary.clusters if parts[cluster[0]] == "Adjust for" for n in cluster}
    assert held == set(adjustment_of(workspace))
    assert check_set(summary, stated_question(workspace), held).valid
    assert parts_of(replace(workspace, settings=Settings()), summary) == {}

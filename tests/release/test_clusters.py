"""Version 1 workspaces do not store their clusters, so the methods must repeat those of 8ad1e67."""

import pytest

import causal_core as cc
from causal_core.inference.identification import smallest_adjustment_set
from causal_core.review.levels import Level
from causal_core.review.verdicts import standing
from causal_core.workspace.current_summary import basis_of, fold
from causal_core.workspace.file_format import read_workspace
from tests.release import surface
from tests.support.graphs import random_graph

STORED = surface.stored("clusters_1.json")


@pytest.mark.parametrize("case", STORED["graphs"], ids=lambda case: case["name"])
def test_the_same_arguments_give_the_same_clusters(case):
    graph = cc.Graph(**case["graph"])
    for run in case["runs"]:
        assert surface.clusters(graph, run["arguments"]) == run["clusters"], run["arguments"]


@pytest.mark.parametrize(("file", "clusters"), STORED["workspaces"].items())
def test_a_version_1_workspace_keeps_its_clusters_verdicts_and_findings(file, clusters):
    workspace = read_workspace((surface.FOLDER / file).read_bytes())
    summary = fold(workspace).summary
    assert [list(cluster) for cluster in summary.clusters] == clusters
    assert {finding.basis for finding in workspace.findings} == {basis_of(summary)}
    state = standing(Level(workspace, summary))
    assert state.out_of_date == []
    assert sum(len(verdicts) for _, verdicts in state.judged) == len(workspace.verdicts) > 3


@pytest.mark.parametrize(
    ("seed", "first"), [(186, ("v0", "v8")), (407, ("v2", "v13", "v15")), (1488, ("v4", "v6"))]
)
def test_of_equally_small_sets_the_same_one_comes_first(seed, first):
    # An estimate adjusts for it by default, so another set would change the number.
    graph = random_graph(seed, 16, 0.2)
    ends = graph.order[11], graph.order[15]
    assert cc.adjustment_sets(graph, *ends).sets[0] == first
    assert smallest_adjustment_set(graph, cc.Question.of(*ends)) == first

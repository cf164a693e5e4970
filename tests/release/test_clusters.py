"""Version 1 workspaces do not store their clusters, so the methods must repeat those of 8ad1e67."""

import pytest

import causal_core as cc
from causal_core.review.levels import Level
from causal_core.review.verdicts import standing
from causal_core.workspace.current_summary import basis_of, fold
from causal_core.workspace.file_format import read_workspace
from tests.release import surface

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

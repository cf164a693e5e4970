"""A colour stays with its cluster, and no two clusters share one while there are enough."""

import pytest

import causal_core as cc
from causal_core.drawing import PALETTE, cluster_colours, graph_scene
from causal_core.summary import Summary
from tests.support.graphs import random_graph

CHAIN = cc.parse_graph(" -> ".join("abcdefgh"))


def colours(graph, clusters):
    summary = Summary(graph, [tuple(cluster) for cluster in clusters.split()])
    return dict(zip(map("".join, summary.clusters), cluster_colours(summary), strict=True))


def test_splitting_one_cluster_leaves_the_others_their_colours():
    before, after = colours(CHAIN, "abcd ef gh"), colours(CHAIN, "ab cd ef gh")
    assert (after["ef"], after["gh"]) == (before["ef"], before["gh"])
    assert before["abcd"] in (after["ab"], after["cd"])


def test_the_larger_part_of_a_group_has_the_groups_colour():
    graph = CHAIN.replace(groups={"Late": [*"gh"], "Early": [*"abcde"]})
    drawn = {node.id: node.colour for node in graph_scene(graph, groups=True).nodes}
    found = colours(graph, "ab cde f gh")
    assert (found["cde"], found["gh"], found["f"]) == (drawn["c"], drawn["g"], "")
    assert found["ab"] not in drawn.values()


@pytest.mark.parametrize("k", [5, 12, 20])
def test_colours_repeat_only_when_all_are_in_use(k):
    summary = cc.summarize(random_graph(k, 60), k, method="cagres")
    used = [colour for colour in cluster_colours(summary) if colour]
    assert len(set(used)) == min(len(used), len(PALETTE)) > 2

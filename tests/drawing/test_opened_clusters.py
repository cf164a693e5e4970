from collections import Counter

import pytest

from causal_core import summarize
from causal_core.drawing import lay_out, summary_scene, way_to, with_opened
from causal_core.drawing.cluster_parts import MAX_MEMBERS_SHOWN, MAX_PARTS, contents
from causal_core.summary import Summary
from causal_core.ui.inspect.finding import added_around
from tests.drawing.checks import assert_boxes_are_apart, assert_links_are_clear
from tests.support.graphs import random_graph


def first_names(clusters):
    return [f"{cluster[0]} and more" if cluster[1:] else cluster[0] for cluster in clusters]


def scene_of(summary):
    return summary_scene(summary, first_names(summary.clusters))


def folded(seed):
    return summarize(random_graph(seed, size=20, density=0.13, bidirected=0.02), 6, method="cagres")


def assert_arrows_are_the_real_edges(scene, graph):
    box = {name: node.id for node in scene.nodes if not node.open for name in node.holds}
    assert sorted(box) == sorted(graph.nodes)
    expected = Counter((box[a], box[b], "directed") for a, b in graph.edges)
    expected += Counter((*sorted([box[a], box[b]]), "bidirected") for a, b in graph.bidirected)
    assert {link.key: link.count or 1 for link in scene.links} == {
        key: number for key, number in expected.items() if key[0] != key[1]
    }


@pytest.mark.parametrize("seed", range(4))
def test_opened_clusters_show_which_members_each_arrow_touches(seed):
    summary = folded(seed)
    clusters = sorted((c for c in summary.clusters if c[1:]), key=len, reverse=True)
    for opened in (clusters[:1], clusters[1:3], clusters):
        for closed in (scene_of(summary), scene_of(summary).briefly()):
            scene = with_opened(closed, opened, first_names)
            assert {node.members for node in scene.nodes if node.open} == set(opened)
            assert_arrows_are_the_real_edges(scene, summary.graph)
            assert_boxes_are_apart(scene, lay_out(scene))
            assert_links_are_clear(scene, lay_out(scene))


def test_the_other_clusters_keep_their_order():
    summary = folded(1)
    closed = scene_of(summary)
    scene = with_opened(closed, [max(summary.clusters, key=len)], first_names)
    before, after = lay_out(closed).places, lay_out(scene).places
    rest = [node.id for node in scene.nodes if not node.open and not node.within]
    assert len(rest) == 5
    for axis in (0, 1):
        assert sorted(rest, key=lambda id: before[id][axis]) == sorted(
            rest, key=lambda id: after[id][axis]
        )


def test_marks_pass_into_an_opened_cluster():
    summary = folded(2)
    closed = scene_of(summary)
    arrow = max(closed.links, key=lambda link: link.count)
    ends = [summary.clusters[summary.cluster_of(end)] for end in arrow.key[:2]]
    large = max(ends, key=len)
    stranger = next(c[0] for c in summary.clusters if c not in ends)
    links = {arrow.key: "bad", (large[0], stranger, "undirected"): "absent"}
    scene = with_opened(closed.marked(links=links, members={large[1]: "good"}), ends, first_names)
    real = summary.edges_between(*map(summary.clusters.index, ends))
    assert {link.key[:2] for link in scene.links if link.tone == "bad"} == set(real)
    assert [node.id for node in scene.nodes if node.tone == "good"] == [large[1]]
    (frame,) = (node.id for node in scene.nodes if node.open and node.members == large)
    assert set(scene.links[-1].key[:2]) == {frame, stranger}
    assert_links_are_clear(scene, lay_out(scene))


def test_a_cluster_of_200_opens_into_parts_and_so_on_down_to_a_variable():
    graph = random_graph(3, size=210, density=0.012)
    summary = Summary(graph, [graph.order[:10], graph.order[10:]])
    parts = contents(graph, summary.clusters[1])
    assert len(parts) == MAX_PARTS and max(map(len, parts)) < 45
    # This refuses parts that overlap, leave a variable out or form a cycle.
    Summary(graph, [graph.order[:10], *parts])
    way = way_to(summary, graph.order[100])
    assert len(way) <= 3 and len(way[-1]) <= MAX_MEMBERS_SHOWN
    scene = with_opened(scene_of(summary), way, first_names)
    assert len(scene.nodes) < 40 and (graph.order[100],) in [node.holds for node in scene.nodes]
    assert_arrows_are_the_real_edges(scene, graph)
    assert_boxes_are_apart(scene, lay_out(scene))


@pytest.mark.parametrize("seed", range(6))
def test_added_edges_around_a_cluster_are_those_of_the_canonical_dag(seed):
    summary = folded(seed)
    graph, canonical = summary.graph, summary.canonical()
    added = [*set(canonical.edges) - set(graph.edges)]
    added += set(map(frozenset, canonical.bidirected)) - set(map(frozenset, graph.bidirected))
    expected = [sum(not set(edge).isdisjoint(c) for edge in added) for c in summary.clusters]
    assert added_around(summary) == expected


def test_members_stand_alike_on_a_small_screen_and_in_a_file():
    summary = folded(3)
    cluster = max(summary.clusters, key=len)
    seen = []
    for closed in (scene_of(summary), scene_of(summary).briefly()):
        places = lay_out(with_opened(closed, [cluster], first_names)).places
        seen.append([complex(*places[name]) - complex(*places[cluster[0]]) for name in cluster])
    assert seen[0] == pytest.approx(seen[1], abs=0.3)

import io
import math
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from PIL import Image

from causal_core.drawing import graphviz
from causal_core.drawing.export import NoPictureError, export_scene
from causal_core.drawing.labels import label_of
from causal_core.drawing.layout import lay_out
from causal_core.drawing.merge_steps import tell
from causal_core.drawing.placement import saved_places
from causal_core.drawing.scene import Node, canonical_scene, graph_scene, summary_scene
from causal_core.graph import Graph
from causal_core.methods.greedy.cagres import with_merges
from causal_core.methods.summarize import summarize
from tests.drawing.checks import assert_boxes_are_apart, assert_links_are_clear
from tests.support.graphs import AWKWARD_NAMES, G1, lettered, random_graph

AWKWARD = graph_scene(Graph(pairwise([*AWKWARD_NAMES, "</script><a href=x>"])))


@pytest.mark.parametrize("pinned", [False, True])
def test_edges_join_their_own_boxes_and_pass_no_other(pinned):
    graph = random_graph(1, size=16, density=0.2, bidirected=0.03)
    backwards = [(target, source) for source, target in graph.edges[::6]]
    grid = {name: (130.0 * (n % 4), 90.0 * (n // 4) - 40) for n, name in enumerate(graph.nodes)}
    edges = [*graph.edges[::-1][:-1], *backwards]
    scene = graph_scene(graph.replace(edges=edges, positions=grid if pinned else {}))
    layout = lay_out(scene)
    assert (layout.places == grid) == pinned
    assert_links_are_clear(scene, layout)


def test_a_layout_that_runs_out_of_time_is_given_up(monkeypatch):
    monkeypatch.setattr(graphviz, "MAX_SECONDS", 0.001)
    with pytest.raises(NoPictureError):
        export_scene(graph_scene(random_graph(77, size=7)), "svg")


def test_large_clusters_and_long_names_get_modest_boxes():
    long_name = "Systolic blood pressure at the second follow-up visit (mmHg)"
    label = label_of(Node("x", long_name))
    assert "".join(label.title) == long_name and label.width < 220
    for size, ending in ((20, "more"), (40, "40 variables")):
        crowd = label_of(Node("x", "Crowd", members=tuple(f"member {n}" for n in range(size))))
        assert crowd.details[-1].endswith(ending) and crowd.height < 70 and crowd.width < 240


def test_positions_in_tiny_units_are_stretched_apart_and_pixels_are_kept():
    tiny = G1.replace(positions={name: (n % 2 / 10, n / 10) for n, name in enumerate(G1.nodes)})
    places = saved_places(tiny, graph_scene(tiny))
    assert min(math.dist(*pair) for pair in combinations(places.values(), 2)) > 50
    pixels = G1.replace(positions=places)
    assert saved_places(pixels, graph_scene(pixels)) == places
    assert saved_places(G1, graph_scene(G1)) is None


def test_a_cluster_has_one_colour_in_every_picture():
    summary = summarize(random_graph(5, size=20), 5, method="cagres")
    clusters = summary_scene(summary, list("vwxyz")).nodes
    for scene in (graph_scene(summary.graph, summary=summary), canonical_scene(summary)):
        assert all(n.colour == clusters[summary.cluster_of(n.id)].colour for n in scene.nodes)
    last_seen = {step.node.id: step.node.colour for step in tell(summary, ", ".join)}
    assert all(last_seen.get(node.id, "") == node.colour for node in clusters)


def test_a_merge_is_told_with_its_consequence():
    (step,) = tell(with_merges(lettered(G1, "A B C DE")), ", ".join)
    assert step.sentence == "D and E merge, adding 2 edges: E now also counts as caused by B and C."


def test_figures_are_real_files_with_names_as_text():
    texts = {
        element.text for element in ElementTree.fromstring(export_scene(AWKWARD, "svg")).iter()
    }
    assert {"<b>x</b>", "=1+1", "血圧", "a -> b"} <= texts
    assert min(Image.open(io.BytesIO(export_scene(AWKWARD, "png"))).size) > 150
    assert export_scene(AWKWARD, "pdf").startswith(b"%PDF")


def test_one_close_pair_does_not_push_a_files_picture_off_the_screen():
    given = {f"v{n}": (n % 4 / 3, n // 4 / 3) for n in range(16)} | {"near": (0, 0.075)}
    scene = graph_scene(Graph(nodes=given, positions=given))
    layout = lay_out(scene)
    assert_boxes_are_apart(scene, layout)
    heights = [layout.places[name][1] for name in ("v0", "near", "v4", "v12")]
    assert heights == sorted(heights) and heights[-1] - heights[0] < 570

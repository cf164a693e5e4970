import math
import re
import subprocess
from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from causal_core import summarize
from causal_core.drawing import (
    Arrangement,
    Node,
    arrangement_of,
    canonical_scene,
    export_scene,
    graph_scene,
    label_of,
    lay_out,
    summary_scene,
    svg_figure,
)
from causal_core.drawing.spots import Spot
from causal_core.errors import InputError
from causal_core.formats.graph import read_graph
from causal_core.graph import Graph
from causal_core.summary import unfolded
from causal_core.workspace import Workspace, read_workspace, write_workspace
from tests.drawing.checks import assert_boxes_are_apart, assert_links_are_clear
from tests.support.graphs import random_graph, shared


def scene_of(summary, arrangement=None):
    names = [c[0] if len(c) == 1 else f"Cluster of {c[0]}" for c in summary.clusters]
    return summary_scene(summary, names, arrangement=arrangement)


def folded(seed, k=8):
    graph = random_graph(seed, size=22, density=0.14, bidirected=0.01)
    return summarize(graph, k, method="cagres")


def places(arrangement):
    return {frozenset(spot.members): (spot.x, spot.y) for spot in arrangement.spots}


@pytest.mark.parametrize("direction", ["TB", "LR"])
@pytest.mark.parametrize(("seed", "k"), [(0, 1), (1, 2), (2, 8), (3, 8), (4, 13), (5, 22)])
def test_boxes_are_apart_and_arrows_run_one_way_past_them(seed, k, direction):
    scene = scene_of(folded(seed, k), Arrangement(direction=direction))
    axis = direction == "TB"
    for shown in (scene, scene.briefly()):
        layout = lay_out(shown)
        assert_boxes_are_apart(shown, layout)
        assert_links_are_clear(shown, layout)
        for link in shown.links:
            if link.kind == "directed":
                assert layout.places[link.source][axis] < layout.places[link.target][axis]


def test_a_chain_of_ten_clusters_fits_a_small_frame_at_11_px():
    scene = scene_of(unfolded(Graph(pairwise(f"Stage {n} of disease" for n in range(10)))))
    xs, ys = zip(*lay_out(scene.briefly()).places.values(), strict=True)
    assert (max(xs) - min(xs) + 110) * 11 / 15 < 610 and (max(ys) - min(ys) + 46) * 11 / 15 < 380


def test_a_summary_is_arranged_without_a_subprocess(monkeypatch):
    monkeypatch.setattr(subprocess, "run", None)
    assert len(lay_out(scene_of(folded(11))).places) == 8


@pytest.mark.parametrize("size", [9, 50])
def test_a_saved_arrangement_gives_itself_back(size):
    summary = unfolded(random_graph(2, size=size, density=2.5 / size))
    first = arrangement_of(scene_of(summary).origin)
    stored = write_workspace(Workspace(graph=summary.graph, arrangement=first))
    assert arrangement_of(scene_of(summary, read_workspace(stored).arrangement).origin) == first


@pytest.mark.parametrize("source", ["legumes", 2, 3])
def test_marks_move_nothing_and_no_missing_link_passes_behind_a_box(source):
    if source == "legumes":
        summary = summarize(read_graph(shared("studies/legumes.dagitty")), 8, method="cagres")
    else:
        summary = folded(source)
    scene = scene_of(summary)
    plain = lay_out(scene)
    for one, other in combinations(scene.nodes, 2):
        marked = scene.marked(
            links={(one.id, other.id, "undirected"): "absent"},
            parts={one.id: "adjust for"},
            fade_rest=True,
        )
        assert lay_out(marked).places == plain.places
        for shown in (marked, marked.briefly()):
            assert_links_are_clear(shown, lay_out(shown), shown.links[-1:])


def test_one_cluster_more_leaves_most_of_the_others_where_they_were():
    moves = {True: [], False: []}
    for seed in range(4):
        finer = folded(seed, 8)
        before = arrangement_of(scene_of(folded(seed, 7)).origin)
        for guided, distances in moves.items():
            after = places(arrangement_of(scene_of(finer, before if guided else None).origin))
            distances += [math.dist(at, after[c]) for c, at in places(before).items() if c in after]
    assert moves[True].count(0) > 0.6 * len(moves[True])
    assert sum(moves[True]) < sum(moves[False]) / 4


def test_a_cluster_stays_where_the_user_put_it_and_others_give_way():
    summary = folded(2)
    first = arrangement_of(scene_of(summary).origin)
    moved, *_, last = first.spots
    aside = arrangement_of(scene_of(summary, first.moved(moved.members, (900, 900))).origin)
    assert places(aside) == places(first) | {frozenset(moved.members): (900, 900)}
    on_top = scene_of(summary, first.moved(moved.members, (last.x, last.y)))
    assert lay_out(on_top).places[moved.members[0]] == (last.x, last.y)
    assert_boxes_are_apart(on_top, lay_out(on_top))


def test_a_renamed_variable_keeps_its_place():
    summary = unfolded(Graph([("a", "b"), ("a", "c")]))
    saved = arrangement_of(scene_of(summary).origin).moved(["b"], (300, -200))
    swap = {"b": "z"}
    renamed = unfolded(summary.graph.renamed(lambda name: swap.get(name, name)))
    scene = scene_of(renamed, saved.renamed(lambda name: swap.get(name, name)))
    assert lay_out(scene).places["z"] == (300, -200)


@pytest.mark.parametrize("x", [math.nan, math.inf, 1e30])
def test_a_place_that_cannot_be_drawn_is_refused(x):
    with pytest.raises(InputError, match="must stand within"):
        Spot(members=("a",), x=x, y=0)


@pytest.mark.parametrize("placed", [False, True])
def test_every_picture_of_the_original_has_the_same_places(placed):
    graph = random_graph(4, size=12, density=0.2)
    grid = {name: (150.0 * (n % 4), 110.0 * (n // 4)) for n, name in enumerate(graph.nodes)}
    graph = graph.replace(positions=grid if placed else {})
    summary, plain = summarize(graph, 6, method="cagres"), graph_scene(graph)
    expected = grid if placed else lay_out(plain).places
    with_role = replace(
        plain, nodes=(replace(plain.nodes[0], roles=("exposure",)), *plain.nodes[1:])
    )
    missing = plain.marked(links={(graph.nodes[0], graph.nodes[-1], "bidirected"): "focus"})
    for scene in (
        graph_scene(graph, summary=summary),
        canonical_scene(summary),
        with_role,
        missing,
    ):
        assert lay_out(scene).places == expected
        assert_links_are_clear(scene, lay_out(scene))


def test_files_show_the_arrangement_with_counts_and_parts():
    summary = folded(3)
    cluster = max(summary.clusters, key=len)
    saved = arrangement_of(scene_of(summary).origin).moved(cluster, (777, 555))
    scene = scene_of(summary, saved).marked(parts={cluster[0]: "leave alone"})
    groups = ElementTree.fromstring(svg_figure(scene)).findall("{*}g")
    (box,) = (group for group in groups if group.get("data-node") == cluster[0])
    outline = {name: float(box.find("{*}rect").get(name)) for name in ("x", "width")}
    assert outline["x"] + outline["width"] / 2 == 777 and "leave alone" in box.itertext()
    arrows = [group for group in groups if group.get("data-kind") == "directed"]
    assert len(arrows) == len(summary.edges)
    for arrow in arrows:
        ends = [summary.cluster_of(arrow.get(f"data-{end}")) for end in ("source", "target")]
        assert arrow.findtext("{*}text", "1") == str(len(summary.edges_between(*ends)))
    page = export_scene(scene, "html").decode()
    assert re.search(r'\[leave alone\][^}]*\}, "x": 777\.0, "y": 555\.0', page)


@pytest.mark.parametrize(
    "name",
    [
        "choledocholithotomy",
        "Hyperbilirubinemias",
        "pneumonoultramicroscopics",
        "Concentration of vitamin D",
        "serumConcentrationVitaminD",
        "R_DIFFN_LNLW_MEDD2_DISP_W",
        "A supercalifragilisticexpialidocious B",
        "Replacing meat with legumes (g)",
    ],
)
def test_no_line_holds_a_single_letter(name):
    for node in (Node("x", name), Node("x", name, brief=True), Node("x", name, ("x", "y"))):
        lines = label_of(node).title
        assert "".join(lines) == name
        assert all(sum(map(str.isalnum, line)) > 1 for line in lines)

import csv
import io
import json
import random
from xml.etree import ElementTree

import networkx as nx
import pytest

from causal_core.errors import InputError
from causal_core.formats.graph.json_graph import graph_from_json, graph_to_json
from causal_core.formats.graph.reading import import_graph, parse_graph
from causal_core.formats.graph.writing import (
    cluster_names,
    summary_graph,
    write_graph,
    write_membership,
    write_summary,
)
from causal_core.graph import ROLES, Graph
from causal_core.summary import Summary
from tests.formats.helpers import LOSSLESS, shape
from tests.support.graphs import AWKWARD_NAMES, G1

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PIECES = [
    *AWKWARD_NAMES,
    *"\"'\\\n\t ,;|&#%{}[]()<>=+-@:`~.é",
    *("graph", "node", "edge", "subgraph", "strict", "end", "dag", "source", "target", "U1", "n1"),
    *(
        "\\N",
        "\\n",
        "&amp;",
        "&#10;",
        "#quot;",
        "//",
        "/*",
        "%%",
        "```",
        "--",
        "0",
        "1",
        "-1",
        "NA",
    ),
    *("a.txt", "graph {", "Graph Nodes:", "dagitty(", "\xa0", "\u2028", "😀", "“x”", "# "),
]


def awkward_graph(seed):
    rng = random.Random(seed)

    def text():
        return "".join(rng.choices(PIECES, k=rng.choice([1, 1, 2, 3])))

    names = list(dict.fromkeys(["x", "y", *(text() for _ in range(rng.randint(1, 7)))]))
    rng.shuffle(names)

    def some():
        return [name for name in names if rng.random() < 0.15]

    def pairs(most):
        return [tuple(rng.sample(names, 2)) for _ in range(rng.randint(0, most))]

    titles = [title for title in (text(), text()) if title.strip()]
    group_of = {name: rng.choice([*titles, None]) for name in names[1:]}
    return Graph(
        [*pairs(6), *((name, name) for name in some()[:1])],
        nodes=names,
        bidirected=pairs(2),
        undirected=pairs(1),
        positions={name: (rng.uniform(-9, 9), rng.choice([0, 1e-7, -3e20])) for name in some()},
        descriptions={name: text() for name in some()},
        groups={title: [n for n in names[1:] if group_of[n] == title] for title in titles},
        **{role: some() for role in ROLES},
    )


@pytest.mark.parametrize("format", LOSSLESS)
def test_awkward_graphs_come_back_unchanged(format):
    for seed in range(400):
        graph = awkward_graph(seed)
        back = parse_graph(write_graph(graph, format).encode())
        if format == "csv":
            assert set(back.nodes) == set(graph.nodes), seed
            back = back.replace(nodes=graph.nodes, positions=graph.positions)
        assert back == graph, seed


@pytest.mark.parametrize("format", sorted(set(LOSSLESS) - {"csv"}))
def test_empty_graph_and_long_description_come_back(format):
    for graph in (Graph(), Graph(nodes=["a"], descriptions={"a": 'é"\\' * 9000})):
        assert parse_graph(write_graph(graph, format)) == graph


@pytest.mark.parametrize("format", LOSSLESS)
def test_our_own_files_need_no_assumption(format):
    graph = G1.replace(nodes=[*G1.nodes, "U"], bidirected=[("B", "C")], latent=["U"])
    assert import_graph(write_graph(graph, format)).assumptions == ()


def test_json_values_come_back():
    for seed in range(50):
        graph = awkward_graph(seed)
        assert graph_from_json(json.loads(json.dumps(graph_to_json(graph)))) == graph


def test_graphviz_reads_our_dot():
    pygraphviz = pytest.importorskip("pygraphviz")
    for seed in range(200):
        graph = awkward_graph(seed)
        theirs = pygraphviz.AGraph(string=write_graph(graph, "dot"))
        name = dict(zip(theirs.nodes(), graph.nodes, strict=True))
        assert all(node == name[node] or node.attr["label"] != "\\N" for node in name), seed
        assert {"x", "y"} <= set(name), seed
        arrows = {(name[e[0]], name[e[1]]) for e in theirs.edges() if not e.attr["dir"]}
        assert (arrows, len(theirs.edges())) == (set(graph.edges), graph.edge_count), seed


def test_graphviz_shows_names_as_they_are_and_we_read_its_layout():
    pygraphviz = pytest.importorskip("pygraphviz")
    names = [*AWKWARD_NAMES, "a\\Nb", "&amp;", "%x"]
    graph = Graph([(names[0], name) for name in names[1:]], descriptions={names[0]: "é" * 20_000})
    theirs = pygraphviz.AGraph(string=write_graph(graph, "dot"))
    drawn = ElementTree.fromstring(theirs.draw(format="svg", prog="dot"))
    assert sorted(text.text for text in drawn.iterfind(".//{*}text")) == sorted(names)
    laid_out = parse_graph(theirs.draw(format="dot", prog="dot"))
    assert laid_out.edges == graph.edges
    assert laid_out.positions[names[0]][1] < laid_out.positions[names[1]][1]


@pytest.mark.parametrize(
    ("format", "parse"), [("gml", nx.parse_gml), ("graphml", nx.parse_graphml)]
)
def test_networkx_reads_what_we_write(format, parse):
    for seed in range(200):
        graph = awkward_graph(seed)
        if {"()", "[]"} & set(graph.nodes):  # networkx turns these labels into collections.
            continue
        theirs = parse(write_graph(graph, format))
        assert list(theirs)[: len(graph.nodes)] == list(graph.nodes), seed
        plain = {(a, b) for a, b, kind in theirs.edges(data="kind") if not kind}
        assert {edge for edge in plain if edge[0] in graph.nodes} == set(graph.edges), seed


@pytest.mark.filterwarnings("ignore")
def test_dowhy_reads_our_gml_and_sees_hidden_confounding():
    pd = pytest.importorskip("pandas")
    dowhy = pytest.importorskip("dowhy")
    names = [*AWKWARD_NAMES, "notes.txt", "a.dot", "b.gml", "graph {x}", "two\nlines"]
    graph = Graph([("t", "y"), *(("y", name) for name in names)])
    data = pd.DataFrame({name: [0.0, 1.0] for name in graph.nodes})

    def model(graph):
        return dowhy.CausalModel(data, "t", "y", graph=write_graph(graph, "gml"))

    assert set(model(graph)._graph._graph.edges) == set(graph.edges)
    assert model(Graph([("t", "y")])).identify_effect().estimands["backdoor"] is not None
    confounded = Graph([("t", "y")], bidirected=[("t", "y")])
    assert model(confounded).identify_effect().estimands["backdoor"] is None


def test_dagitty_text_is_plain():
    graph = Graph(
        [("a b", "c.1")], undirected=[("c.1", "d")], exposure=["d"], positions={"d": (1e-7, 2)}
    )
    assert write_graph(graph, "dagitty") == (
        'dag {\n"a b"\nc.1\nd [exposure,pos="0.0000001,2.0"]\n"a b" -> c.1\nc.1 -- d\n}\n'
    )


SUMMARY = Summary(
    G1.replace(bidirected=[("A", "E")], exposure=["A"], latent=["B"], adjusted=["C"]),
    [["A"], ["B", "C"], ["D", "E"]],
)


@pytest.mark.parametrize("format", LOSSLESS)
def test_summary_has_one_node_a_cluster(format):
    graph = parse_graph(write_summary(SUMMARY, format, names=["", "=Middle", " "]))
    assert shape(graph) == {"A>=Middle", "=Middle>D and E", "A<>D and E"}
    assert graph.descriptions["=Middle"] == "B, C"


def test_summary_roles_never_invite_an_unsound_adjustment():
    graph = summary_graph(SUMMARY)
    assert (graph.exposure, graph.latent, graph.adjusted) == (("A",), ("B and C",), ())


def test_summary_json_and_membership():
    assert json.loads(write_summary(SUMMARY, "json")) == {
        "clusters": [["A"], ["B", "C"], ["D", "E"]],
        "edges": [[0, 1], [1, 2]],
        "bidirected": [[0, 2]],
        "added_edges": 4,
        "optimal": False,
        "method": "manual",
        "names": ["A", "B and C", "D and E"],
    }
    rows = list(csv.reader(io.StringIO(write_membership(SUMMARY, names=["a", "=b", "c"]))))
    assert rows[:3] == [["variable", "cluster"], ["A", "a"], ["B", "'=b"]]
    assert len(rows) == 6


def test_cluster_names_are_made_unique():
    assert cluster_names(SUMMARY, ["", "A", "A"]) == ("A", "A (2)", "A (3)")
    with pytest.raises(InputError, match="3 names"):
        cluster_names(SUMMARY, ["a"])


def test_what_cannot_be_written_is_refused():
    with pytest.raises(InputError, match="Choose from"):
        write_graph(G1, "bif")
    with pytest.raises(InputError, match="control character"):
        write_graph(Graph(nodes=["a\x01"]), "graphml")

"""The libraries that people build their graphs with, and changes that must not pass unseen."""

import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph import import_graph
from tests.formats.helpers import check, shape

NX = "import networkx as nx\nG = nx.DiGraph([('a', 'b')])\n"
DRAW = (
    "import graphviz\ndef draw(edges):\n  g = Digraph()\n  for a, b in edges:\n    g.edge(a, b)\n"
)
BN = 'library(bnlearn)\nd <- model2network("[a][b|a][c]")\n'
IGRAPH = "g <- graph.formula(x -+ m, m -+ y, x -+ y, y -+ x, simplify = FALSE)\n"
TABLE = 'edges <- data.frame(from = c("a", "b"), to = c("b", "c"))\n'
NUMBERED = "edges <- create_edge_df(from = c(1, 3), to = c(2, 2))\n"


@pytest.mark.parametrize(
    ("code", "graph"),
    [
        (
            "import daft\np = daft.PGM()\np.add_node('r', 'Rain', 0, 0)\n"
            "p.add_node(daft.Node('w', r'$\\omega$', 1, 0))\np.add_edge('r', 'w')\n"
            "p.add_edge(name1='w', name2='z', directed=False)",
            "Rain>w|w-z",
        ),
        (
            "import pydot\ng = pydot.Dot()\nn = pydot.Node('a', label='Age')\ng.add_node(n)\n"
            "g.add_edge(pydot.Edge(n, 'b'))\ng.add_edge(pydot.Edge('b', 'c', dir='both'))",
            "Age>b|b<>c",
        ),
        ("import pygraphviz\ng = AGraph(directed=True)\ng.add_edges_from([('a', 'b')])", "a>b"),
        ("import pygraphviz\ng = AGraph()\ng.add_edge('a', 'b')", "a-b"),
        ("g = Digraph()\ng.edge('a', 'b')\ng.body.append('b -> c')", "a>b|b>c"),
        ("import gum\nbn = gum.fastBN('a{no|yes}->b[3]<-c')", "a>b|c>b"),
        (
            "import ananke\ng = ADMG(['a'], [('a', 'b')])\ng.add_diedge('b', 'c')\n"
            "g.add_biedge('a', 'c')\ng.add_edge('c', 'd', edge_type='bidirected')",
            "a>b|b>c|a<>c|c<>d",
        ),
        (NX + "G.add_edge('b', 'c', dir='both')", "a>b|b<>c"),
        (NX + "G = G.reverse()\nG.add_edge('a', 'c')", "b>a|a>c"),
        (NX + "up = nx.descendants(G.reverse(), 'b')", "a>b"),
        ("G = nx.DiGraph({'y': ['a', 'b']}).reverse()", "a>y|b>y"),
        (NX + "m = gcm.StructuralCausalModel(G)\nm.graph.add_edge('b', 'c')", "a>b|b>c"),
        (NX + "nx.draw_networkx_edges(G, pos, edgelist=[('b', 'c')])\nG.graph.update(x)", "a>b"),
        ("import utils\nutils.show(edge_list=[('a', 'b')], size=3)", "a>b"),
        (DRAW + "draw([('a', 'b'), ('b', 'c')])", "a>b|b>c"),
        (
            "CausalModel(df, 't', 'y', common_causes=['w'], instruments='z', effect_modifiers='m')",
            "t>y|w>t|w>y|z>t|m>y",
        ),
        (
            "import x\n!pip install \\\n  y\nf = !ls\nG = DiGraph()\nG.add_edge?\n"
            "%time G.add_edge('a', 'b')",
            "a>b",
        ),
        ('g <- graph_from_literal(a:b -+ c +- "d e", f)', "a>c|b>c|d e>c|f"),
        (IGRAPH + 'g <- set.edge.attribute(g, "description", 3:4, "U")', "x>m|m>y|x<>y"),
        (IGRAPH + 'g <- set_edge_attr(g, "color", value = "red")', "x>m|m>y|x>y|y>x"),
        ('library(igraph)\ng <- make_graph(c("a", "b", "b", "c"))', "a>b|b>c"),
        (
            'library(x)\nn <- create_node_df(4, label = c("Age", "Gout", "Diet", "Sex"))\n'
            + NUMBERED
            + "create_graph(n, edges) %>% render_graph()",
            "Age>Gout|Diet>Gout|Sex",
        ),
        (
            NUMBERED + 'n <- data.frame(id = c(3, 2, 1), label = c("p", "q", "r"))\n'
            "visNetwork(n, edges)",
            "r>q|p>q",
        ),
        (TABLE + 'edges <- rbind(edges, data.frame(to = "d", from = "c"))', "a>b|b>c|c>d"),
        (TABLE + 'edges <- add_row(edges, from = "z", to = c("a", "c"))', "a>b|b>c|z>a|z>c"),
        (BN + 'arcs(d) <- rbind(c("c", "a"), c("c", "b"))', "c>a|c>b"),
        (BN + 'd <- set.edge(d, "b", "c")', "a>b|b-c"),
        (BN + 'm <- matrix(0L, 3, 3)\nm["c", c("a", "b")] <- 1L\namat(d) <- m', "c>a|c>b"),
        ("OutEdgeView([('a', 'b'), ('b', 'c')])", "a>b|b>c"),
        ('library(CausalQueries)\nm <- make_model("x -> y; x <-> y")', "x>y|x<>y"),
        ("library(phylopath)\ndefine_model_set(one = c(b ~ a), .common = c(c ~ b))", "a>b|b>c"),
        ("```python\nxy <- tibble(x = 1)\ndagify(y ~ x) %>% ggdag()\n```", "x>y"),
        ("```r\nimport networkx as nx\nG = nx.DiGraph([('a', 'b')])\n```", "a>b"),
    ],
)
def test_reads(code, graph):
    imported = check(code, graph)
    assert not imported.choices
    assert "not followed" not in " ".join(imported.assumptions)


@pytest.mark.parametrize(
    "code",
    [
        NX + "G.add_hyper_edge('a', 'c')",
        NX + "G.remove_edges_below_threshold(0.3)",
        NX + "if flip:\n  G.reverse(copy=False)",
        "import x\ng = ADMG(['a'], [('a', 'b')])\ng.add_edge('b', 'c', g.bidirected_edge_name)",
        "g = Digraph()\ng.edge('a', 'b')\ng.body.extend(more)",
        "import x\ng = pydot.Dot()\ng.add_edge(pydot.Edge('a', 'b'))\ng.add_subgraph(inner)",
        "import x\nedges_to_enforce = [('a', 'b')]\nG = learn(data)",
        "CausalModel(df, 't', 'y', common_causes=['w'], instruments=found)",
        IGRAPH + 'g <- set.edge.attribute(g, "description", hidden, "U")',
        IGRAPH + 'g <- set.edge.attribute(g, "description", c(1, 2), "U")',
        'g <- graph.formula(x -+ y, y -+ x)\ng <- set_edge_attr(g, "description", 1:2, "U")',
        BN + 'm <- matrix(0, 3, 3)\nm["a", "b"] <- 1\nm[2, 3] <- 1\namat(d) <- m',
        BN + 'm <- matrix(0, 3, 3)\nm["a", "b"] <- 1\nif (x) m["b", "c"] <- 1\namat(d) <- m',
        'library(x)\ncreate_graph(create_node_df(n = 2, label = c("a", "b")))',
        'library(x)\nas_tidy_dagitty(list("a", c("b", "c")))',
        TABLE + 'for (v in vs) edges <- rbind(edges, c(v, "c"))',
        TABLE + 'if (wide) edges <- rbind(edges, c("z", "c"))',
    ],
)
def test_edges_that_cannot_be_known_are_refused(code):
    with pytest.raises(FormatError, match=r"never run|No graph"):
        print(import_graph(code))


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        (BN + 'd <- remove.node(d, "c")', True),
        (BN + "d <- improve(d)", True),
        (BN + 'nodes(d) <- c("p", "q", "r")', True),
        (IGRAPH + 'g <- g + edge("y", "z")', True),
        (IGRAPH + 'g["y", "z"] <- 1', True),
        (IGRAPH + 'E(g)$description[3:4] <- "U"', True),
        ('graph_from_literal(a -+ b) %>% add_edges(c("b", "a")) %>% plot()', True),
        (BN + "d <- bn.fit(d, data)", False),
        (BN + 'other <- remove.node(d, "c")', False),
        ("g <- dagify(y ~ x)\ng <- ggdag(g) + theme_dag()", False),
        ("g <- tidy_dagitty(dagify(y ~ x))\ng$data$x <- c(0, 1)", False),
    ],
)
def test_a_change_that_is_not_followed_is_pointed_out(code, changes):
    assert ("not followed" in " ".join(import_graph(code).assumptions)) == changes


@pytest.mark.parametrize(
    "line", ["G.latents = {'a'}", "G.latents.add('a')", "G.nodes['a']['observed'] = 'no'"]
)
def test_a_variable_that_is_made_latent_later(line):
    assert import_graph(NX + line).graph.latent == ("a",)


def test_a_list_that_no_graph_is_made_of_may_be_incomplete():
    check("import x\nedges = [('a', 'b')]\nsave(load(), 1)", "a>b", "none is missing")
    assert "missing" not in " ".join(import_graph("edges = [('a', 'b')]").assumptions)


@pytest.mark.parametrize("header", ["{r, eval=FALSE}", "{r}\n#| eval: false"])
def test_a_chunk_that_is_not_run_changes_no_other_chunks_graph(header):
    text = (
        '```{r}\ng <- dagify(y ~ x, exposure = "x")\n```\n'
        f'```{header}\nexposures(g) <- "y"\nh <- dagify(b ~ a)\noutcomes(h) <- "b"\n```\n'
    )
    first, second = (choice.graph for choice in import_graph(text).choices)
    assert (first.exposure, shape(second), second.outcome) == (("x",), {"a>b"}, ("b",))


@pytest.mark.parametrize(
    ("text", "doubted"),
    [
        ('dagify(y ~ u, labels = c(u = "Unmeasured causes"))', True),
        ("digraph { u [style=dashed] u -> y }", True),
        ("graph LR\nsubgraph Unmeasured causes\nu\nend\nu --> y", True),
        ("Unobserved ability -> Wage", True),
        ('dagify(y ~ u, labels = c(u = "Unmeasured causes"), latent = "u")', False),
        ("digraph { u -> y [style=dashed] }", False),
        ("Latent tuberculosis -> Cough", False),
    ],
)
def test_a_variable_that_only_looks_unmeasured_is_pointed_out(text, doubted):
    imported = import_graph(text)
    assert ("as if unmeasured" in " ".join(imported.assumptions)) == doubted
    assert bool(imported.graph.latent) == ("latent =" in text)

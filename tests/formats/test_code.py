"""Graphs in R and Python code, which is followed but never run."""

import random

import networkx as nx
import pytest

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph import import_graph, parse_graph
from causal_core.graph import ROLES
from tests.formats.helpers import check, shape

NX = "import networkx as nx\n"
G = 'g <- dagitty("dag { u -> x -> y }")\n'


def roles(graph):
    return {role: "".join(names) for role in ROLES if (names := getattr(graph, role))}


@pytest.mark.parametrize(
    ("code", "graph"),
    [
        ("g = ('digraph {'\n 'a -> b;'\n 'b -> c }')", "a>b|b>c"),
        ("g = 'digraph {' + 'a -> b;' + \\\n 'b -> c' + '}'", "a>b|b>c"),
        ("g = 'digraph {'\ng += 'a -> b;'\ng += '}'\nprint('Graph: ' + g)", "a>b"),
        ("t = 'a'\ng = f'digraph {{ {t} -> b }}'", "a>b"),
        ("g = 'digraph {{ {0} -> {y} }}'.format('a', y='b')", "a>b"),
        (NX + "g = '\\n'.join(['digraph {', 'a -> b', '}'])", "a>b"),
        ("g = r'''\n  dag { a -> b }'''.strip()\nh = g + suffix", "a>b"),
        ("g = '''digraph {a -> T}'''\ng = g.replace('T', 'b')", "a>b"),
        (NX + "'''digraph { old -> x }'''\ng = dedent('graph TD\\n a --> b')", "a>b"),
        ('[("a", "b"), ("b", "c")]', "a>b|b>c"),
        ("[['a', 'b'], ['b', 'c']]", "a>b|b>c"),
        ("edges = [\n  # roots\n  ('a', 'b'),\n  ('b', 'c', 0.3),\n]", "a>b|b>c"),
        ("pairs = [('a', 'b')]", "a>b"),
        (
            NX + "e = [('a', 'b')]\ne.append(('b', 'c'))\nG = nx.DiGraph(e + [('c', 'd')])",
            "a>b|b>c|c>d",
        ),
        (NX + "G = nx.DiGraph({'a': ['b', 'c'], 'b': []})\nG.add_node('d')", "a>b|a>c|d"),
        (NX + "T, Y = 't', 'y'\nG = nx.DiGraph()\nG.add_edge(T, Y, weight=f(2))", "t>y"),
        (NX + "G = nx.DiGraph()\nnx.add_path(G, [1, 2, 3])\nG.remove_edge(1, 2)", "1|2>3"),
        (NX + "G = nx.DiGraph([('a', 'b'), ('c', 'b')])\nG.remove_node('c')", "a>b"),
        (NX + "G = nx.DiGraph()\nG.add_weighted_edges_from([('a', 'b', w)])", "a>b"),
        (NX + "G = nx.from_edgelist([('a', 'b')], create_using=nx.DiGraph)", "a>b"),
        (NX + "edges = [('a', 'b')]\nG = nx.Graph(edges)", "a-b"),
        (NX + "G = nx.DiGraph([('a', 'b')])\nfor n in G:\n    G.nodes[n]['x'] = 1", "a>b"),
        (NX + "m = gcm.StructuralCausalModel(nx.DiGraph([('a', 'b')]))", "a>b"),
        (NX + "def build():\n    m = BayesianNetwork([('a', 'b')])\n    return m", "a>b"),
        (NX + "def f():\n    return nx.DiGraph(E)\nE = [('a', 'b')]", "a>b"),
        (
            NX + "class M:\n  def __init__(self):\n    self.g = nx.DiGraph()\n"
            "  def fill(self):\n    self.g.add_edges_from([('a', 'b')])",
            "a>b",
        ),
        (NX + "if __name__ == '__main__':\n  with t():\n    G = DAG(ebunch=[('a', 'b')])", "a>b"),
        (
            "CausalGraphicalModel(['a', 'b', 'c'], [('a', 'b')], latent_edges=[('b', 'c')])",
            "a>b|b<>c",
        ),
        ("m = DAG.from_dagitty('dag { a -> b [beta=0.3] }')", "a>b"),
        (
            "import graphviz as gr\ng = gr.Digraph()\ng.node('a', 'Age')\ng.edge('a', 'b c')\n"
            "g.edge('b c', 'd', dir='both')\ng.edges(['de'])\ng.edge('a', 'e', style='invis')",
            "Age>b c|b c<>d|d>e",
        ),
        (
            NX + "%matplotlib inline\n!pip install x\nprint 'hi'\nG = nx.DiGraph([('a', 'b')])",
            "a>b",
        ),
        (NX + "x = = 1\nG = nx.DiGraph([('a', 'b')])\nplot(G", "a>b"),
        (
            ">>> import networkx as nx\n>>> G = nx.DiGraph([('a',\n... 'b')])\n>>> G\n<DiGraph>",
            "a>b",
        ),
        (
            "Title\n=====\n\n.. code:: python\n\n   import x\n   G = DAG([('a', 'b')])\n\nDone.",
            "a>b",
        ),
        ('const g = "digraph { a -> b }";', "a>b"),
        ('dagitty("dag { bb="0,0,1,1" "Blood pH" [pos="1,2"] "Blood pH" -> y }")', "Blood pH>y"),
        ('g <- dagitty("dag {\n"Old age" -> "y z"\n}")\nplot(g, main = "A")', "Old age>y z"),
        ("g <- dagitty('dag { \"Mum's age\" -> y }')", "Mum's age>y"),
        ('g <- dagitty(r"(dag { "a b" -> c })")', "a b>c"),
        ('"dag { a -> b }" |> dagitty::dagitty() -> g', "a>b"),
        ('core <- "a -> b"\ng <- dagitty(paste0("dag {", core, "; b -> c }"))', "a>b|b>c"),
        (
            'e <- paste(c("a", "b"), "-> c", collapse = ";")\ndagitty(paste("dag {", e, "}"))',
            "a>c|b>c",
        ),
        ('s <- "dag { a -> b }"\ng <- dagitty(s)\ns <- "text"', "a>b"),
        ("f <- list(y ~ x, x ~ z)\ng <- do.call(dagify, f)", "x>y|z>x"),
        (
            'f <- as.formula("y ~ x")\ng <- dagify(f, # why\n x ~ z,\n) %>% ggdag() + theme()',
            "x>y|z>x",
        ),
        ('m <- lm("y ~ w", d)\nfit <- lm(y ~ w)\ng <- dagify(y ~ x)', "x>y"),
        ("library(lavaan)\nm <- 'y ~ x'\nfit <- sem(m, data = d)", "x>y"),
        ("m <- 'y ~ x + z'", "x>y|z>y"),
        ("oops <- f(1, 2\n" + G + 'x <- "never closed\n', "u>x|x>y"),
        ("make <- function(d) {\n  if (d) { stop() }\n  else NULL\n  dagify(y ~ x)\n}", "x>y"),
        ('> g <- dagitty("dag {\n+ a -> b }")\n> g\ndag {\na\n}', "a>b"),
        (
            'library(bnlearn)\nd <- empty.graph(c("a", "b", "c"))\n'
            'd <- set.arc(d, from = "a", to = "b")\nd <- set.arc(d, "b", "c")\n'
            'd <- reverse.arc(d, "b", "c")',
            "a>b|c>b",
        ),
        (
            'e <- empty.graph(v)\narcs(e) <- matrix(c("a", "b", "b", "c"), ncol = 2, byrow = TRUE)',
            "a>b|b>c",
        ),
        ('edges <- tribble(~to, ~from, "b", "a", "c", "b")', "a>b|b>c"),
        ('d <- data.frame(p = c("a", "b"), q = c("b", "c"))\ngraph_from_data_frame(d)', "a>b|b>c"),
        (
            "grViz(\"digraph {\n a [label = '@@1']\n a -> 'b c'\n}\n[1]: 'Mum\\nage'\n\")",
            "Mum age>b c",
        ),
    ],
)
def test_reads(code, graph):
    assert not check(code, graph, "not run").choices


@pytest.mark.parametrize(
    ("code", "expected", "note"),
    [
        (G + 'exposures(g) <- "u"\ndagitty::exposures(g) = c("x")', {"exposure": "x"}, None),
        ('g <- dagitty("dag { x [latent] x -> y }")\nlatents(g) <- c()', {}, None),
        (G + 'latents(g) <- "u"\nlatents(g) <- c(latents(g), "x")', {"latent": "ux"}, None),
        (
            G + 'v <- "x"\nexposures(g) <- v\nv <- "u"\noutcomes(g) <- v',
            {"exposure": "x", "outcome": "u"},
            None,
        ),
        (
            G + 'h <- dagitty("dag { x -> z }")\nexposures(g) <- "x"\noutcomes(h) <- "x"',
            {"exposure": "x"},
            None,
        ),
        (G + 'g <- setVariableStatus(g, "latent", "u")', {"latent": "u"}, None),
        (G + 'g <- graphLayout(g)\noutcomes(g) <- "y"', {"outcome": "y"}, None),
        (G + 'f <- function() { latents(g) <- "u" }', {}, None),
        (G + 'exposures(g) <- "u"\nexposures(g) <- names(d)[1]', {}, "cannot be known"),
        (G + 'if (strict) latents(g) <- "u"', {}, "under a condition"),
        (G + 'for (v in c("u", "x")) {\n exposures(g) <- v\n}', {}, "in a loop"),
        ('v <- "x"\nif (a) v <- "u"\ndagify(y ~ x + u, exposure = v)', {}, "cannot be known"),
        (
            'v <- "x"\nf <- function() dagify(y ~ x + u, exposure = v)\nv <- "u"',
            {},
            "cannot be known",
        ),
        ('v <- "x"\nf <- function(v) dagify(y ~ x, exposure = v)', {}, "cannot be known"),
        ('v <- "x"\nv[1] <- "u"\ndagify(y ~ x + u, exposure = v)', {}, "cannot be known"),
        ('dagify(y ~ x, exposure = v)\nv <- "x"', {}, "cannot be known"),
        (G + 'exposures(g) <- "typo"', {}, "“typo”"),
        (
            'g = """digraph { t [label="T"]; t -> y }"""\n'
            'CausalModel(df, treatment=["t"], outcome="y", graph=g.replace("\\n", " "))',
            {"exposure": "T", "outcome": "y"},
            None,
        ),
        (
            NX + "G = nx.DiGraph([('u', 'y')])\nG.add_node('u', observed='no')",
            {"latent": "u"},
            None,
        ),
        (NX + "BayesianNetwork([('u', 'y')], latents={'u'})", {"latent": "u"}, None),
    ],
)
def test_roles_follow_the_order_of_the_statements(code, expected, note):
    imported = import_graph(code)
    assert roles(imported.graph) == expected
    assert note is None or note in " ".join(imported.assumptions)


def test_a_changed_copy_is_a_graph_of_its_own():
    choices = import_graph(G + 'h <- g\nexposures(g) <- "x"\nlatents(h) <- "u"').choices
    assert [(choice.place, roles(choice.graph)) for choice in choices] == [
        ("“g”, line 1", {"exposure": "x"}),
        ("“h”, line 4", {"latent": "u"}),
    ]
    code = (
        NX
        + "G = nx.DiGraph([('a', 'b')])\nH = G.copy()\nH.add_edge('b', 'c')\nK = G\nK.add_node('d')"
    )
    assert [shape(c.graph) for c in import_graph(code).choices] == [{"a>b", "d"}, {"a>b", "b>c"}]


def test_graphviz_subgraphs_are_groups():
    graph = parse_graph(
        "g = Digraph()\nwith g.subgraph(name='cluster_0') as c:\n    c.attr(label='Home')\n"
        "    c.edge('a', 'b')\ng.edge('b', 'y')"
    )
    assert (shape(graph), graph.groups) == ({"a>b", "b>y"}, {"Home": ("a", "b")})


def test_ggdag_coordinates_from_a_table():
    graph = parse_graph('xy <- tribble(~name, ~x, ~y, "a", 0, -1.5)\ndagify(b ~ a, coords = xy)')
    assert graph.positions == {"a": (0, 1.5)}


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            NX + "G = nx.DiGraph([('t', 'y')])\nfor c in cs:\n    G.add_edge(c, 't')",
            "line 4.*loop.*write_gml",
        ),
        (NX + "G = nx.DiGraph([(c, 'y') for c in cs])", "loop"),
        (NX + "edges = [('t', 'y')]\nfor c in cs:\n    edges.append((c, 'y'))", "loop"),
        (NX + "edges = [('t', 'y')]\nwhile more():\n    edges += f()\nnx.DiGraph(edges)", "loop"),
        (NX + "edges = [('t', 'y')] + [(c, 'y') for c in cs]\nnx.DiGraph(edges)", "loop"),
        (NX + "g = 'digraph { t -> y;' + ''.join(f'{c} -> y;' for c in cs) + '}'", "loop"),
        (
            NX
            + "p = ['digraph {', 't -> y']\nfor c in cs:\n  p.append(c)\ng = ' '.join(p + ['}'])",
            "loop",
        ),
        (NX + "g = 'graph TD\\n a --> b'\nfor c in cs:\n    g += c", "loop"),
        (NX + "G = nx.DiGraph([('t', 'y')])\nif wide:\n    G.add_edge('c', 't')", "condition"),
        (NX + "if a:\n    G = nx.DiGraph([('t', 'y')])\nG.add_edge('c', 't')", "never run"),
        (
            NX + "def grow(g):\n    g.add_edge('c', 't')\nG = nx.DiGraph([('t', 'y')])\ngrow(G)",
            "function",
        ),
        (NX + "G = nx.DiGraph([('t', 'y')])\nG.add_edges_from(load())", "never run"),
        (NX + "g = f'digraph {{ {t} -> y }}'", "never run"),
        (NX + "g = 'digraph {{ {t} -> y }}'.format(t=t)", "never run"),
        (NX + "g = 'digraph { %s -> y }' % t", "never run"),
        (NX + "G = nx.DiGraph([('a', 'b'),\n ('b' 'c', ])", "line 3.*not valid Python"),
        (NX + "sizes = [('small', 'S'), ('large', 'L')]\nblack_edges = [('a', 'b')]", "No graph"),
        (
            NX + "m = smf.ols('y ~ x + z', df)\nlog('[INFO]', '[a|b]', 'digraph is empty')",
            "No graph",
        ),
        (
            's <- "dag { t -> y"\nfor (v in vs) s <- paste(s, v, "-> y")\ndagitty(paste(s, "}"))',
            "loop.*writeLines",
        ),
        (
            'e <- "t -> y"\nfor (v in vs) e <- c(e,'
            ' v)\ndagitty(paste("dag {", paste(e, collapse=";"), "}"))',
            "loop",
        ),
        ('dagitty(sprintf("dag { %s -> y }", t))', "never run"),
        ("dagify(y ~ x, more)", "never run"),
        ('d <- model2network("[a][b|a]")\nfor (v in vs) d <- set.arc(d, v, "b")', "loop"),
        (
            'library(bnlearn)\nblacklist <- data.frame(from = c("a", "b"), to = c("b", "c"))',
            "No graph",
        ),
        ("library(stats)\nfit <- lm(y ~ x)\nb <- a", "No graph"),
    ],
)
def test_a_graph_that_cannot_be_known_is_not_guessed(code, words):
    with pytest.raises(FormatError, match=words):
        print(import_graph(code))


@pytest.mark.parametrize(
    "code",
    [
        NX + "s = 'ab'\n" + "s = s + s\n" * 40,
        NX + "s = [1]\n" + "s += s\n" * 40,
        "library(x)\ns <- 1\n" + "s <- c(s, s)\n" * 40,
    ],
)
def test_values_that_keep_doubling_are_refused(code):
    with pytest.raises(LimitError):
        parse_graph(code)


def test_following_networkx_calls_agrees_with_making_them():
    for seed in range(150):
        rng, graph = random.Random(seed), nx.DiGraph([("a", "b")])
        lines = [NX + "G = nx.DiGraph([('a', 'b')])"]
        for _ in range(8):
            method, arguments = rng.choice(
                [
                    ("add_edge", rng.sample("abcde", 2)),
                    ("add_edges_from", [[tuple(rng.sample("abcde", 2)) for _ in range(2)]]),
                    ("add_nodes_from", [rng.sample("abcdef", 2)]),
                    ("remove_edges_from", [[tuple(rng.sample("abcde", 2))]]),
                    ("remove_nodes_from", [rng.sample("cde", 1)]),
                ]
            )
            getattr(graph, method)(*arguments)
            lines.append(f"G.{method}({', '.join(map(repr, arguments))})")
        ours = parse_graph("\n".join(lines))
        assert (set(ours.nodes), set(ours.edges)) == (set(graph), set(graph.edges)), seed

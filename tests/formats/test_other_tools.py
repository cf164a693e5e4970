"""The files and printouts of Hugin, GeNIe, Tetrad, draw.io, TikZ, ggdag, numpy and causalfusion."""

import base64
import json
import pickle
import zlib
from urllib.parse import quote

import numpy as np
import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph import import_graph, parse_graph
from tests.formats.helpers import check

HUGIN = """% made by hand
net { name = "node x {"; }
discrete node a { label = "Age }"; position = (10 20); states = ("y" "n"); }
node b { states = ("y" "n"); } continuous node c { }
potential (a) { data = (1 0); } potential (b) { }
potential ( c | a b ) { data = (((1 0))); % potential (a | c)
}"""
XMLBIF = """<BIF VERSION="0.3"><NETWORK><NAME>n</NAME>
<VARIABLE TYPE="nature"><NAME> a </NAME><PROPERTY>position = (1, 2)</PROPERTY></VARIABLE>
<VARIABLE><NAME>b</NAME></VARIABLE>
<DEFINITION><FOR>b</FOR><GIVEN>a</GIVEN><TABLE>1 0</TABLE></DEFINITION></NETWORK></BIF>"""
GENIE = """<?xml version="1.0" encoding="ISO-8859-1"?><smile version="1.0" id="N"><nodes>
<cpt id="a"><state id="y"/></cpt><noisymax id="b"><parents>a</parents></noisymax></nodes>
<extensions><genie><submodel id="s"><name>Home</name><node id="a"><name>Âge</name>
<position>1 2 3 4</position></node></submodel></genie></extensions></smile>"""
DRAWING = """<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>
<mxCell id="g" value="Home" style="swimlane" vertex="1" parent="1"/>
<mxCell id="a" value="&lt;b&gt;Old&lt;/b&gt;&amp;nbsp;age" style="html=1" vertex="1" parent="g"/>
<object id="b" label="b"><mxCell vertex="1" parent="1"/></object>
<mxCell id="c" value="c" style="text" vertex="1" parent="1"/>
<mxCell id="t" value="Figure 1" style="text;html=1" vertex="1" parent="1"/>
<mxCell id="e" edge="1" source="a" target="b" parent="1"/>
<mxCell id="l" value="+" style="edgeLabel" vertex="1" parent="e"/>
<mxCell id="f" edge="1" source="b" target="c" style="startArrow=classic;dashed=1" parent="1"/>
<mxCell id="h" edge="1" source="b" parent="1"/></root></mxGraphModel>"""
PACKED = base64.b64encode(zlib.compress(quote(DRAWING).encode(), wbits=-15)).decode()
TIDY = (
    '"","name","x","y","direction","to","xend","yend","circular","label"\n'
    '"1","a",0,1,"->","b",1,1,FALSE,"Age"\n"2","a",0,1,"<->","c",2,0,FALSE,"Age"\n'
    '"3","b",1,1,NA,NA,NA,NA,FALSE,NA\n"4","d",2,2,NA,NA,NA,NA,FALSE,NA'
)
TIBBLE = """#> # A tibble: 3 × 5
#>   name      x     y direction to
#>   <chr> <dbl> <dbl> <fct>     <chr>
#> 1 a       0.5  -1   ->        b
#> 2 a       0.5  -1   <->       c
#> 3 b       1     2   <NA>      <NA>"""


def picture(body, options=""):
    nodes = "\\node (a) at (0,1) {a};\\node[draw, right=of a] (b) {$b$};\n\\node at (1,1) (c) {c};"
    return f"\\begin{{tikzpicture}}{options}\n{nodes}\n{body}\n\\end{{tikzpicture}}"


def tetrad(one, other):
    a, b = {"name": "a", "nodeType": "LATENT"}, {"name": "b", "nodeType": "MEASURED"}
    edge = {"node1": a, "node2": b, "endpoint1": one, "endpoint2": other}
    return json.dumps({"graph": {"nodes": [a, b], "edgesSet": [edge]}})


@pytest.mark.parametrize(
    ("text", "graph", "note"),
    [
        (HUGIN, "a>c|b>c", None),
        (XMLBIF, "a>b", None),
        (GENIE, "a>b", None),
        (DRAWING, "Old age>b|b<>c", "Left out 1 arrow"),
        (f'<mxfile><diagram name="P">{PACKED}</diagram></mxfile>', "Old age>b|b<>c", None),
        (tetrad("ARROW", "TAIL"), "b>a", None),
        (tetrad({"ordinal": 2}, {"ordinal": 1}), "a-b", "circle"),
        (
            '<NODES>\na "Age" 1,2\nb\nc\n\n<EDGES>\na -> b\nb -- c -0.5\n<TASK>\nadjusted:',
            "a>b|b<>c",
            None,
        ),
        (TIDY, "a>b|a<>c|d", None),
        (TIBBLE, "a>b|a<>c", None),
        ("array([[0., 1.],\n       [0., 0.]])", "X1>X2", None),
        ("A = np.array([[0, 0], [1, 0]], dtype=int)", "X2>X1", None),
        ("[[False  True]\n [False False]]", "X1>X2", None),
        ("[[0,1],[0,0]]", "X1>X2", None),
        ("     [,1] [,2]\n[1,]    0    1\n[2,]    0    0", "X1>X2", None),
        (",5,12\n5,0,1\n12,0,0", "5>12", None),
        ("id,12,5\n5,1,0\n12,0,0", "5>12", None),
        ("101 7\n0 0\n1 0", "7>101", None),
        ("a,b,c,name\n0,1,0,a\n0,0,1,b\n0,0,0,c", "a>b|b>c", None),
        ("a,b,\n0,0,b\n0,1,a", "a>b", None),
        (",a,b,Notes\na,0,1,\nb,0,0,checked twice", "a>b", "“Notes”"),
        ("Theme,Variable,a,b\nHome,a,0,1\nWork,b,0,0", "a>b", "“Theme”"),
        ("digraph { 'a b' -> 'it's'; c [label='x'] }", "a b>it's|x", None),
        ("dag { 'a b' [exposure] 'a b' -> c }", "a b>c", None),
        (
            "'Income, net' -> Mum's age\nMum's age -> Dad's age",
            "Income, net>Mum's age|Mum's age>Dad's age",
            None,
        ),
        ("'from','to'\n'a b','c'", "a b>c", None),
        ("{'nodes': ['a', 'b', 'c'], 'edges': [('a', 'b')]}", "a>b|c", None),
        (
            picture("\\draw[->] (a) -- (b); \\draw[<-, thick] (b.east) to[bend left] (c);"),
            "a>b|c>b",
            None,
        ),
        (
            picture("\\path[->] (a) edge node[above] {$x$} (b) edge[<->] (c) (b) edge (c);"),
            "a>b|a<>c|b>c",
            None,
        ),
        (
            picture(
                "\\draw (a) -- (b); % \\draw (b) -- (c);\n\\path (a) -- (c);",
                "[-{Stealth[scale=2]}]",
            ),
            "a>b|c",
            "captions",
        ),
        (
            picture(
                "\\draw[->] (a) |- (1,3) -| (b);\\draw (b) .. controls (1,1) and (2,2) .. (c);"
            ),
            "a>b|b-c",
            None,
        ),
        (
            picture("\\begin{scope}[-latex]\\draw (a) -- (b);\\end{scope}\\draw (b) -- (c);"),
            "a>b|b-c",
            None,
        ),
        (picture("\\edge {a,b} {c}; \\draw[->] (0,0) -- (c);"), "a>c|b>c", "Left out 1 arrow"),
        (
            "\\documentclass{article}\n\\tikzset{-Latex, both/.style={Latex-Latex,dashed}}\n"
            "\\tikzstyle{plain} = [-]\nSome ``text (unclosed.\n"
            + picture("\\path (a) edge (b);\\path[both] (a) edge (c);\\draw[plain] (b) to (c);"),
            "a>b|a<>c|b-c",
            None,
        ),
        (
            picture(
                "\\node (d) {$\\alpha_{1}$ \\textbf{Caf\\'e}\\\\"
                " R\\&D};\\node (e) [label=below:$U$] {};"
                "\\draw[->] (d) -- (e); \\draw[->] (a) edge (b) edge (c);"
            ),
            "α_1 Café R&D>U|a>b|a>c",
            None,
        ),
    ],
)
def test_reads(text, graph, note):
    check(text, graph, note)


def test_what_is_kept_besides_edges():
    assert parse_graph(HUGIN).descriptions == {"a": "Age }"}
    assert parse_graph(XMLBIF).positions == {"a": (1, 2)}
    assert (parse_graph(GENIE).descriptions, parse_graph(GENIE).groups) == (
        {"a": "Âge"},
        {"Home": ("a",)},
    )
    assert parse_graph(DRAWING).groups == {"Home": ("Old age",)}
    assert parse_graph(tetrad("TAIL", "ARROW")).latent == ("a",)
    assert (parse_graph(TIDY).descriptions, parse_graph(TIDY).positions["a"]) == (
        {"a": "Age"},
        (0, -1),
    )


def test_a_matrix_that_numpy_wraps_over_lines():
    matrix = np.triu(np.random.default_rng(0).random((14, 14)), 1).round(6)
    matrix[matrix < 0.7] = 0
    edges = {(f"X{a + 1}", f"X{b + 1}") for a, b in zip(*matrix.nonzero(), strict=True)}
    assert set(parse_graph(str(matrix)).edges) == set(parse_graph(repr(matrix)).edges) == edges


@pytest.mark.parametrize(
    "text",
    [
        'digraph { "Unobserved Confounders" -> y }',
        'graph[directed 1node[ id "U" label "Unobserved'
        ' Confounders"]node[id "y"]edge[source "U" target "y"]]',
        "G = nx.DiGraph([('Unobserved Confounders', 'y')])",
        "source,target\nUnobserved Confounders,y",
    ],
)
def test_dowhys_unobserved_confounders_are_latent(text):
    assert parse_graph(text).latent == ("Unobserved Confounders",)


@pytest.mark.parametrize("size", [200, 9000])
def test_a_long_line_of_arrows(size):
    names = [f"Questionnaire item {number}" for number in range(size)][:4000]
    assert len(parse_graph(", ".join(names) + " -> y").edges) == len(names)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (picture("\\foreach \\x in {a,b} \\draw[->] (\\x) -- (c);"), "TikZ.*foreach"),
        (picture(""), "TikZ picture has no arrows"),
        ("\\begin{tikzcd} A \\arrow[r] & B \\end{tikzcd}", "TikZ"),
        ('<svg content="&lt;mxfile host"/>', "draw.io"),
        ("<mxfile><diagram>AAAA</diagram></mxfile>", "draw.io"),
        ("// ~->[DNET-1]->~\nbnet x {}", "Netica"),
        (HUGIN.replace("a b", "a z"), "Hugin.*“z”"),
        (tetrad("TAIL", "?"), "Tetrad"),
        ('<!DOCTYPE BIF [<!ENTITY a "b">]><BIF>&a;</BIF>', "never expanded"),
        (str(np.eye(40, k=1)), "savetxt"),
        (TIBBLE + "\n#> # ℹ 4 more rows", "write.csv"),
        ("Age,Smoking,Stroke", "only one row"),
        ("Name;Age;Smoking;Stroke\n", "only one row"),
        (",Age,Smoking", "only one row"),
        (pickle.dumps({}), "write_gml"),
        (b"<stata_dta><header>", "Effects page"),
    ],
)
def test_a_refusal_names_the_format_or_the_way_out(content, words):
    with pytest.raises(FormatError, match=words):
        print(import_graph(content))

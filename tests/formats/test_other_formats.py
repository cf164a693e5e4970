import json

import networkx as nx
import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph.reading import parse_graph
from tests.formats.helpers import check

YED = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/>
<key for="node" id="d5" attr.name="description"/>
<graph edgedefault="directed">
<node id="g"><data key="d6"><y:NodeLabel>Group</y:NodeLabel></data><graph edgedefault="directed">
 <node id="g::0"><data key="d5">In years</data><data key="d6"><y:ShapeNode>
  <y:Geometry x="10" y="20" width="30" height="10"/>
  <y:NodeLabel>Old
age<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node></graph></node>
<node id="1"><data key="d6"><y:NodeLabel>R &amp; D</y:NodeLabel></data></node>
<edge source="1" target="g::0"><data key="d9"><y:Arrows source="standard" target="none"/>
<y:EdgeLabel>x</y:EdgeLabel></data></edge></graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "graph", "note"),
    [
        ("a->b;b<-c\nc <-> d\nd -- e", "a>b|c>b|c<>d|d-e", None),
        ("Radio->Tomato\ntomato soup --> o", "Radio>Tomato|tomato soup>o", None),
        ("x-ray –> COVID-19 => y ← z", "x-ray>COVID-19|COVID-19>y|z>y", None),
        ("a o-> b\nb o-o c", "a-b|b-c", "circle"),
        ("Edges:\n1. **a** → **b**\n- b -> c: since it is so", "a>b|b>c", "since it is so"),
        ("a, b -> c, d", "a>c|a>d|b>c|b>d", "Commas"),
        ("Age >= 65 -.-> b", "Age >= 65>b", None),
        ("a -> b [weight=2]", "a>b", None),
        ("a -> b, c -> d", "a>b|c>d", None),
        ('"a, b" -> Income (USD, net)  # why', "a, b>Income (USD, net)", None),
        ("a -> b\nLone one", "a>b|Lone one", "Lone one"),
        ("x -> m m -> y", "x>m m|m m>y", "“m m”"),
        ("a -> b\na and b -> c", "a>b|a and b>c", "“a and b”"),
        ("Age -> b\nage -> c", "Age>b|age>c", "differ only in case"),
        ("source -> target\nfrom -> to", "source>target|from>to", None),
        ("graph -> network\nvariable -> dag", "graph>network|variable>dag", None),
        ("Graph Nodes:\na,(L),b\n\nGraph Edges:\n1. L --> a dd nl\n2. b <-- L", "L>a|L>b|", None),
        (
            "Log: x\nGraph Nodes:\na;b c;X:1\nGraph Edges:\n1. a o-> b c "
            "[a --> b c]:0.7;[no edge]:0.3\n"
            "2. X:1 <-> a\n3. X:1 ... b c\n\nGraph Attributes:\nBIC: -1\n<a, b c, X:1>",
            "a-b c|X:1<>a",
            "circle",
        ),
        ("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]", "0-1", "directed 1"),
        (
            'Creator "igraph" Version 1 graph [ edge [ source 0 target 1 w -1.5E+3 ] directed 1\n'
            'node [ id 0 name "caf&#233;" ] node [ id 1 label "a&b" ] ]',
            "café>a&b",
            None,
        ),
        (YED, "Old age>R & D", None),
        (
            '\n<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>'
            '<edge source="a" target="b"/><edge source="b" target="c" directed="true"/></graph>'
            '<graph><node id="z"/></graph></graphml>',
            "a-b|b>c",
            "more than one",
        ),
        (
            '// c\nnetwork "Dog" { property; }\nvariable "a-1" { type discrete[2] { "t" "f" }; }\n'
            'variable b { } variable c{}\nprobability ( b "a-1" c ) { table 1; } probability(c){}',
            "a-1>b|c>b",
            "cut short",
        ),
        ("[A][C]\n[D|A:C][E e]", "A>D|C>D|E e", None),
        ('[1] "[A][B|A]"', "A>B", None),
        ('dag = model2network(paste0("[A][B|A]",\n "[C|B]"))', "A>B|B>C", None),
        ("graph TD; A-->B; B-.->C; C==>D;", "A>B|B>C|C>D", None),
        ("graph LR\nA & B --> C & D\nC ~~~ E", "A>C|A>D|B>C|B>D|E", None),
        ("flowchart\nA <--> B --- C -.- D\nD o--> E", "A<>B|B-C|C-D|D-E", "circle"),
        ('graph TD\nA -- a-b --> B -. "t" .-> C == t ==> D -->|"a|b"| E', "A>B|B>C|C>D|D>E", None),
        ("graph TD\nA --- B --> C\nx-ray-->ox", "A-B|B>C|x-ray>ox", None),
        ("graph TD\nA --x B", "A-B", "cross"),
        (
            '---\ntitle: T\n---\n%%{init: {"a": 1}}%%\nflowchart TB\n a((One))-->b{{"T#quot;o"}}\n'
            ' b --> c[("x<br>y")]:::k --> d@{ shape: rect, label: "D d" }\n style a fill:#f9f;',
            'One>T"o|T"o>x y|x y>D d',
            None,
        ),
        ("graph TD\na[Income (USD)] --> b([B])", "Income (USD)>B", None),
        ("graph TD\nsubgraph s [T]\n direction LR\n a\n b\nend\ns --> c", "a>c|b>c", "subgraph"),
        ("y ~ x +\n z\nx ~ 1\nx ~~ x\nz ~~ w # note", "x>y|z>y|w<>z", None),
        ("y1 + y2 ~ a*x + 0*z + c(a, b)*w\nab := a*b", "x>y1|x>y2|w>y1|w>y2|z", "label"),
        ("m <- '\n # f\n f =~ x1 + x2\n y ~ f\n   + x1:x2\n'", "f>x1|f>x2|f>y|x1>y|x2>y", None),
        ("ggdag::dagify(y ~ `a b`*c + curved(d, .5), c ~ ~d) %>% f()", "a b>y|c>y|d>y|c<>d", None),
        ('[["a", "b"], ["b", "c"]]', "a>b|b>c", None),
        (
            '{"version": 1, "graph": {"nodes": ["a", "b", "c"], "edges": [["a", "b"]]}}',
            "a>b|c",
            None,
        ),
        ('{"edges": [{"to": "b", "from": "a", "why": "x"}]}', "a>b", None),
    ],
)
def test_reads(text, graph, note):
    check(text, graph.strip("|"), note)


def test_roles_positions_and_descriptions_are_kept():
    assert parse_graph("Graph Nodes:\na;(L)\nGraph Edges:\n1. (L) --> a").latent == ("L",)
    assert parse_graph("f =~ a + b").latent == ("f",)
    yed = parse_graph(YED)
    assert (yed.positions, yed.descriptions) == ({"Old age": (25, 25)}, {"Old age": "In years"})
    assert parse_graph("variable a { property position = (3, 4); }").positions == {"a": (3, 4)}
    ggdag = parse_graph(
        'xy <- list(x = c(x = 0, y = 1), y = c(x = 0, "y" = 2))\n'
        'dagify(y ~ x + u, latent = c("u"), labels = c("x" = "Dose, mg"), coords = xy)'
    )
    assert ggdag.positions == {"x": (0, 0), "y": (1, -2)}
    assert (ggdag.latent, ggdag.descriptions) == (("u",), {"x": "Dose, mg"})


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
        lambda graph: nx.nx_agraph.to_agraph(graph).to_string(),
        lambda graph: nx.to_pandas_edgelist(graph).to_csv(),
        lambda graph: nx.to_pandas_adjacency(graph).to_csv(),
        lambda graph: nx.to_pandas_adjacency(graph, dtype=bool).to_csv(sep=";", index=False),
    ],
)
def test_reads_what_networkx_and_pandas_write(write):
    graph = nx.DiGraph([("é & <x>", 'say "hi"'), ('say "hi"', "NA"), ("a, b", "NA")])
    assert set(parse_graph(write(graph)).edges) == set(graph.edges)


def test_reads_what_causal_learn_writes():
    pytest.importorskip("causallearn")
    from causallearn.graph.Edge import Edge
    from causallearn.graph.Endpoint import Endpoint
    from causallearn.graph.GeneralGraph import GeneralGraph
    from causallearn.graph.GraphNode import GraphNode
    from causallearn.utils.GraphUtils import GraphUtils

    nodes = [GraphNode(f"X{number}") for number in range(1, 6)]
    graph = GeneralGraph(nodes)
    tail, arrow, circle = Endpoint.TAIL, Endpoint.ARROW, Endpoint.CIRCLE
    for index, ends in enumerate([(arrow, tail), (arrow, arrow), (tail, tail), (circle, arrow)]):
        graph.add_edge(Edge(nodes[index], nodes[index + 1], *ends))
    matrix = "\n".join(" ".join(f"{cell:.18e}" for cell in row) for row in graph.graph)
    for text in (str(graph), GraphUtils.to_pydot(graph).to_string(), matrix):
        check(text, "X2>X1|X2<>X3|X3-X4|X4-X5", "X4 o-> X5")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a -> b\nb ->", 2, "after the arrow"),
        ("a -> b\n-> c", 2, "before the arrow"),
        ("a -> b\nb > c", 2, "an arrow"),
        ("a -> b, c, d -> e", 1, "several ways"),
        ("Graph Nodes:\na;b\nGraph Edges:\n1. a --> c", 4, "Graph Nodes"),
        ("Graph Nodes:\na;b\nGraph Edges:\n1. a -> b", 4, "an edge such as"),
        ("graph [\nnode [ id 0 ]\nedge [ source 0 target 1 ] ]", 3, "not the id"),
        ("graph [\nnode [ id 0\nnode [ id 1 ] ]", 3, "closing “]”"),
        ('graph [ node [ id 0 label "a" ]\nnode [ id 0 label "b" ] ]', 2, "two nodes"),
        ("<graphml>\n<graph>\n</graphml>", 3, "mismatched tag"),
        ('<!DOCTYPE g [\n<!ENTITY a "b">]><graphml>&a;</graphml>', 2, "never expanded"),
        ("variable a { }\nprobability ( a | b ) { }", 2, "“b”"),
        ("variable a { }\nprobability ( a ) { table 0.1,", 2, "closing “}”"),
        ("[A][B|A]\n[C|A", 2, "its parents"),
        ("graph TD\nA --> B\nBlood pressure --> C", 3, "an arrow"),
        ("graph TD\nA -> B", 2, "an arrow"),
        ("y ~ x\nz ~ blood pressure", 2, "“\\+”"),
        ("\ndagify(y ~ x,\n z ~ x w)", 3, "“\\+”"),
        ('dagify(y ~ x,\n exposure = "X")', 2, "not a variable"),
        ('{"nodes": ["a"],\n"edges": [,]}', 2, "not valid JSON"),
        ('{"nodes": ["a"], "edgs": []}', None, "unknown key “edgs”"),
        ('{"nodes": ["a"], "edges": [["a", "b"]]}', None, "does not list"),
        ('{"nodes": [1]}', None, "text in quotation marks"),
        ('{"edges": ["ab"]}', None, "pairs of names"),
        ('{"edges": [], "edges": []}', None, "twice"),
        ('{"nodes": ["a"], "positions": {"a": [NaN, 1]}}', None, "finite"),
        ('{"nodes": ["\\ud800"]}', None, "broken character"),
        ('<?xml version="1.0"?><svg/>', None, "not GraphML"),
    ],
)
def test_error_names_its_line_and_what_was_expected(text, line, words):
    with pytest.raises(FormatError, match=words) as caught:
        parse_graph(text)
    assert caught.value.line == line

"""Groups inside graph files, and files of groups as people and language models type them."""

import json
from xml.etree import ElementTree

import pytest

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph import import_graph, parse_graph, read_graph, write_graph
from causal_core.formats.groups import import_groups
from causal_core.graph import Graph
from tests.formats.helpers import LOSSLESS, workbook
from tests.support.graphs import shared


def groups_of(graph):
    return {title: "".join(sorted(members)) for title, members in graph.groups.items()}


def dot(body):
    return f"digraph {{ {body}\n a -> b -> c -> d -> e }}"


def mermaid(body):
    return f"flowchart LR\n{body}\na --> b --> c --> d --> e"


YED_GML = """graph [ directed 1
node [ id 1 label "a" gid 8 ] node [ id 2 label "b" gid 9 ] node [ id 3 label "c" ]
node [ id 9 label "Outer" isGroup 1 ] node [ id 8 label "Inner" isGroup 1 gid 9 ]
edge [ source 1 target 3 ] ]"""
YED_GRAPHML = """<graphml xmlns:y="y"><key id="d" yfiles.type="nodegraphics"/><graph>
<node id="g" yfiles.foldertype="group"><data key="d"><y:ProxyAutoBoundsNode><y:Realizers>
<y:GroupNode><y:NodeLabel>Home</y:NodeLabel></y:GroupNode>
<y:GroupNode><y:NodeLabel>Folder 1</y:NodeLabel></y:GroupNode>
</y:Realizers></y:ProxyAutoBoundsNode></data>
<graph><node id="g::0"><data key="d"><y:NodeLabel>a</y:NodeLabel></data></node></graph></node>
<node id="b"/><edge source="g::0" target="b"/></graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        (dot('subgraph cluster_0 { label="X\\ny"; a -> b }'), {"X y": "ab"}, None),
        (dot("subgraph cluster_0 { graph [label=<<b>X</b>>] a }"), {"X": "a"}, None),
        (dot('label="Title" subgraph cluster_home_life { a b }'), {"home life": "ab"}, None),
        (dot("subgraph s { cluster=true; a b }"), {"Group 1": "ab"}, "without a name"),
        (dot("subgraph cluster1 {label=X a} subgraph cluster1 {c}"), {"X": "ac"}, None),
        (dot("subgraph cluster1 {label=X a} subgraph cluster2 {label=X c}"), {"X": "ac"}, None),
        (dot("{rank=same a b} subgraph s {rank=same c d} e [group=g]"), {}, None),
        (dot("subgraph cluster1 {style=invis a} subgraph cluster2 {peripheries=0 b}"), {}, None),
        (
            dot("subgraph cluster1 {label=X a subgraph cluster2 {label=Y b c}}"),
            {"X": "a", "Y": "bc"},
            "inside “X”",
        ),
        (dot("subgraph cluster1 {label=X a subgraph cluster2 {b c}}"), {"X": "abc"}, None),
        (
            dot("subgraph cluster1 {label=X a b} subgraph cluster2 {label=Y b -> c}"),
            {"X": "ab", "Y": "c"},
            "kept in the first: “b”",
        ),
        (
            dot("subgraph cluster1 {label=All a b c subgraph cluster2 {label=Y d e}}"),
            {"Y": "de"},
            "whole graph",
        ),
        (
            mermaid("subgraph one\na\nend\nsubgraph t[Two (2)]\nb\nend"),
            {"one": "a", "Two (2)": "b"},
            None,
        ),
        (
            mermaid(
                'subgraph Home life\na\nend\nsubgraph Home work\nb\nend\nsubgraph "x; y"\nc\nend'
            ),
            {"Home life": "a", "Home work": "b", "x; y": "c"},
            None,
        ),
        (mermaid('subgraph s[" "]\na\nend\nstyle s fill:none,stroke:none'), {}, None),
        (mermaid("subgraph X\na\nsubgraph Y\nb\nend\nend"), {"X": "a", "Y": "b"}, "nested"),
        ('dag { a [group="X y"] b [exposure,group=Z] a -> b }', {"X y": "a", "Z": "b"}, None),
        (YED_GML, {"Inner": "a", "Outer": "b"}, "nested"),
        (YED_GRAPHML, {"Home": "a"}, None),
        ("from,to,Group\na,b,\na,,X\nb,,Y", {"X": "a", "Y": "b"}, None),
        ("from,to,group\na,c,X\na,b,X\nb,c,Y", {"X": "a", "Y": "b"}, "the cause"),
        ("from,to,group\na,c,X\na,b,Y\nb,c,X", {"X": "c", "Y": "b"}, "the effect"),
        ("from,to,group\na,b,X\nb,c,X\nd,e,Y", {"X": "abc", "Y": "de"}, "both"),
        ("from,to,group\na,b,X\na,c,Y\nb,c,X", {}, "ignored"),
        ("from,to,from_group,To group\na,b,X,Y\nb,c,Y,Y", {"X": "a", "Y": "bc"}, None),
        (
            '{"nodes": [{"id": "a", "group": 1}, {"id": "b", "group": [2]}], "links": []}',
            {"Group 1": "a"},
            None,
        ),
    ],
)
def test_groups_in_graph_files(text, expected, note):
    imported = import_graph(text)
    assert groups_of(imported.graph) == expected
    assert note is None or note in " ".join(imported.assumptions)


@pytest.mark.parametrize("format", LOSSLESS)
def test_published_groups_survive_every_format(format):
    for path in shared("grouped").glob("*.json"):
        graph, theirs = read_graph(path), json.loads(path.read_text(encoding="utf-8"))["groups"]
        back = parse_graph(write_graph(graph, format))
        assert {t: set(m) for t, m in back.groups.items()} == {t: set(m) for t, m in theirs.items()}


def test_graphviz_sees_our_groups_as_clusters():
    pygraphviz = pytest.importorskip("pygraphviz")
    graph = Graph([("a", "b"), ("b", "c")], groups={'X "y"': ["a", "c"]})
    drawn = pygraphviz.AGraph(string=write_graph(graph, "dot")).draw(format="svg", prog="dot")
    (cluster,) = ElementTree.fromstring(drawn).iterfind(".//*[@class='cluster']")
    assert cluster.findtext("{*}text") == 'X "y"'


GRAPH = Graph(nodes=["Smoking", "diet_quality", "Age", "Income, net", "Stroke"])
WANTED = {"Life style": {"Smoking", "diet_quality"}, "Background": {"Age", "Income, net"}}
TYPED = [
    "Life style: Smoking, diet_quality\nBackground: Age, Income, net",
    "Life style = smoking; DIET QUALITY\n\nBackground = age and income net.",
    "Life style: Smoking,\n  Diet quality\nBackground: Age, Income, net\nUngrouped: Stroke",
    "Sure! Here are the groups:\n\n1. **Life style**: Smoking, `diet_quality`\n"
    '2. **Background:** Age (in years, at entry), and "Income, net"\n\nStroke, the outcome, is '
    "left alone, as you asked.",
    "### Group 1: Life style\nThese are habits.\n- Smoking\n- diet\\_quality – what, and how much"
    "\n\n### Group 2: Background (2 variables)\n* Age: in years\n* Income, net",
    "1. **Life style**\n   - Variables: Smoking, Diet quality\n   - Reason: habits, unlike Age\n"
    "2. **Background**\n   - Variables: Age, Income, net",
    "groups:\n  Life style:\n    - Smoking\n    - diet_quality\n  Background: [Age, 'Income, net']",
    "Life style\nSmoking\nDiet quality\n\nBackground\nAge\nIncome, net",
    "Group 1 - Life style: Smoking, Diet quality\nGroup 2 - Background: Age, Income, net",
    "Life style (Smoking, Diet quality)\nBackground (Age, Income, net)",
    "Smoking: Life style\ndiet_quality: Life style\nAge: Background\nIncome, net: Background",
    'variable,group\nSmoking,Life style\ndiet quality,life style\nAge,Background\n"Income, net",'
    "Background\nStroke,NA",
    "My groups\n\nTheme;Unit;Name\nLife style;-;Smoking\nLife style;;diet_quality\n"
    "Background;y;Age\nBackground;€;Income, net",
    "Smoking\tLife style\ndiet_quality\tLife style\nAge\tBackground\nIncome, net\tBackground",
    "Life style;Smoking;diet_quality\nBackground;Age;Income, net",
    "Life style;Background\nSmoking;Age\ndiet_quality;Income, net",
    "Here you go:\n\n| Group | Variables |\n|---|---|\n| **Life style** | Smoking, Diet quality |\n"
    "| Background | Age, Income, net |\n\nHope it helps.",
    '{"Life style": ["Smoking", "Diet Quality"], "Background": ["Age", "Income, net"]}',
    '<think>{"x": ["Age"]}</think>Sure:\n```json\n{"groups": [{"name": "Life style", "why": "Age",'
    ' "variables": ["Smoking", "diet_quality",]}, {"name": "Background", "variables": ["Age", '
    '"Income, net"]}]}\n```\nDone.',
    "groups = {'Life style': ('Smoking', 'diet_quality'), 'Background': ['Age', 'Income, net']}",
    '{"Smoking": "Life style", "diet_quality": "Life style", "Age": "Background", '
    '"Income, net": "Background", "Stroke": null}',
    '[{"variable": "Smoking", "group": "Life style"}, {"variable": "Age", "group": "Background"},'
    '{"variable": "diet_quality", "group": "Life style"}, {"variable": "Income, net", '
    '"group": "Background"}]',
    *(write_graph(GRAPH.replace(edges=[("Age", "Stroke")], groups=WANTED), f) for f in LOSSLESS),
]


@pytest.mark.parametrize("text", TYPED)
def test_a_file_of_groups_in_any_usual_shape(text):
    imported = import_groups(text.replace("\n", "\r\n").encode("utf-16"), GRAPH)
    assert {t.replace("life", "Life"): set(m) for t, m in imported.groups.items()} == WANTED
    assert imported.notes == ("In no group: “Stroke”.",)
    assert imported.understood == "Read 2 groups with 4 of the 5 variables."


def test_a_workbook_with_merged_group_cells():
    rows = [["Group", "Variable"], ["A", "Age"], [None, "Stroke"], ["B", "Smoking"]]
    assert import_groups(workbook(rows), GRAPH).groups == {
        "A": ("Age", "Stroke"),
        "B": ("Smoking",),
    }


def test_what_does_not_match_is_named():
    imported = import_groups("A: Age, Smokng, Height, Stroke\nB: age, diet quality", GRAPH)
    assert imported.groups == {"A": ("Age", "Stroke"), "B": ("diet_quality",)}
    assert imported.notes == (
        "Left out what is not a variable of the graph: “Smokng” (did you mean “Smoking”?) "
        "and “Height”.",
        "Listed in several groups, and kept in the first: “Age”.",
        "In no group: “Smoking” and “Income, net”.",
    )


def test_a_group_may_share_a_variables_name():
    for text in (
        "Age: Age, Stroke\nSmoking: Smoking",
        "Age:\n- Age\n- Stroke\nSmoking:\n- Smoking",
    ):
        assert import_groups(text, GRAPH).groups == {
            "Age": ("Age", "Stroke"),
            "Smoking": ("Smoking",),
        }


def test_a_name_that_fits_two_variables_is_not_guessed():
    imported = import_groups("G: AGE, age, c", Graph(nodes=["Age", "age", "c"]))
    assert imported.groups == {"G": ("age", "c")}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I cannot help with that.", "No groups were recognised"),
        ('{"A": ["x", "y"]}', "the groups name “x” and “y”"),
        ('{"A": ["Age"], "B": ["Smo', "cut short"),
        ("variable,group\nAge,\nStroke,", "No group"),
        (" ", "empty"),
    ],
)
def test_text_without_groups_is_refused(text, words):
    with pytest.raises(FormatError, match=words):
        import_groups(text, GRAPH)


def test_too_many_groups_are_refused():
    with pytest.raises(LimitError):
        import_groups("a: b\n" * 100_000, GRAPH)

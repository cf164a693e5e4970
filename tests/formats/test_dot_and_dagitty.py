import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph.reading import import_graph, parse_graph
from tests.formats.helpers import check


@pytest.mark.parametrize(
    ("text", "graph", "note"),
    [
        ('STRICT DiGraph "my graph" { a -> b; a -> b }', "a>b", None),
        ("/* x -> y */\n# 1 'c'\ndigraph{a->b// c->d\n}", "a>b", None),
        ("digraph { {a b} -> {c; d} }", "a>c|a>d|b>c|b>d", None),
        ("digraph { a, b -> c }", "a>c|b>c", None),
        ("digraph { a -> subgraph s { b -> c } }", "a>b|a>c|b>c", None),
        ('digraph { graph [bb="0,0"]; rankdir=LR; {rank=same; a b} a -> b }', "a>b", None),
        ("digraph { -1.5 -> 007 -> 1.0 }", "-1.5>007|007>1.0", None),
        ('digraph { "a" + "b" -> "c\\\nd" -> "e\\"f" }', 'ab>cd|cd>e"f', None),
        ("digraph { Âge -> 血圧 }", "Âge>血圧", None),
        ("digraph { “Blood pressure” -> b }", "Blood pressure>b", None),
        ("digraph { a:f0:n -> b:s }", "a>b", "a:f0"),
        ("digraph { Blood pressure -> b }", "Blood|pressure>b", "quotation marks"),
        ("digraph { a -> Blood pressure\n}", "a>Blood|pressure", "quotation marks"),
        ("graph { a -- b -- c [dir=forward]; c -- d }", "a>b|b>c|c-d", None),
        ("digraph { a -> a; a -> b; b -> a }", "a>a|a>b|b>a", None),
        ("digraph { a -> a [dir=both] }", "a", "loop"),
        ("digraph { { edge [dir=back]; a -> b } c -> d }", "b>a|c>d", None),
        ("digraph { edge [arrowtail=vee]; a -> b; b -> c [dir=both] }", "a>b|b<>c", None),
        ("digraph { a -> b [dir=none]; c -> d [arrowhead=none] }", "a-b|c-d", None),
        ("digraph { a -> b [dir=both, arrowtail=normal, arrowhead=none] }", "b>a", None),
        ("digraph { a -> b [arrowtail=normal, arrowhead=normal] }", "a<>b", "dir=both"),
        ("digraph { a -> b [dir=both, arrowtail=odot] }", "a-b", "a o-> b"),
        ("digraph { a -> b; b -> c [style=invis] }", "a>b|c", "invisible"),
        ("digraph { a -> b } digraph { c -> d }", "a>b", "more than one graph"),
        ('digraph { node [label="\\N"]; 0 [label="Blood\\npH"]; 0 -> 1 }', "Blood pH>1", "label"),
        ("digraph { a [label=<<b>x</b><br/>&amp; y>]; a -> b }", "x & y>b", None),
        ("digraph { a [label=U]; b [label=U]; c [label=a]; a -> b -> c }", "a>b|b>c", "“U”"),
        ('m = CausalModel(df, graph="""digraph {\nU -> T;}""")', "U>T", "not run"),
        ('DiagrammeR::grViz("digraph { a -> b }")', "a>b", None),
        ("Sure!\n```dot\ndigraph { a -> b }\n```\nHope -> it helps.", "a>b", "text around"),
        ("My model\ndag {\na [exposure] a -> b }", "a>b", "text around"),
        ('digraph "x; [y]" { a -> b }', "a>b", None),
        ("dag { a <- b <-> c -- d }", "b>a|b<>c|c-d", None),
        ("dag{a->b b->c}", "a>b|b>c", None),
        ("pag { a @-> b c @-@ d e <-@ f g --@ h }", "a-b|c-d|e-f|g-h", "circle"),
        ("mag { a -> b }", "a>b", "ancestral"),
        ("a -> {b c}", "a>b|a>c", None),
        ("{a b} -> c", "a>c|b>c", None),
        ("x [exposure]\nx -> y", "x>y", None),
        ("dag { x [exposur] x -> y }", "x>y", "exposur"),
        ('dag { "a\\b" -> node }', "a\\b>node", None),
        ('library(dagitty)\n# don\'t\ng <- dagitty("dag { \\"a b\\" -> c }")', "a b>c", None),
        ('dagitty::dagitty( "x -> m m -> y" )', "x>m|m>y", None),
        ("s <- 'dag { a -> b }'\ng <- dagitty(s)\nh <- dagitty('c->d')", "a>b", "more than one"),
        ("E E @0,0\nD O @1,1\nZ U @2,2\n\nE D Z @1,1\nZ E", "E>D|E<>Z", "both ways"),
        ("a E\nb O\nc 1\n\n0 1 0\n0 0 1\n0 0 0", "a>b|b>c", None),
        ("old age 1 @0,0\nb 1 @1,1\n\nold age b", "old age>b", None),
    ],
)
def test_reads(text, graph, note):
    check(text, graph, note)


def test_dagitty_roles_by_long_and_short_names():
    graph = parse_graph(
        'dag { a [e] b [source] c [o] d [target] e [u] f [l] g [unobserved] h [a,s,label="Hi"] }'
    )
    assert (graph.exposure, graph.outcome) == (("a", "b"), ("c", "d"))
    assert (graph.latent, graph.adjusted, graph.selected) == (("e", "f", "g"), ("h",), ("h",))
    assert graph.descriptions == {"h": "Hi"}


def test_y_grows_downwards_and_edge_positions_are_not_node_positions():
    assert parse_graph('digraph { a [pos="1,2!"] }').positions == {"a": (1, -2)}
    assert parse_graph('dag { a [pos="1,2"] a -> b [pos="5,5"] }').positions == {"a": (1, 2)}
    assert parse_graph("a 1 @1,2").positions == {"a": (1, 2)}
    assert "position" in import_graph('dag { a [pos="nan,1"] }').assumptions[0]


def test_node_defaults_apply_only_to_later_nodes():
    assert parse_graph("digraph { a; node [observed=no]; u -> a }").latent == ("u",)


def test_roles_set_by_r_code_are_kept():
    graph = parse_graph(
        'g <- dagitty("dag { u -> x -> y }")\nexposures(g) <- "x"\nlatents(g) <- c("u")\n'
        "coordinates(g) <- list(x = c(x = 0, y = 1), y = c(x = -2, y = 3))"
    )
    assert (graph.exposure, graph.latent) == (("x",), ("u",))
    assert graph.positions == {"x": (0, -2), "y": (1, 3)}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("digraph {\n a -> b\n", 2, "closing “}”"),
        ('digraph {\n a -> b\n "c -> d\n}', 3, "closing quotation"),
        ("digraph {\n a [label=x\n b -> c }", 3, "“]”"),
        ("digraph {\n x-ray -> b }", 2, "quote names"),
        ("digraph {\n a -> b }\n c -> d", 3, "nothing after"),
        ("digraph G\n a -> b }", 2, "“{”"),
        ("dag {\n a > b }", 2, "variable's name"),
        ('dag {\n "" -> b }', 2, "not empty"),
        ("x <- 1\ng <- dagitty('dag {\n a ->\n}')", 4, "after the arrow"),
        ("a 1 @0,0\nb 1 @1,1\n\na c", 4, "listed above"),
    ],
)
def test_error_names_its_line_and_what_was_expected(text, line, words):
    with pytest.raises(FormatError, match=words) as caught:
        parse_graph(text)
    assert caught.value.line == line


def test_a_group_beside_an_edge_is_not_half_a_name():
    assert not check("digraph { {rank=same; a} b -> c {d} }", "a|b>c|d").assumptions

"""Oversized input gives one of our errors, and nothing else."""

import io
import zipfile

import pytest

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph import dispatch, readers
from causal_core.formats.graph.reading import parse_graph
from causal_core.formats.graph.sizes import (
    check_statements,
    check_written_edges,
    check_written_size,
)
from causal_core.formats.table.workbook import MAX_UNPACKED_BYTES
from causal_core.formats.text.decoding import MAX_BYTES
from causal_core.graph import MAX_EDGES, MAX_VARIABLES
from tests.formats.helpers import workbook


def many(template, number=MAX_VARIABLES + 1):
    return "".join(template.format(index) for index in range(number))


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: b" " * (MAX_BYTES + 1), "64 MB"),
        (lambda: "digraph {" + many("v{};") + "}", "5,000 variables"),
        (lambda: "from,to\n" + many("a,v{}\n"), "5,000 variables"),
        (lambda: many("a -> v{}\n"), "5,000 variables"),
        (lambda: "graph [" + many("node [ id {} ]") + "]", "5,000 variables"),
        (lambda: '{"nodes": [' + many('"{}",') + '"a"]}', "5,000 variables"),
        (lambda: f"dag {{ {{{many('a{} ', 999)}}} -> {{{many('b{} ', 999)}}} }}", "200,000 edges"),
        (lambda: f"graph TD\n{many('a{} & ', 999)}a --> {many('b{} & ', 999)}b", "200,000 edges"),
        (lambda: f"{many('a{} + ', 999)}a ~ {many('b{} + ', 999)}b", "200,000 edges"),
        (lambda: "digraph " + "{" * 5000, "nested"),
        (lambda: "graph [" + "a [" * 5000, "nested"),
        (lambda: "<graphml>" + "<a>" * 5000, "nested"),
        (lambda: "dagify(" + "c(" * 5000, "nested"),
        (lambda: "digraph {" + "a" * 1001 + "}", "1,000 characters"),
        (lambda: "from,to\n" + many("a,v{}\n", 1_000_001), "5,000 variables"),
        (lambda: "a," * 20_001, "20,000 columns"),
    ],
)
def test_past_a_limit_is_refused(build, words):
    with pytest.raises(LimitError, match=words):
        parse_graph(build())


def test_the_limit_itself_is_allowed():
    assert len(parse_graph("dag {" + many("v{} ", MAX_VARIABLES) + "}").nodes) == MAX_VARIABLES


def test_deep_json_is_refused():
    with pytest.raises(FormatError, match="nested"):
        parse_graph("[" * 100_000)


def test_workbook_that_unpacks_too_large_is_refused():
    out = io.BytesIO(workbook([["a", "b"]]))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(MAX_UNPACKED_BYTES))
    with pytest.raises(LimitError, match="unpacks"):
        parse_graph(out.getvalue())


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        ("dot", '"v {}" -> v{};'),
        ("mermaid", "v{} --> v{}\n"),
        ("gml", "edge [ source {} target {} ]"),
        ("graphml", '<edge source="{}" target="{}"/>'),
    ],
)
def test_the_quick_count_refuses_one_edge_too_many_but_not_repeats(kind, line):
    allowed = "".join(line.format(*divmod(number, 1000)) for number in range(MAX_EDGES))
    check_written_edges(kind, allowed + line.format(0, 0))
    with pytest.raises(LimitError, match="200,000 edges"):
        check_written_edges(kind, allowed + line.format(1000, 0))


PADDING = " " * 300_000


@pytest.mark.parametrize(
    ("head", "each", "tail"),
    [
        ("digraph G { rankdir=LR; node [shape=box]", "v{};", "}"),
        (
            '// a note\ndigraph "My study" { label = "x y"',
            '"v {0}":port -> "v {0}" [a="]" b=c]',
            "}",
        ),
        ("digraph { subgraph cluster_a { label=<<b>c d</b>>", ' v{0} "v{0}" /* e f */', "}}"),
        ('dag { bb="0,0,1,1"', "\nv{0} [latent] v{0} <-> v0 # g h", "\n}"),
    ],
)
def test_the_quick_count_of_dot_and_dagitty_names_is_exact(head, each, tail):
    check_statements(head + many(each, MAX_VARIABLES) + PADDING + tail)
    with pytest.raises(LimitError, match="5,000 variables"):
        check_statements(head + many(each) + PADDING + tail)


def test_words_after_a_graph_are_not_counted_as_its_variables():
    assert parse_graph("digraph { a -> b }\n" + many("w{} ") + PADDING + "{ }").nodes == ("a", "b")


@pytest.mark.parametrize(
    ("kind", "each", "tail"),
    [
        ("gml", "node [ id {} ]", 'node [ id box isGroup 1 ] node [ id u kind "bidirected" ]'),
        ("graphml", '<node id="{}"/>', '<node id="box"><graph></graph></node></graph>'),
        ("bif", "variable v{} {{ }}", ""),
    ],
)
def test_the_quick_count_of_declarations_is_exact(kind, each, tail):
    check_written_size(kind, many(each, MAX_VARIABLES) + tail + PADDING)
    with pytest.raises(LimitError, match="5,000 variables"):
        check_written_size(kind, many(each) + tail + PADDING)


def test_a_late_excess_is_refused_before_the_repeats_are_read(monkeypatch):
    lengths, read = [], readers.read_arrows
    monkeypatch.setattr(readers, "read_arrows", lambda t: (lengths.append(len(t)), read(t))[1])
    with pytest.raises(LimitError, match="5,000 variables"):
        dispatch.read_draft("arrows", "a -> b\n" * 100_000 + many("a -> v{}\n"))
    assert max(lengths) < 100_000

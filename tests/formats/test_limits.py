"""Oversized input gives one of our errors, and nothing else."""

import io
import zipfile

import pytest

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph.reading import parse_graph
from causal_core.formats.graph.sizes import check_written_edges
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

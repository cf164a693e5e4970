"""Sample files against their recorded answers, and other people's files against other parsers."""

import json
import re

import pytest

from causal_core.errors import CycleError, FormatError, InputError
from causal_core.formats.graph.reading import import_graph, parse_graph, read_graph
from tests.formats.helpers import INPUTS, shape
from tests.support.graphs import shared

EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
READABLE = [name for name, answer in EXPECTED.items() if "edges" in answer]


@pytest.mark.parametrize("name", READABLE)
def test_sample_gives_its_graph_with_or_without_its_file_name(name):
    graph, answer = read_graph(INPUTS / name), EXPECTED[name]
    assert sorted(map(list, graph.edges)) == sorted(answer["edges"])
    for kind in ("bidirected", "undirected"):
        assert sorted(map(sorted, getattr(graph, kind))) == answer.get(kind, [])
    for role in ("exposure", "outcome", "latent"):
        assert list(getattr(graph, role)) == answer.get(role, [])
    assert not shape(graph) & set(graph.nodes), "no stray variable"
    assert import_graph((INPUTS / name).read_bytes(), filename="wrong.json").graph == graph


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_samples_read_alike_in_other_encodings(encoding, line_end):
    for name in set(READABLE) - {"titled_cp1252.csv", "reordered_utf16.tsv"}:
        text = (INPUTS / name).read_text(encoding="utf-8-sig")
        saved = f"\n{text}\n\n".replace("\n", line_end).encode(encoding)
        assert parse_graph(saved) == parse_graph(text), name


def test_cycle_loads_and_is_named_when_a_dag_is_needed():
    with pytest.raises(CycleError, match="a -> b -> c -> a"):
        read_graph(INPUTS / "cycle.dot").require_dag()


@pytest.mark.parametrize(("name", "words"), [("broken.dot", "line 3"), ("empty.csv", "is empty")])
def test_bad_sample_is_refused(name, words):
    with pytest.raises(FormatError, match=words):
        read_graph(INPUTS / name)


def test_import_says_what_it_understood():
    imported = import_graph((INPUTS / "wrapped.R").read_bytes())
    assert imported.understood == (
        "Read 4 variables and 4 directed edges (DAGitty; exposure “Smoking”; outcome “Stroke”)."
    )
    assert (imported.format, imported.can_flip) == ("DAGitty", False)


def test_bad_arguments_are_named(tmp_path):
    for call, words in [
        (lambda: read_graph(tmp_path / "absent.dot"), "no file"),
        (lambda: read_graph(tmp_path), "cannot be opened"),
        (lambda: parse_graph("a -> b", format="pdf"), "Choose from dot"),
        (lambda: parse_graph("digraph { a -> b }", flip=True), "Only a matrix"),
        (lambda: parse_graph(None), "text or bytes"),
    ]:
        with pytest.raises(InputError, match=words):
            call()


def test_published_dagitty_files_match_dagitty_counts_and_roles():
    answers = json.loads(shared("published/answers.json").read_text(encoding="utf-8"))
    for name, answer in answers.items():
        graph = read_graph(shared(f"published/{name}"))
        assert (len(graph.nodes), graph.edge_count) == (answer["nodes"], answer["edges"]), name
        for role in {"exposure", "outcome", "latent"} & answer.keys():
            assert sorted(getattr(graph, role)) == sorted(answer[role]), name
        if name.endswith(".dagitty"):
            assert set(graph.positions) == set(graph.nodes)


@pytest.mark.parametrize("name", ["alarm", "child"])
def test_published_bif_matches_the_same_network_in_dot(name):
    assert shape(read_graph(shared(f"published/{name}.bif"))) == shape(
        read_graph(shared(f"graphs/{name}.dot"))
    )


def test_published_tetrad_text_has_each_listed_edge():
    path = shared("published/sachs.tetrad.txt")
    assert list(read_graph(path).edges) == re.findall(r"(\w+) --> (\w+)", path.read_text())


def test_benchmark_graphs_read_as_graphviz_reads_them():
    pygraphviz = pytest.importorskip("pygraphviz")
    paths = sorted(shared("graphs").glob("*.dot"))
    assert paths
    for path in paths:
        ours, theirs = read_graph(path), pygraphviz.AGraph(str(path))
        assert (list(ours.nodes), set(ours.edges)) == (theirs.nodes(), set(theirs.edges()))


@pytest.mark.parametrize("name", ["redshift.csv", "sachs.txt", "flights_similarity.csv"])
def test_real_data_tables_are_not_taken_for_graphs(name):
    with pytest.raises(FormatError, match="table of data"):
        read_graph(shared(f"data/{name}"))

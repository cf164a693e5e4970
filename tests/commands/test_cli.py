import json
import socket
from importlib.metadata import version

import pytest

from causal_core.cli import main
from causal_core.formats.graph.reading import read_graph
from causal_core.formats.graph.writing import FORMATS, write_graph
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.file_format import write_workspace
from tests.support.graphs import G1


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DAGFOLD_HOME", str(tmp_path))
    (tmp_path / "g1.dot").write_text(write_graph(G1, "dot"))
    (tmp_path / "cycle.dot").write_text("digraph { a -> b -> c -> a }")
    (tmp_path / "broken.dot").write_text("digraph {\n a -> b;\n b -> ;\n}")
    (tmp_path / "groups.csv").write_text("variable,group\nA,x\nB,y\nC,y\nD,z\nE,z\n")

    def command(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return (code, *capfd.readouterr())

    return command


def test_summarize_as_json_and_as_text(run):
    code, out, _ = run("summarize g1.dot -k 4 --format json")
    assert code == 0
    assert (
        json.loads(out).items()
        >= {
            "clusters": [["A"], ["B", "C"], ["D"], ["E"]],
            "edges": [[0, 1], [1, 2], [2, 3]],
            "added_edges": 1,
            "optimal": True,
        }.items()
    )
    assert "2. B, C" in run("summarize g1.dot -k 4")[1]


@pytest.mark.parametrize(
    ("flags", "clusters"),
    [
        ("--keep A --keep E", ["A", "BCD", "E"]),
        ("--together D E --keep A", ["A", "BC", "DE"]),
        ("--similarity groups.csv --threshold 0.5", ["A", "BC", "DE"]),
    ],
)
def test_constraints(run, flags, clusters):
    out = run(f"summarize g1.dot -k 3 --format json {flags}")[1]
    assert ["".join(cluster) for cluster in json.loads(out)["clusters"]] == clusters


@pytest.mark.parametrize("format", FORMATS.values(), ids=list(FORMATS))
def test_convert_takes_the_format_from_the_extension(run, format):
    assert run(f"convert g1.dot -o out.{format.extension}")[:2] == (0, "")
    assert read_graph(f"out.{format.extension}").edges == G1.edges


def test_canonical_dag_membership_and_picture(run):
    assert len(json.loads(run("summarize g1.dot -k 4 --canonical --format json")[1])["edges"]) == 6
    assert len(run("summarize g1.dot -k 4 --format membership")[1].splitlines()) == 6
    assert "<svg" in run("summarize g1.dot -k 4 --format svg")[1]


def test_report_of_a_graph_and_of_a_workspace(run, tmp_path):
    assert run("report g1.dot -k 4 -o report.html")[0] == 0
    assert "<strong>1 added edge</strong>" in (tmp_path / "report.html").read_text()
    (tmp_path / "w.json").write_bytes(write_workspace(Workspace(graph=G1, settings=Settings(k=2))))
    assert "<strong>5 added edges</strong>" in run("report w.json")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("summarize g1.dot -k 6", "1 to 5"),
        ("report g1.dot -k 0", "1 to 5"),
        ("summarize g1.dot -k many", "-k"),
        ("summarize cycle.dot -k 2", "a -> b -> c -> a"),
        ("summarize g1.dot -k 2 --keep Q", "“Q”"),
        ("summarize g1.dot -k 2 --threshold 0.5", "--similarity"),
        ("convert broken.dot", "line 3"),
        ("convert missing.dot", "missing.dot"),
        ("convert g1.dot -o no/folder.dot", "Cannot write"),
        ("app broken.dot", "line 3"),
        ("fold g1.dot", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line(run, line, cause):
    code, out, err = run(line)
    assert code and not out
    assert cause in err and err.count("\n") == 1


def test_a_busy_port_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, _, err = run(f"--port {port}")
    assert code == 1 and f"port {port}" in err


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"dagfold {version('dagfold')}\n"

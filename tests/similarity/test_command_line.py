import json

import pytest

from causal_core.cli import main
from tests.similarity.conftest import KEY
from tests.support.llm_server import true_score


@pytest.fixture
def summarize(tmp_path, capfd):
    graph = tmp_path / "graph.txt"
    graph.write_text("query -> plan time\nquery -> run time\nquery -> rows\n")

    def run(source, threshold):
        options = ["--similarity", str(source), "--threshold", str(threshold), "--format", "json"]
        status = main(["summarize", str(graph), "-k", "3", "--method", "cagres", *options])
        printed = capfd.readouterr()
        merged = None if status else set(max(json.loads(printed.out)["clusters"], key=len))
        return merged, printed.err

    return run


def test_names(summarize):
    assert summarize("names", 0.5)[0] == {"plan time", "run time"}


def test_a_file_and_its_unmatched_names(summarize, tmp_path):
    (tmp_path / "scores.csv").write_text("ROWS,run_time,0.9\nrows,bytes,0.9\n")
    merged, notices = summarize(tmp_path / "scores.csv", 0.5)
    assert merged == {"rows", "run time"} and "“bytes”" in notices


def test_a_model_and_its_failure(summarize, server):
    server.script = ["wrong key"]
    merged, message = summarize("llm", 0.5)
    assert merged is None and "did not accept the key" in message and KEY not in message
    assert true_score(*summarize("llm", 0.5)[0]) >= 5

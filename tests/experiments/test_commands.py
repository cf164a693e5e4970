import json
import os
import subprocess
import sys

import pytest

from causal_core.cli import main
from causal_core.formats.graph.writing import write_graph
from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.methods.summarize import METHODS
from tests.support.graphs import G1, ROOT, random_graph


@pytest.fixture
def file(tmp_path):
    def write(graph, name="graph.json"):
        (tmp_path / name).write_text(write_graph(graph, "json"), encoding="utf-8")
        return str(tmp_path / name)

    return write


def answer(capfd, *words):
    assert main([*words, "--format", "json"]) == 0
    return json.loads(capfd.readouterr().out)


def test_robustness_lists_each_deletion(file, capfd):
    record = answer(capfd, "robustness", file(G1), "-k", "4", "--together", "B", "C")
    assert record["clusters"] == [["A"], ["B", "C"], ["D"], ["E"]]
    assert record["deletions"] == [
        {"edge": list(edge), "absorbed": edge != ("D", "E")} for edge in G1.edges
    ]
    assert not {"risks", "many_errors", "versions", "tried"} & set(record)


def test_robustness_runs_every_experiment_as_text_json_and_csv(file, capfd, tmp_path):
    second = file(Graph([("a", "b"), ("Last", "d"), ("=1+1", "a")]), "second.json")
    words = ["robustness", file(G1.replace(exposure=["B"], outcome=["E"])), "-k", "4"]
    words += ["--together", "B", "C", "--add", "A", "E", "--trials", "3"]
    words += ["--second", second, "--same", "E", "Last"]
    record = answer(capfd, *words, "--csv", str(tmp_path / "tables"))
    assert record["risks"]["sets"]["original"] == ["A"]
    assert (record["tried"]["result"], record["tried"]["gained"]) == ("visible", [[0, 3]])
    assert record["many_errors"]["question"] == ["B", "E"]
    assert record["versions"]["disagreements"][0]["status"] == "opposite"
    assert len(list((tmp_path / "tables").iterdir())) == 5
    assert "'=1+1" in (tmp_path / "tables/two-versions.csv").read_text(encoding="utf-8")
    assert main(words) == 0
    text = capfd.readouterr().out
    for part in (record, record["risks"], record["tried"], record["versions"]):
        assert part["finding"] in text
    assert record["many_errors"]["findings"][0] in text


def test_results_do_not_depend_on_the_hash_seed(file):
    graph, second = file(random_graph(1, 10, bidirected=0.05)), file(random_graph(2, 10), "b.json")
    command = [sys.executable, "-m", "causal_core", "robustness", graph, "-k", "4"]
    command += ["--method", "cagres", "--trials", "3", "--second", second, "--format", "json"]
    outputs = {
        subprocess.check_output(command, cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1


def test_compare_gives_a_result_or_a_reason_for_every_method(file, capfd, tmp_path):
    LinearModel(G1).sample(100).rename(columns=str.lower).to_csv(tmp_path / "d.csv", index=False)
    words = ["compare", file(G1), "-k", "3", "--apart", "B", "C"]
    methods = answer(capfd, *words, "--data", str(tmp_path / "d.csv"))["methods"]
    assert set(methods) == {*METHODS, "meaning", "question", "cic"}
    assert list(methods["transit"]) == ["skipped"]
    assert methods["exact"]["added_edges"] == methods["best"]["added_edges"]
    assert methods["cagres"]["seconds"] >= 0 < methods["cagres"]["overlap"] <= 1
    assert main([*words, "--simulate", "--csv", str(tmp_path / "out.csv")]) == 0
    assert "on simulated data" in capfd.readouterr().out
    assert "overlap (simulated data)" in (tmp_path / "out.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["robustness", "-k", "9"], "from 1 to 5"),
        (["robustness", "-k", "3", "--delete", "A", "E"], "no edge A → E"),
        (["robustness", "-k", "3", "--treatment", "B"], "--outcome"),
        (["robustness", "-k", "3", "--second", "absent.dot"], "second version was not read"),
        (["robustness", "-k", "3", "--same", "A", "B"], "--second"),
        (["robustness", "-k", "3", "--trials", "0"], "number of trials"),
        (["compare", "-k", "0"], "from 1 to 5"),
        (["compare", "-k", "3", "--data", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_gives_one_message(file, capfd, words, message):
    assert main([words[0], file(G1), *words[1:]]) == 1
    out, err = capfd.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err

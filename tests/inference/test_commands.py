import json

import pytest

from causal_core.cli import main
from tests.inference.test_estimation import triangle
from tests.support.graphs import shared

FOLD = ["-k", "2", "--method", "cagres", "--keep", "Y"]
QUESTION = ["--treatment", "T", "--outcome", "Y"]


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def files(tmp_path):
    graph, data = tmp_path / "graph.dot", tmp_path / "data.csv"
    graph.write_text("digraph { Z -> T; Z -> Y; T -> Y }")
    triangle().rename(columns=str.lower).to_csv(data, index=False, sep=";", decimal=",")
    return graph, data


def test_adjust_gives_dagittys_stored_answers(run):
    for name, answer in json.loads(shared("published/answers.json").read_text()).items():
        _, out, _ = run("adjust", shared(f"published/{name}"), "--format", "json")
        sets = sorted(map(sorted, json.loads(out)["original"]))
        assert sets == sorted(map(sorted, answer["minimal_adjustment_sets"])), name


def test_adjust_on_graph_and_summary(run, files):
    record = json.loads(run("adjust", files[0], *QUESTION, *FOLD, "--format", "json")[1])
    assert record["original"] == record["summary"] == [["Z"]]
    assert "T ← Z → Y is open" in run("adjust", files[0], *QUESTION, "--check")[1]
    assert "not identifiable" in run("adjust", files[0], *QUESTION, "--unobserved", "Z")[1]
    assert run("adjust", files[0]) == (
        1,
        "",
        "dagfold: The graph marks no exposure. Name one with --treatment.\n",
    )


def test_a_mark_that_no_set_can_hold_is_explained(run, tmp_path):
    graph = tmp_path / "graph.dagitty"
    graph.write_text("dag { T [exposure] Y [outcome] M [adjusted] T -> M -> Y }")
    assert "M is a mediator" in run("adjust", graph)[1]
    assert json.loads(run("adjust", graph, "--ignore-adjusted", "--format", "json")[1])[
        "original"
    ] == [[]]


def test_adjust_answers_joint_and_direct_questions(run, tmp_path):
    graph = tmp_path / "graph.dagitty"
    graph.write_text(
        "dag { A [exposure] B [exposure] Y [outcome] A -> M -> Y A -> Y Z -> B -> Y Z -> Y Y -> W }"
    )

    def answer(*flags):
        return json.loads(run("adjust", graph, *flags, "--format", "json")[1])

    joint = answer()
    assert (joint["treatment"], joint["treatments"]) == (None, ["A", "B"])
    assert joint["original"] == answer("--outcomes", "Y", "W")["original"] == [["Z"]]
    assert answer("--direct", "-k", "6")["summary"] == [["M", "Z"]]
    assert answer("--direct", "--treatment", "A")["original"] == [["M"]]
    assert answer("--outcome", "B")["treatments"] == ["A"]
    assert "does not decide" in run("adjust", graph, "--direct", "--unobserved", "M")[1]
    assert "not both" in run("adjust", graph, "--treatment", "A", "--treatments", "B")[2]


def test_adjust_and_robustness_say_when_the_order_inside_a_cluster_matters(run, files):
    for command in ("adjust", "robustness"):
        assert "T comes after Z" in run(command, files[0], *QUESTION, *FOLD)[1]
    details = json.loads(run("adjust", files[0], *QUESTION, *FOLD, "--format", "json")[1])[
        "details"
    ]
    assert [side["rests_on_order"] for side in details.values()] == [False, True]


def test_effect_on_graph_and_summary(run, files):
    record = json.loads(run("effect", *files, *QUESTION, *FOLD, "--format", "json")[1])
    for side in (record["original"], record["summary"]):
        assert side["adjustment"] == ["Z"]
        assert side["interval"][0] < 2 < side["interval"][1]
    assert record["bounds"]["high"] == pytest.approx(3.5, abs=0.1)
    assert "Rows used: 4,000" in run("effect", *files, *QUESTION)[1]


def test_effect_gives_no_number_for_a_constant_treatment(run, files):
    triangle().assign(T=1).to_csv(files[1], index=False)
    status, out, error = run("effect", *files, *QUESTION)
    assert (status, out) == (1, "")
    assert "T is constant" in error

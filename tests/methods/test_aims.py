"""What Meaning and My question give on graphs that a person can check."""

import json
from dataclasses import replace

import pytest

import causal_core as cc
from causal_core.cli import main
from causal_core.folders import asset
from causal_core.methods import Recipe, answer_in, try_move, violations, with_roles
from causal_core.methods.errors import NoSetToKeepError
from causal_core.methods.suggest import threshold_steps
from causal_core.question import Question
from tests.methods import plain
from tests.methods.questions import is_valid, unlike
from tests.support.graphs import lettered, random_graph, shared

STUDY = cc.parse_graph("A -> B -> T -> M -> N -> Y -> D; A -> C -> Y; I -> T").replace(
    exposure=["T"], outcome=["Y"]
)
ASKED = Question.of("T", "Y")
FARM = cc.read_graph(asset("examples/farm.dagitty"))


def sets(summary):
    return {frozenset(cluster) for cluster in summary.clusters}


def test_groups_become_the_clusters_whatever_edges_that_adds():
    chains = cc.parse_graph("a1 -> a2 -> a3; b1 -> b2 -> b3; c1 -> c2 -> c3")
    tiers = {f"tier {n}": [f"{letter}{n}" for letter in "abc"] for n in (1, 2, 3)}
    graph = chains.replace(groups=tiers)
    summary = cc.summarize(graph, 3, aim="meaning")
    assert sets(summary) == set(map(frozenset, tiers.values()))
    assert summary.added_edges > 5 * cc.summarize(graph, 3).added_edges
    assert (summary.aim, summary.after(2).aim, summary.optimal) == ("meaning", "meaning", False)


def test_variables_without_a_group_go_by_their_scores():
    leaves = [f"leaf{number}" for number in range(12)]
    graph = cc.Graph([("hub", leaf) for leaf in leaves], groups={"first": leaves[:4]})
    scores = cc.SimilarityMatrix(
        leaves, [[0.4 * (a % 2 == b % 2) for a in range(12)] for b in range(12)]
    )
    summary = cc.summarize(graph, 4, aim="meaning", constraints=cc.Constraints(similarity=scores))
    assert sets(summary) == set(map(frozenset, (["hub"], leaves[:4], leaves[4::2], leaves[5::2])))


def test_names_count_when_no_scores_are_given():
    kinds = [
        [f"{word} {when}" for when in ("early", "late", "again")] for word in ("rain", "price")
    ]
    graph = cc.Graph([("season", name) for pair in zip(*kinds, strict=True) for name in pair])
    assert sets(cc.summarize(graph, 3, aim="meaning")) == set(map(frozenset, (["season"], *kinds)))


@pytest.mark.parametrize(("aim", "changes"), [("meaning", {"groups": {}}), ("question", {})])
def test_age_is_not_drawn_below_an_arrow(aim, changes):
    graph = cc.read_graph(asset("examples/heart.dagitty")).replace(**changes)
    summary = cc.summarize(graph, 8, aim=aim)
    assert summary.cluster_of("Age") not in {target for _, target in summary.edges}


def test_the_farm_keeps_its_four_confounders():
    summary = cc.summarize(FARM, 10, aim="question")
    answer = answer_in(summary, Question.marked_in(FARM))
    assert len(answer.adjustment) == 4
    assert is_valid(summary.canonical(), Question.marked_in(FARM), answer.adjustment)
    plain.check_steps(summary)


@pytest.mark.parametrize("aim", ["meaning", "question"])
def test_the_answer_that_fewest_edges_loses_is_kept(aim):
    graph = cc.read_graph(shared("reported/effects/answer_lost.dagitty"))
    rules, question = cc.Constraints(alone=["C", "M"]), Question.marked_in(graph)
    assert answer_in(cc.summarize(graph, 7, constraints=rules), question) is None
    summary = cc.summarize(graph, 7, aim=aim, constraints=rules)
    assert is_valid(summary.canonical(), question, answer_in(summary, question).adjustment)


def test_each_cluster_has_its_part():
    summary = lettered(STUDY, "A BI C T MN Y D")
    answer = answer_in(summary, ASKED, ["C"])
    assert dict(zip(map("".join, summary.clusters), answer.parts, strict=True)) == {
        **dict.fromkeys(["A", "BI", "D"], "leave"),
        "C": "adjust",
        "T": "treatment",
        "MN": "mediators",
        "Y": "outcome",
    }
    assert (answer.kept, answer.sentence) == (True, "Adjust for C.")


def test_a_larger_set_is_not_called_kept_and_cluster_mates_give_no_answer():
    answer = answer_in(lettered(STUDY, "ABCI T MN Y D"), ASKED, ["C"])
    assert (set(answer.adjustment), answer.wanted, answer.kept) == (set("ABCI"), ("C",), False)
    assert answer.sentence.endswith("In the full graph, adjusting for C is enough.")
    assert answer_in(lettered(STUDY, "A BT C I MN Y D"), ASKED) is None


def test_the_users_own_set_is_kept_as_whole_clusters():
    summary = cc.summarize(STUDY, 6, aim="question", adjustment=["B", "C", "I"])
    assert is_valid(summary.canonical(), ASKED, "BCI")
    assert all(set(c) <= set("BCI") or not set(c) & set("BCI") for c in summary.clusters)


@pytest.mark.parametrize(
    ("graph", "options", "told", "aim"),
    [
        (STUDY, {"adjustment": ["M"]}, "M is a mediator", "question"),
        (STUDY, {"adjustment": ["gone"]}, "“gone”", "question"),
        (STUDY.replace(outcome=[]), {}, "no question", "meaning"),
        (STUDY.replace(bidirected=[("T", "Y")]), {}, "no valid adjustment set", "meaning"),
        (STUDY, {"constraints": cc.Constraints(together=[["T", "I"]])}, "kept together", "meaning"),
    ],
)
def test_without_a_set_to_keep_summarize_refuses_and_fold_says_what_it_did(
    graph, options, told, aim
):
    recipe = Recipe(k=6, aim="question", **options)
    with pytest.raises(NoSetToKeepError, match=told):
        recipe.summarize(graph)
    folded = recipe.fold(graph)
    assert (len(folded.summary.clusters), folded.summary.aim) == (6, aim)
    assert told in folded.problem


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"aim": "beauty"}, "no aim “beauty”"),
        ({"aim": "meaning", "method": "cagres"}, "only counts edges"),
        ({"aim": "meaning", "question": ("T", "Y")}, "as a Question"),
        ({"aim": "meaning", "question": Question.of("T", "gone")}, "“gone”"),
        ({"aim": "question", "adjustment": "C"}, "not one text"),
        ({"effort": 1_001}, "1 to 1,000"),
    ],
)
def test_bad_options_are_named(options, told):
    with pytest.raises(cc.InputError, match=told):
        cc.summarize(STUDY, 6, **options)


def test_too_few_clusters_for_the_answer_name_the_k_that_keeps_it():
    with pytest.raises(cc.UnreachableKError, match="Raise k to 6") as caught:
        cc.summarize(STUDY, 3, aim="question")
    assert answer_in(caught.value.summary, ASKED).kept


def test_other_exposures_share_clusters_only_with_each_other():
    causes = [f"e{number}" for number in range(6)]
    edges = [edge for name in causes for edge in (("z", name), (name, "m"))]
    graph = cc.Graph([*edges, ("m", "y"), ("m", "y2")], exposure=causes, outcome=["y", "y2"])
    rules = with_roles(cc.Constraints(), graph, Question.of("e0", "y"))
    summary = cc.summarize(graph, 6, constraints=rules)
    assert sets(summary) == set(map(frozenset, (["z"], ["e0"], causes[1:], ["m"], ["y"], ["y2"])))
    assert (
        "its own role"
        in try_move(summary, "y2", summary.cluster_of("y"), replace(rules, alone=())).message
    )
    assert violations(cc.summarize(graph, 2), rules)


@pytest.mark.parametrize("options", [{"aim": "meaning"}, {"aim": "edges"}, {"method": "cagres"}])
def test_each_threshold_reaches_the_k_that_is_shown_for_it(options):
    graph = STUDY.replace(nodes=[*STUDY.nodes, "p", "q"])
    rules = cc.Constraints(similarity=plain.random_scores(graph.nodes, 0))
    steps = threshold_steps(graph, Recipe(k=1, constraints=rules, **options))
    assert steps[0].threshold == 0 < steps[1].threshold
    assert steps[0].k < steps[-1].k
    for step in steps[::4]:
        strict = replace(rules, threshold=step.threshold)
        summary = cc.summarize(graph, step.k, constraints=strict, **options)
        assert plain.obeys(graph, strict, summary.clusters)


def test_a_graph_large_enough_for_a_greedy_start_and_many_clusters():
    graph = random_graph(1, 130, density=0.025, bidirected=0.001)
    question = Question.of(*max(graph.edges, key=lambda edge: len(graph.parents(edge[0]))))
    rules = cc.Constraints(similarity=unlike(graph))
    summary = cc.summarize(graph, 70, aim="question", question=question, constraints=rules)
    answer = answer_in(summary, question)
    assert answer.kept and is_valid(summary.canonical(), question, answer.adjustment)
    assert summary.added_edges < 1.3 * cc.summarize(graph, 70, method="cagres").added_edges


def test_the_command_takes_an_aim_a_question_and_groups(tmp_path, capsys):
    file, groups = tmp_path / "study.dagitty", tmp_path / "groups.csv"
    file.write_text(cc.write_graph(STUDY, "dagitty"))
    groups.write_text("variable,group\nB,Care\nM,Care\n")

    def run(*flags):
        code = main(["summarize", str(file), "-k", "6", *flags])
        return code, capsys.readouterr()[bool(code)]

    text = run("--aim", "question", "--adjustment", "C")[1]
    assert "Adjust for: C\n" in text and "the fewest found is" in text
    record = json.loads(run("--aim", "meaning", "--groups", str(groups), "--format", "json")[1])
    assert record["split_groups"][0]["edges"] == [["B", "T"], ["T", "M"]]
    assert record["fewest_added_edges"] <= record["added_edges"] and not record["optimal"]
    assert "Treatment: M\n" in run("--aim", "question", "--treatment", "M")[1]
    assert "needs --aim question" in run("--adjustment", "C")[1]

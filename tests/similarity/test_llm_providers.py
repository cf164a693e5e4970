"""The default requests against each provider's documented limits."""

import json

import pytest

from causal_core.folders import data_folder
from causal_core.formats.groups import import_groups
from causal_core.graph import Graph
from causal_core.similarity.llm.grouping import GroupingPlan
from causal_core.similarity.llm.naming import NamingPlan
from causal_core.similarity.llm.scoring import ScoringPlan, llm_similarity
from causal_core.similarity.llm.settings import LlmError, llm_settings
from tests.similarity.test_llm_scores import assert_the_servers_scores, variables
from tests.support.graphs import G1
from tests.support.llm_server import true_score

SAVED = {
    "cc69b64cbd27c4b7.jsonl": {"35c5828febba62f370b21f53cce37298": 7},
    "c371a1588714cb24.jsonl": {"f2314439597c11e2": "Pair"},
}
NAMES = [f"systolic blood pressure at visit {visit}" for visit in range(30)]
DESCRIBED = Graph(
    nodes=NAMES, descriptions=dict.fromkeys(NAMES, "安静時に測った血圧の平均値。" * 20)
)


@pytest.mark.parametrize("provider", ["openai", "azure", "ollama", "llama.cpp"])
def test_every_kind_of_request_fits_with_its_schema(server, provider):
    server.provider = provider
    assert_the_servers_scores(llm_similarity(Graph(nodes=NAMES)))
    few = DESCRIBED.subgraph(NAMES[:12])
    assert llm_similarity(few).names == few.nodes
    clusters = [NAMES[start : start + 2] for start in range(0, 30, 2)]
    assert len(NamingPlan(DESCRIBED, clusters, llm_settings()).run()) == 15
    groups = import_groups(GroupingPlan(DESCRIBED, 2, llm_settings()).run(), DESCRIBED).groups
    assert groups == {"Early": tuple(NAMES[:15]), "Late": tuple(NAMES[15:])}
    assert server.overflows == 0
    assert all("response_format" in request.body for request in server.received)


def test_openai_itself_gets_few_large_requests():
    assert len(ScoringPlan(variables(60), llm_settings()).questions) == 3


@pytest.mark.parametrize(("provider", "pairs"), [("no schemas", None), ("azure", 200)])
def test_a_refused_schema_is_dropped_once_and_unasked(server, provider, pairs):
    server.provider, server.behaviour = provider, "fenced"
    plan = ScoringPlan(variables(25), llm_settings(pairs=pairs))
    assert_the_servers_scores(plan.run())
    with_schema = ["response_format" in request.body for request in server.received]
    assert with_schema == [True] + [False] * len(plan.questions)


@pytest.mark.parametrize("context", [4096, 2048, 1500])
def test_the_answer_to_a_cut_prompt_is_neither_used_nor_saved(server, context):
    server.provider, server.context = "ollama", context
    with pytest.raises(LlmError, match=f"read only {context:,} tokens"):
        ScoringPlan(variables(58), llm_settings(pairs=2000)).run()
    assert ScoringPlan(variables(58), llm_settings()).saved_pairs == 0


def test_a_reasoning_models_thoughts_are_passed_over(server):
    server.behaviour = "thoughts"
    assert_the_servers_scores(llm_similarity(G1))


def test_alike_scores_are_judged_over_the_whole_run(server):
    server.script = ["nines"]
    scores = llm_similarity(variables(20))
    assert scores.score("thing 0", "thing 8") == 0.9
    assert scores.score("thing 0", "thing 17") == true_score("thing 0", "thing 17") / 10
    server.behaviour = "nines"
    assert llm_similarity(variables(9), context="Nine items").score("thing 0", "thing 8") == 0.9
    with pytest.raises(LlmError, match="every pair the same score"):
        llm_similarity(variables(20), context="Everything")
    assert ScoringPlan(variables(20), llm_settings(), context="Everything").saved_pairs == 0


def test_groups_are_asked_for_once_and_one_group_is_refused(server):
    server.script = ["alike"]
    with pytest.raises(LlmError, match="did not sort"):
        GroupingPlan(G1, 2, llm_settings()).run()
    first = GroupingPlan(G1, 2, llm_settings()).run()
    assert GroupingPlan(G1, 2, llm_settings()).run() == first
    assert len(server.received) == 2


def test_answers_that_release_8ad1e67_saved_are_still_used():
    folder = data_folder() / "llm-answers"
    folder.mkdir(parents=True)
    for file, answers in SAVED.items():
        (folder / file).write_text(f"\n{json.dumps(answers)}")
    graph = Graph(nodes=["A", "B"])
    assert llm_similarity(graph).score("A", "B") == 0.7
    assert NamingPlan(graph, [graph.nodes], llm_settings()).run() == {frozenset("AB"): "Pair"}

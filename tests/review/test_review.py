from dataclasses import replace
from itertools import combinations, product

import pytest

from causal_core.graph import Graph
from causal_core.review.claims import saving
from causal_core.review.levels import Level
from causal_core.review.priority import rank_claims
from causal_core.review.verdicts import judge, merge_verdicts, standing
from causal_core.summary import Summary, unfolded
from causal_core.workspace.document import Workspace
from tests.support.graphs import G1, random_graph, random_partition

FOUR = ["A", "BC", "D", "E"]


def level(workspace, clusters=FOUR):
    return Level(workspace, Summary(workspace.graph, map(list, clusters)))


def claim(top, first, second=""):
    return next(c for c in top.claims if (c.first, c.second) == (tuple(first), tuple(second)))


def marked(*judgements, reviewer="Reviewer 1"):
    workspace = Workspace(graph=G1)
    for first, second, answer in judgements:
        workspace = judge(
            workspace, claim(level(workspace), first, second), answer, reviewer=reviewer
        )
    return workspace


def test_five_clusters_of_twelve_variables_take_15_checks():
    graph = Graph(nodes=["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"])
    top = level(Workspace(graph=graph), ["abcd", "ef", "gh", "ij", "kl"])
    assert saving(top.summary, top.claims) == "15 checks in place of 66 pairs"


@pytest.mark.parametrize("seed", range(15))
def test_claims_cover_each_pair_once_and_each_edge(seed):
    graph = random_graph(seed, size=10, bidirected=0.05)
    claims = level(Workspace(graph=graph), random_partition(graph, 4, seed)).claims
    pairs = [
        frozenset(pair)
        for one in claims
        if one.kind != "hidden cause"
        for pair in (product(one.first, one.second) if one.second else combinations(one.first, 2))
    ]
    assert len(pairs) == len(set(pairs)) == 45
    assert sorted(edge for one in claims for edge in one.edges) == sorted(graph.edges)
    assert {edge for one in claims for edge in one.bidirected} == set(graph.bidirected)


def test_verdicts_that_still_apply_stay_and_the_rest_are_out_of_date():
    workspace = marked(("D", "E", "agree"), ("A", "BC", "agree"), ("A", "E", "unsure"))
    coarser = standing(level(workspace, ["ABC", "D", "E"]))
    assert [verdict.second for verdict in coarser.out_of_date] == [("B", "C"), ("E",)]
    mended = replace(workspace, graph=G1.replace(edges=G1.edges[1:]))
    assert [verdict.second for verdict in standing(level(mended)).out_of_date] == [("B", "C")]
    assert not standing(level(workspace)).out_of_date


def test_only_an_agreed_absence_carries_over_to_parts():
    finer = standing(level(marked(("BC", "E", "agree")), "ABCDE"))
    assert {one.first for one, _ in finer.judged} == {("B",), ("C",)}
    assert standing(level(marked(("BC", "E", "disagree")), "ABCDE")).out_of_date


def test_a_verdict_inside_an_opened_cluster_counts():
    workspace = Workspace(graph=random_graph(2, size=20))
    top = level(workspace, [workspace.graph.nodes])
    inner = top.open(top.summary.clusters[0])
    for one in inner.claims:
        workspace = judge(workspace, one, "agree", reviewer="")
    now = standing(Level(workspace, top.summary))
    assert [one for one, _ in now.judged] == inner.claims and not now.out_of_date


def test_a_second_thought_replaces_and_a_colleague_adds():
    mine = marked(("D", "E", "unsure"), ("D", "E", "agree"))
    theirs = marked(("D", "E", "disagree"), ("BC", "", "agree"), reviewer="Reviewer 2")
    merged = merge_verdicts(merge_verdicts(mine, theirs), theirs)
    assert [verdict.answer for verdict in merged.verdicts] == ["agree", "disagree", "agree"]
    assert [one.first for one, _ in standing(level(merged)).disputed] == [("D",)]


def test_claims_that_the_effect_rests_on_come_first():
    graph = Graph(["zt", "zy", "ty", "wt", "ab"], exposure=["t"], outcome=["y"])
    claims = Level(Workspace(graph=graph), unfolded(graph)).claims
    ranked = rank_claims(claims, graph)
    ends = ["".join(sorted(entry.claim.first + entry.claim.second)) for entry in ranked]
    # Of the absent edges, only w -> y would open a back door, and y -> z or y -> w a cycle.
    assert ends[:4] == ["wy", "ty", "tz", "yz"]
    assert "adjusting for z" in ranked[0].reason and not ranked[4].reason
    last = ranked[-1].claim
    assert rank_claims(claims, graph, contradicted={last.subject: ""})[0].claim == last

from dataclasses import replace
from itertools import combinations, product

import pytest

from causal_core.graph import Graph
from causal_core.review import levels
from causal_core.review.agenda import agenda_of, essentials_of
from causal_core.review.consensus import Panel
from causal_core.review.earlier_clusters import earlier_clusters
from causal_core.review.levels import Level
from causal_core.review.objections import grant, is_met, objections_to, open_objections
from causal_core.review.verdicts import judge, merge_verdicts, standing
from causal_core.summary import Summary, unfolded
from causal_core.workspace.current_summary import fold, with_settings, with_shown
from causal_core.workspace.document import Workspace
from causal_core.workspace.file_format import read_workspace, write_workspace
from causal_core.workspace.renaming import swap_names
from causal_core.workspace.review_setup import ReviewSetup
from causal_core.workspace.verdict import Objection, merged_verdicts
from tests.review.studies import STUDY, between, top_of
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
    assert len(top.claims) == 15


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


def said(answer, *, reviewer="R", device="1", time="1", round=1):
    (verdict,) = judge(STUDY, between("Parks", "Stroke"), answer, reviewer=reviewer).verdicts
    return replace(verdict, device=device, time=time, round=round)


def test_people_with_one_name_or_none_do_not_replace_each_other():
    claim, workspace = between("Parks", "Stroke"), STUDY
    for device, answer in (("1", "unsure"), ("2", "disagree"), ("1", "agree")):
        workspace = judge(workspace, claim, answer, reviewer="", device=device)
    assert [verdict.answer for verdict in workspace.verdicts] == ["disagree", "agree"]


def test_lists_merge_to_the_same_verdicts_in_either_order():
    old, new = said("unsure"), said("agree", time="2")
    namesake, again = said("disagree", device="2"), said("agree", time="3", round=2)
    ours, theirs = [old, again], [new, namesake]
    assert {*merged_verdicts(ours, theirs)} == {*merged_verdicts(theirs, ours)}
    assert merged_verdicts(ours, theirs) == (new, again, namesake)
    assert merged_verdicts([], [old, namesake], base=[old]) == (namesake,)


@pytest.mark.parametrize(
    ("answers", "needed", "outcome"),
    [
        ("aaad", 75, "accepted"),
        ("aaad", 76, "unsettled"),
        ("aauu", 51, "unsettled"),
        ("dddu", 75, "rejected"),
        ("", 75, "unchecked"),
    ],
)
def test_the_rule_for_consensus(answers, needed, outcome):
    words = {"a": "agree", "d": "disagree", "u": "unsure"}
    verdicts = [said(words[letter], device=str(n)) for n, letter in enumerate(answers)]
    assert Panel(verdicts, ReviewSetup(consensus=needed)).outcome(verdicts) == outcome


@pytest.mark.parametrize(
    ("other", "same_person", "standing_answers"),
    [
        ({"channel": "file"}, {}, ["agree"]),
        ({"round": 3}, {}, ["agree"]),
        ({}, {}, ["disagree", "agree"]),
        ({}, {"R": True}, ["agree"]),
        ({"channel": "file"}, {"R": False}, ["disagree", "agree"]),
    ],
)
def test_a_name_is_one_person_unless_it_answers_twice_at_once(other, same_person, standing_answers):
    verdicts = [
        said("unsure"),
        said("disagree", time="2", round=2),
        replace(said("agree", device="2", time="3"), **other),
    ]
    panel = Panel(verdicts, ReviewSetup(same_person=same_person))
    assert [verdict.answer for verdict in panel.tally(verdicts).verdicts] == standing_answers
    assert panel.size == len(standing_answers)


@pytest.mark.parametrize(
    ("objection", "accepted"), [(None, set()), (Objection("C", "E", "causes"), {("B",)})]
)
def test_the_parts_of_a_disputed_absence_are_not_accepted_by_its_supporters(objection, accepted):
    workspace = marked(("BC", "E", "agree"))
    wide = claim(level(workspace), "BC", "E")
    workspace = judge(workspace, wide, "disagree", reviewer="Reviewer 2", objection=objection)
    assert {one.first for one, _ in standing(level(workspace, "ABCDE")).judged} == accepted


def test_a_verdict_on_an_arrow_does_not_outlast_a_change_of_its_hidden_cause():
    plain, confounded = G1, G1.replace(bidirected=[("D", "E")])
    for before, after in ((plain, confounded), (confounded, plain)):
        workspace = Workspace(graph=before)
        arrow = claim(level(workspace), "D", "E")
        workspace = judge(workspace, arrow, "agree", reviewer="R", device="1")
        assert not standing(level(replace(workspace, graph=after))).judged
    of_version_1 = replace(marked(("D", "E", "agree")), graph=confounded)
    assert not standing(level(of_version_1)).out_of_date


def test_an_objection_counts_once_a_person_and_stays_until_it_is_met_or_taken_back():
    first, second = Objection("Parks", "Stroke", "causes"), Objection("Stroke", "Parks", "causes")

    def held(*verdicts, graph=STUDY.graph):
        return open_objections(Panel(verdicts, ReviewSetup()), graph)

    raised = replace(said("disagree"), objection=first)
    again = replace(raised, round=2, time="2")
    assert held(raised, again) == held(raised, replace(again, objection=None)) == {first: 1}
    assert not held(raised, said("agree", round=2, time="2"))
    other = replace(raised, reviewer="S", objection=second)
    assert held(raised, other, graph=grant(STUDY.graph, first).graph) == {second: 1}


def test_the_reviewed_clusters_are_offered_again_after_a_reshuffle():
    def shown(workspace):
        workspace = with_shown(workspace, fold(workspace))
        return Level(workspace, fold(workspace).summary)

    sent = shown(with_settings(Workspace(graph=G1), k=4, method="cagres"))
    workspace = sent.sent_from(sent.workspace)
    grown = workspace.graph.replace(nodes=[*G1.nodes, "F"])
    workspace = shown(with_settings(replace(workspace, graph=grown), k=1)).workspace
    assert earlier_clusters(shown(workspace)) is None
    for one in sent.claims:
        workspace = judge(workspace, one, "agree", reviewer="R")
    earlier = earlier_clusters(shown(workspace))
    assert earlier.verdicts == len(sent.claims)
    back = shown(replace(workspace, manual_clusters=earlier.clusters))
    assert not standing(back).out_of_date and earlier_clusters(back) is None


def test_an_agreement_that_a_second_round_took_back_does_not_carry_over():
    (agreed,) = marked(("BC", "E", "agree")).verdicts
    rounds = replace(agreed, device="1"), replace(agreed, device="1", round=2, answer="disagree")
    assert not standing(level(Workspace(graph=G1, verdicts=rounds), "ABCDE")).judged


def test_stored_inner_clusters_outlast_another_search_a_rename_and_a_file(monkeypatch):
    workspace = Workspace(graph=random_graph(2, size=20))
    top = level(workspace, [workspace.graph.nodes])
    inner = top.open(top.summary.clusters[0])
    workspace = judge(inner.pinned_in(workspace), inner.claims[0], "agree", reviewer="")
    workspace = read_workspace(write_workspace(swap_names(workspace, "v3", "new")))
    monkeypatch.setattr(levels, "Recipe", None)
    assert len(standing(level(workspace, [workspace.graph.nodes])).judged) == 1


def test_the_agenda_starts_with_what_the_data_contradicts_then_what_the_estimate_rests_on():
    top = top_of(STUDY)
    essentials = essentials_of(top)
    agenda = agenda_of(top, essentials)
    assert agenda[0].claim == between("Walking", "Stroke")
    assert [bool(item.reason) for item in agenda] == sorted(map(bool, (i.reason for i in agenda)))[
        ::-1
    ]
    reasons = {item.claim: item.reason for item in agenda}
    assert "if, for example, Parks caused Stroke." in reasons[between("Parks", "Stroke")]
    assert not reasons[between("Age", "Parks")]
    last = agenda[-1].claim
    assert agenda_of(top, essentials, {last.subject: ""})[0].claim == last


def test_inside_a_cluster_that_is_spared_nothing_matters():
    top = top_of(STUDY)
    assert essentials_of(top.open(("Age", "Income"))).risks == {}


def test_without_a_stated_question_or_a_set_no_claim_is_singled_out():
    unasked = STUDY.graph.replace(exposure=())
    confounded = STUDY.graph.replace(bidirected=[("Walking", "Stroke")])
    for graph in (unasked, confounded):
        assert essentials_of(top_of(replace(STUDY, graph=graph))) is None


def test_a_finding_of_no_effect_rests_on_the_absent_paths():
    graph = Graph(["zt", "zy", "tm"], exposure=["t"], outcome=["y"])
    essentials = essentials_of(Level(Workspace(graph=graph), unfolded(graph)))
    alone = {"".join(sorted(c.first + c.second)) for c, r in essentials.risks.items() if r.alone}
    assert essentials.adjusted is None and alone == {"ty", "my", "tz"}


@pytest.mark.parametrize(
    "present", [{}, {"edges": ["ab"]}, {"edges": ["ba"], "bidirected": ["ab"]}]
)
def test_granting_any_objection_meets_it(present):
    graph = Graph(nodes=["a", "b"], **present)
    links = [link for one in level(Workspace(graph=graph), "ab").claims for link in one.links]
    offered = objections_to("a", "b", links)
    assert len(offered) == (2 if "bidirected" in present else 3)
    for objection in offered:
        mended = grant(graph, objection).graph
        assert mended.is_dag and is_met(objection, mended) and not is_met(objection, graph)
        assert grant(mended, objection).graph == mended

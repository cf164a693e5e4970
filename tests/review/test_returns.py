"""The files that reviewers send back."""

from dataclasses import replace

import pytest

from causal_core.graph import Graph
from causal_core.review.agenda import Item
from causal_core.review.returns import take_returns
from causal_core.review.reviewer_page import page_to_send
from causal_core.review.verdicts import judge, standing
from causal_core.workspace.document import Workspace
from causal_core.workspace.file_format import write_workspace
from causal_core.workspace.renaming import swap_names
from tests.review.studies import STUDY, answer_file, between, top_of

FIRST = answer_file("Réviseur 1", ("Parks", "Stroke", "agree"), ("Age", "Walking", "unsure"))
SECOND = answer_file("Reviewer 2", ("Parks", "Stroke", "disagree"), device="b" * 32)


def taken(*contents, workspace=STUDY):
    return take_returns(workspace, [(f"{n}.json", each) for n, each in enumerate(contents)])


def test_many_files_at_once_and_none_twice():
    copy = write_workspace(judge(STUDY, between("Age", "Stroke"), "agree", reviewer="Reviewer 3"))
    once = taken(FIRST, SECOND, copy, FIRST)
    assert once.sentence.startswith("Read 4 files. Added 4 verdicts")
    assert not standing(top_of(once.workspace)).out_of_date
    twice = taken(copy, SECOND, FIRST, workspace=once.workspace)
    assert twice.workspace == once.workspace and "Nothing was new" in twice.sentence


def test_a_later_file_replaces_an_earlier_one_in_whichever_order_they_come():
    later = answer_file(
        "Reviewer 2",
        ("Parks", "Stroke", "agree"),
        device="b" * 32,
        time="2026-03-01T09:30:00-01:00",
    )
    for files in ((SECOND, later), (later, SECOND)):
        assert [verdict.answer for verdict in taken(*files).workspace.verdicts] == ["agree"]


def test_a_file_saved_again_under_another_name_does_not_count_its_answers_twice():
    renamed = FIRST.replace("Réviseur 1".encode(), b"Reviewer 1")
    assert taken(FIRST, renamed).workspace == taken(FIRST).workspace


def test_answers_follow_a_variable_that_was_renamed_while_they_were_out():
    renamed = swap_names(top_of(STUDY).sent_from(STUDY), "Parks", "Green space")
    once = taken(FIRST, workspace=renamed).workspace
    assert len(standing(top_of(once)).judged) == 2
    again = swap_names(once, "Age", "Years")
    assert taken(FIRST, workspace=again).workspace == again


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_saved_again_reads_the_same(encoding):
    saved = f"\r\n{FIRST.decode()}\r\n".encode(encoding)
    assert taken(saved).workspace == taken(FIRST).workspace != STUDY


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty|neither"),
        (b"a,b\n1,2\n", "neither"),
        (FIRST[:-30], "JSON"),
        (FIRST.replace(b'"version": 1', b'"version": 2'), "newer"),
        (FIRST.replace(b'"unsure"', b'"maybe"'), "answers.1.answer"),
        (answer_file("R", ("Parks", "Stroke", "agree"), note="x" * 1001), "1000 characters"),
        (
            answer_file(
                "R",
                ("Parks", "Stroke", "disagree"),
                objection={"one": "Age", "other": "Care", "instead": "causes"},
            ),
            "not about",
        ),
        (page_to_send(top_of(STUDY), [Item(between("Age", "Care"))]).encode(), "page itself"),
        (b" " * 11 * 2**20, "larger than"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_named_and_stops_no_other(content, cause):
    returns = taken(content, SECOND)
    (refusal,) = returns.refusals
    assert refusal.startswith("“0.json” was left out")
    assert any(words in refusal for words in cause.split("|")), refusal
    assert returns.workspace == taken(SECOND).workspace


def test_answers_about_another_graph_are_refused():
    other = replace(Workspace(), graph=Graph([("Age", "Height")]))
    returns = taken(FIRST, workspace=other)
    assert "another graph" in returns.refusals[0] and returns.workspace == other

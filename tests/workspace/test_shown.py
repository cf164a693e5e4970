"""Stored clusters: reopening does not search, and verdicts keep the clusters that they judged."""

from dataclasses import replace

import pytest

from causal_core.methods import Folded, Recipe
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.workspace.current_summary import fold, folding_key, with_shown
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.file_format import read_workspace, write_workspace
from causal_core.workspace.renaming import swap_names
from causal_core.workspace.verdict import Verdict
from tests.support.graphs import G1
from tests.workspace.full import FULL, FULL_2

# No search gives these: they stand for what another release's search once found.
ODD = (("A",), ("C",), ("B", "D", "E"))
VERDICT = Verdict(kind="edge", first=("C",), second=ODD[2], claim="", answer="agree")


def changed(workspace, **settings):
    return replace(workspace, settings=replace(workspace.settings, **settings))


def reopened(workspace):
    return read_workspace(write_workspace(workspace))


def seen(workspace):
    return with_shown(workspace, fold(workspace))


@pytest.fixture
def odd():
    workspace = Workspace(graph=G1, settings=Settings(k=3))
    assert fold(workspace).summary.clusters != ODD
    return with_shown(workspace, Folded(Summary(G1, ODD, method="best")))


def test_reopening_shows_the_stored_clusters_and_their_steps_without_a_search(odd, monkeypatch):
    monkeypatch.delattr(Recipe, "summarize")
    monkeypatch.delattr(Recipe, "fold")
    summary = fold(reopened(odd)).summary
    assert summary.clusters == ODD
    assert sum(merge.added_edges for merge in summary.merges) == summary.added_edges


def test_storing_clusters_is_no_change_to_the_work(odd):
    assert odd == replace(odd, shown=())


def test_cagres_keeps_its_own_steps():
    workspace = Workspace(graph=G1, settings=Settings(k=2, method="cagres", premerge=True))
    assert fold(reopened(seen(workspace))).summary.merges == fold(workspace).summary.merges


def test_only_clusters_with_verdicts_outlive_other_settings(odd):
    for verdicts in ((), (VERDICT,)):
        workspace = replace(odd, verdicts=verdicts)
        for k in (4, 2, 5):
            workspace = reopened(seen(changed(workspace, k=k)))
        assert len(workspace.shown) == 1 + len(verdicts)
        assert (fold(changed(workspace, k=3)).summary.clusters == ODD) == bool(verdicts)


def test_a_rename_keeps_the_judged_clusters(odd):
    renamed = swap_names(replace(odd, verdicts=(VERDICT,)), "C", "Smoking")
    assert fold(renamed).summary.clusters == (("A",), ("Smoking",), ODD[2])
    assert fold(swap_names(renamed, "C", "Smoking")).summary.clusters == ODD


def test_clusters_that_were_edited_in_the_file_are_searched_for_again(odd):
    cyclic = replace(odd.shown[0], clusters=(("A", "E"), ("B", "C"), ("D",)))
    assert fold(replace(odd, shown=(cyclic,))) == fold(replace(odd, shown=()))


def test_the_key_survives_a_save_and_covers_groups_and_the_question():
    for workspace in (FULL, changed(FULL, threshold=1)):
        assert folding_key(reopened(workspace)) == folding_key(workspace)
    plain = Workspace(graph=G1)
    grouped = replace(plain, graph=G1.replace(groups={"Middle": ["B", "C"]}))
    asked = replace(plain, question=Question(("B",), ("E",)))
    assert len({folding_key(workspace) for workspace in (plain, grouped, asked)}) == 3
    released = {"aim": "edges", "roles_share": False}
    assert len({folding_key(changed(w, **released)) for w in (plain, grouped, asked)}) == 1


def test_the_key_stays_as_saved_files_hold_it():
    keys = [folding_key(w) for w in (FULL, changed(FULL_2, method="best"))]
    assert keys == ["f3fdbdf464975e26a779", "95baaed160c6aff46a46"]

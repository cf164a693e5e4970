import errno
import os
from dataclasses import replace
from pathlib import Path

import pytest

from causal_core.errors import FormatError, InputError
from causal_core.workspace import edits
from causal_core.workspace.desk import Desk
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.file_format import write_workspace
from causal_core.workspace.store import StorageError
from tests.support.graphs import G1
from tests.workspace.full import FULL


def add(name):
    return lambda graph: edits.add_variable(graph, name)


def on_disk(desk):
    return desk.store.load(desk.id)[0]


def second_tab(desk, browser="two"):
    tab = Desk(desk.store, Workspace(), browser=browser)
    tab.resume(desk.id)
    return tab


def test_every_change_is_saved_and_undo_spares_later_settings(desk):
    desk.edit(add("F"))
    desk.change(lambda workspace: replace(workspace, settings=Settings(k=2)))
    desk.undo()
    assert on_disk(desk) == Workspace(graph=G1, title="Mine", settings=Settings(k=2))
    desk.redo()
    assert [change.text for change in on_disk(desk).changes] == ["Added F"]
    desk.undo()
    desk.edit(add("G"))
    assert not desk.can_redo


def test_a_rename_reaches_everything_and_can_be_undone(desk):
    desk.start(FULL)
    desk.edit(lambda graph: edits.rename(graph, "Âge", "Years"))
    assert "Âge" not in write_workspace(replace(on_disk(desk), changes=())).decode()
    assert on_disk(desk).similarity.filled.score("Years", "U") == 0.5
    desk.undo()
    assert on_disk(desk) == FULL


def test_a_variable_does_not_inherit_a_deleted_namesakes_scores(desk):
    desk.start(FULL)
    desk.edit(lambda graph: edits.delete(graph, names=["Âge"]))
    desk.edit(lambda graph: edits.rename(graph, "Clinic", "Âge"))
    assert desk.workspace.similarity.filled.score("Âge", "U") is None
    desk.undo()
    desk.undo()
    assert desk.workspace == FULL


def test_several_edits_apply_all_or_none(desk):
    with pytest.raises(InputError, match="already"):
        desk.edit_all([add("F"), add("A")])
    assert desk.workspace.graph == G1


def test_an_idle_tab_catches_up_and_keeps_its_opening(desk):
    idle = second_tab(desk)
    desk.edit(add("F"))
    idle.refresh()
    assert idle.workspace == desk.workspace and idle.caught_up
    assert idle.opening == desk.opening


def test_untouched_work_has_one_opening_for_each_browser(desk):
    desk.start(Workspace(), save=False)
    opening = desk.opening
    assert Desk(desk.store, Workspace(), browser="one", draft=desk.draft).opening == opening
    assert Desk(desk.store, Workspace(), browser="two", draft=desk.draft).opening != opening
    assert desk.id is None and desk.save() == desk.id == opening


@pytest.mark.parametrize("method", ["replace", "read_bytes"])
def test_a_file_that_windows_holds_for_a_moment_is_tried_again(desk, monkeypatch, method):
    real, refusals = getattr(Path, method), [1, 2, 3]

    def held(*arguments):
        if refusals:
            refusals.pop()
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(*arguments)

    monkeypatch.setattr(Path, method, held)
    desk.edit(add("F"))
    assert not refusals and desk.save_error is None and "F" in on_disk(desk).graph.nodes


def test_a_full_disk_keeps_the_old_file_and_the_open_work(desk, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patched:
        patched.setattr(os, "fsync", full)
        desk.edit(add("F"))
        assert "No space left" in desk.save_error
        assert on_disk(desk).graph == G1
        with pytest.raises(StorageError, match="would lose it"):
            desk.start(Workspace())
    desk.refresh()
    assert desk.save_error is None and "F" in on_disk(desk).graph.nodes


def test_a_damaged_file_is_never_overwritten(desk, tmp_path):
    file = tmp_path / "workspaces" / f"{desk.id}.json"
    file.write_bytes(b'{"format": "dagf')
    with pytest.raises(FormatError, match="damaged"):
        second_tab(desk)
    desk.refresh()
    assert file.read_bytes() == b'{"format": "dagf'
    assert on_disk(desk).graph == G1


def test_a_browser_lists_only_what_it_opened(desk):
    other = Desk(desk.store, Workspace(), browser="two")
    other.start(Workspace(title='Their "own"'))
    assert [entry.title for entry in desk.store.recent(browser="two")] == ['Their "own"']
    assert len(desk.store.recent(browser=None)) == 2
    assert desk.store.last_opened("one") == desk.id
    desk.store.delete(desk.id)
    assert desk.store.last_opened("one") is None

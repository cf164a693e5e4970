"""One tab's open workspace: every change is saved, and edits of the graph can be undone."""

import hashlib
import secrets
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from causal_core.errors import DagfoldError
from causal_core.graph import Graph
from causal_core.workspace.document import Change, Workspace, now
from causal_core.workspace.edits import Edit
from causal_core.workspace.renaming import swap_names
from causal_core.workspace.store import ConflictError, StorageError, Store, new_token

UNDO_STEPS = 200


@dataclass(frozen=True)
class _Step:
    """What to go back to. Verdicts and settings made since then are not touched."""

    graph: Graph
    changes: tuple[Change, ...]
    renamed: tuple[str, str] | None


def _edited(workspace: Workspace, edit: Edit) -> Workspace:
    logged = [Change(text=edit.text, time=now())] if edit.text else []
    after = replace(workspace, graph=edit.graph, changes=(*workspace.changes, *logged))
    return swap_names(after, *edit.renamed) if edit.renamed else after


class Desk:
    def __init__(
        self, store: Store, workspace: Workspace, *, browser: str, draft: str | None = None
    ) -> None:
        self.store = store
        self.browser = browser
        self.lock = threading.RLock()
        self.notices: list[str] = []
        """Things that happened to the work, which the user has not been told yet."""
        self._take(workspace, None, None, draft)

    def _take(
        self, workspace: Workspace, id: str | None, revision: str | None, draft: str | None = None
    ) -> None:
        self.workspace = workspace
        self.id = id
        """None until the first change, so that looking at an example leaves no file."""
        self.draft = draft or secrets.token_hex(6)
        """Stands in the page's address while there is no id. With `browser`, it gives the id."""
        self.opening = (
            id or hashlib.sha256(f"{self.browser} {self.draft}".encode()).hexdigest()[:32]
        )
        """Names the open work, before and after its first save and after a server restart."""
        self.save_error: str | None = None
        self._revision = revision
        self._has_written = False
        self._undo: deque[_Step] = deque(maxlen=UNDO_STEPS)
        self._redo: deque[_Step] = deque()

    def start(self, workspace: Workspace, *, save: bool = True) -> None:
        """Open something new beside the current work, which stays saved."""
        with self.lock:
            self._require_saved()
            self._take(workspace, None, None)
            if save:
                self._save()

    def resume(self, id: str) -> None:
        with self.lock:
            self._require_saved()
            workspace, revision = self.store.load(id)
            self._take(workspace, id, revision)
            self.store.remember(id, browser=self.browser)

    def refresh(self) -> None:
        """Catch up with what another tab has saved, or try a failed save again."""
        with self.lock:
            if self.save_error:
                self._save()
            elif self.id and self.store.revision(self.id) not in (self._revision, None):
                try:
                    self.resume(self.id)
                    self.notices.append("This tab now shows the changes made in another tab.")
                except DagfoldError as error:
                    self._fork(str(error))

    def change(self, update: Callable[[Workspace], Workspace]) -> None:
        with self.lock:
            changed = update(self.workspace)
            if changed != self.workspace:
                self.workspace = changed
                self._save()

    def note(self, update: Callable[[Workspace], Workspace]) -> None:
        """Keep what was worked out for a page. A tab that only looks writes nothing."""
        with self.lock:
            before, self.workspace = self.workspace, update(self.workspace)
            if self.workspace is not before and self._has_written and self.id:
                with suppress(DagfoldError):
                    self._revision = self.store.save(
                        self.id, self.workspace, replacing=self._revision
                    )

    def edit(self, make: Callable[[Graph], Edit]) -> Edit:
        with self.lock:
            before = self.workspace
            edit = make(before.graph)
            if edit.renamed or edit.graph != before.graph:
                self._undo.append(_Step(before.graph, before.changes, edit.renamed))
                self._redo.clear()
                self.change(lambda _: _edited(before, edit))
            return edit

    def edit_all(self, makes: Sequence[Callable[[Graph], Edit]]) -> None:
        """Several edits, or none if one of them is refused."""
        with self.lock:
            trial = self.workspace
            for make in makes:
                trial = _edited(trial, make(trial.graph))
            for make in makes:
                self.edit(make)

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def can_redo(self) -> bool:
        return bool(self._redo)

    def undo(self) -> None:
        self._travel(self._undo, self._redo)

    def redo(self) -> None:
        self._travel(self._redo, self._undo)

    def _travel(self, source: deque[_Step], destination: deque[_Step]) -> None:
        with self.lock:
            if source:
                step, here = source.pop(), self.workspace
                destination.append(_Step(here.graph, here.changes, step.renamed))
                there = swap_names(here, *step.renamed) if step.renamed else here
                self.change(lambda _: replace(there, graph=step.graph, changes=step.changes))

    def _require_saved(self) -> None:
        if self.save_error:
            self._save()
        if self.save_error:
            raise StorageError(
                f"{self.save_error} Opening something else would lose it. Free some space, or "
                "download the workspace and reload the page."
            )

    def _save(self) -> None:
        id = self.id or self.opening
        try:
            self._revision = self.store.save(id, self.workspace, replacing=self._revision)
        except ConflictError:
            self._fork("Another tab has changed or deleted this work.")
        except StorageError as error:
            self.save_error = str(error)
        else:
            self.id, self.save_error, self._has_written = id, None, True
            self.store.remember(id, browser=self.browser)

    def _fork(self, reason: str) -> None:
        self.id = self._revision = None
        self.opening = new_token()
        self.workspace = replace(self.workspace, title=f"{self.workspace.title} (copy)")
        self.notices.append(
            f"{reason} So that nothing is lost, this tab goes on in a copy, "
            f"“{self.workspace.title}”. Find both under Recent work on the Graph page."
        )
        self._save()

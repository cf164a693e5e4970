"""One tab's open workspace: every change is saved, and edits of the graph can be undone."""

import hashlib
import secrets
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from causal_core.errors import DagfoldError, FormatError
from causal_core.graph import Graph
from causal_core.workspace.arrangement import Arrangement
from causal_core.workspace.document import Change, Workspace, now
from causal_core.workspace.edits import Edit
from causal_core.workspace.merging import merge_workspaces
from causal_core.workspace.renaming import swap_names
from causal_core.workspace.store import ConflictError, StorageError, Store, new_token

MAX_UNDO_STEPS = 200


@dataclass(frozen=True)
class _Step:
    """The graph before and after an edit. Undoing merges, so later changes are not touched."""

    before: Workspace
    after: Workspace

    @classmethod
    def between(cls, *ends: Workspace) -> "_Step":
        return cls(*(Workspace(graph=end.graph, changes=end.changes) for end in ends))


def _edited(workspace: Workspace, edit: Edit) -> Workspace:
    if not edit.renamed and edit.graph == workspace.graph:
        return workspace
    logged = [Change(text=edit.text, time=now(), renamed=edit.renamed)] if edit.text else []
    after = replace(workspace, graph=edit.graph, changes=(*workspace.changes, *logged))
    return swap_names(after, *edit.renamed) if edit.renamed else after


def _substance(workspace: Workspace) -> Workspace:
    """Without the parts that may change under the user's eyes with no word about it."""
    return replace(workspace, findings=(), verdicts=(), arrangement=Arrangement())


class Desk:
    def __init__(
        self, store: Store, workspace: Workspace, *, browser: str, draft: str | None = None
    ) -> None:
        self.store = store
        self.browser = browser
        self.visitor: str | None = browser
        """Whose recent work the open work is listed under, once that is known."""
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
        seed = f"{self.browser} {self.draft}".encode()
        self.opening = id or hashlib.sha256(seed).hexdigest()[:32]
        """Names the open work, before and after its first save and after a server restart."""
        self.save_error: str | None = None
        self.caught_up = False
        """Whether changes came in from another tab, until the page has said so."""
        self.seen: Arrangement | None = None
        """The summary as it was last drawn. It is saved only along with a real change."""
        self._base, self._revision = workspace, revision
        self._has_written = False
        self._undo: deque[_Step] = deque(maxlen=MAX_UNDO_STEPS)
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
            self._remember()

    def save(self) -> str:
        """The work's id. Untouched work gets its file now."""
        with self.lock:
            if self.save_error or not self.id:
                self._save()
            if self.save_error:
                raise StorageError(self.save_error)
            return self.opening

    def refresh(self) -> None:
        """Catch up with what another tab has saved, or try a failed save again."""
        with self.lock:
            if self.save_error:
                self._save()
            elif self.id and self.store.revision(self.id) not in (self._revision, None):
                self._catch_up()
                if not self.id:
                    self._save()

    def change(self, update: Callable[[Workspace], Workspace]) -> None:
        with self.lock:
            changed = update(self.workspace)
            if changed != self.workspace:
                if self.seen and changed.arrangement == self.workspace.arrangement:
                    changed = replace(changed, arrangement=self.seen)
                self.workspace, self.seen = changed, None
                self._save()

    def note(self, update: Callable[[Workspace], Workspace]) -> None:
        """Keep what was worked out for a page. A tab that only looks writes nothing."""
        with self.lock:
            before, self.workspace = self.workspace, update(self.workspace)
            if self.workspace is not before and self._has_written:
                with suppress(DagfoldError):
                    self._write()

    def edit(self, make: Callable[[Graph], Edit]) -> Edit:
        with self.lock:
            edit = make(self.workspace.graph)
            self.edit_all([lambda _: edit])
            return edit

    def edit_all(self, makes: Sequence[Callable[[Graph], Edit]]) -> None:
        """Several edits as one step, or none if one of them is refused."""
        with self.lock:
            after = self.workspace
            for make in makes:
                after = _edited(after, make(after.graph))
            if after is not self.workspace:
                self._undo.append(_Step.between(self.workspace, after))
                self._redo.clear()
                self.change(lambda _: after)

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
                step = source.pop()
                merged = merge_workspaces(step.after, step.before, self.workspace)
                destination.append(_Step.between(self.workspace, merged.workspace))
                self.notices += merged.clashes
                self.change(lambda _: merged.workspace)

    def _require_saved(self) -> None:
        if self.save_error:
            self._save()
        if self.save_error:
            raise StorageError(
                f"{self.save_error} Opening something else would lose it. Free some space, or "
                "download the workspace and reload the page."
            )

    def _save(self) -> None:
        try:
            while True:
                with suppress(ConflictError):
                    self._write()
                    break
                self._catch_up()
        except DagfoldError as error:
            self.save_error = str(error)
        else:
            self.id, self._has_written = self.opening, True
            self._remember()

    def _remember(self) -> None:
        if self.visitor:
            self.store.remember(self.opening, browser=self.visitor)

    def _write(self) -> None:
        self._revision = self.store.save(self.opening, self.workspace, replacing=self._revision)
        self._base, self.save_error = self.workspace, None

    def _catch_up(self) -> None:
        if self.store.revision(self.opening) is None:
            self._revision = None
            self.notices.append("This work had been deleted in another tab. It is saved again.")
            return
        try:
            theirs, revision = self.store.load(self.opening)
        except FormatError as error:
            self._leave_for_a_copy(str(error))
            return
        merged = merge_workspaces(self._base, self.workspace, theirs)
        self.caught_up |= _substance(theirs) != _substance(self._base)
        if theirs.arrangement != self._base.arrangement:
            self.seen = None
        self.workspace, self._base, self._revision = merged.workspace, theirs, revision
        self.notices += merged.clashes

    def _leave_for_a_copy(self, reason: str) -> None:
        """A file that cannot be read cannot be merged with, and must not be overwritten."""
        self.id = self._revision = None
        self.opening = new_token()
        self.workspace = replace(self.workspace, title=f"{self.workspace.title} (copy)")
        self.notices.append(
            f"{reason} So that nothing is lost, this tab goes on in a copy, "
            f"“{self.workspace.title}”. Find both under Recent work on the Graph page."
        )

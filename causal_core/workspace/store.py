"""Workspaces on disk, under ids that cannot be guessed."""

import hashlib
import json
import os
import re
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from filelock import FileLock

from causal_core.errors import DagfoldError
from causal_core.workspace.document import Workspace
from causal_core.workspace.file_format import read_workspace, write_workspace

_TOKEN = re.compile(r"[0-9a-f]{32}")
_TITLE = re.compile(rb'^  "title": (".*"),$', re.MULTILINE)
_MAX_LOCK_SECONDS = 10
_RETRY_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8)

Result = TypeVar("Result")

# Threads queue here, because the file lock would have them poll.
_writing = threading.Lock()


class StorageError(DagfoldError):
    """The disk refused."""


class ConflictError(DagfoldError):
    """The file is no longer the one that this copy was made from."""


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    saved: float
    """Seconds since 1970."""


def new_token() -> str:
    return secrets.token_hex(16)


def is_token(text: object) -> bool:
    return isinstance(text, str) and _TOKEN.fullmatch(text) is not None


class Store:
    """A revision is a hash of a file's content, or None where there is no file."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _path(self, id: str) -> Path:
        if not is_token(id):
            raise StorageError("This link does not point to saved work.")
        return self._folder / "workspaces" / f"{id}.json"

    def _content(self, id: str) -> bytes | None:
        with _disk_errors("The saved work cannot be read"):
            try:
                return _patiently(self._path(id).read_bytes)
            except (FileNotFoundError, NotADirectoryError):
                return None

    def revision(self, id: str) -> str | None:
        return _revision(self._content(id))

    def load(self, id: str) -> tuple[Workspace, str | None]:
        content = self._content(id)
        if content is None:
            raise StorageError("The work that this link points to is not saved here.")
        return read_workspace(content), _revision(content)

    def save(self, id: str, workspace: Workspace, *, replacing: str | None) -> str | None:
        """Write all or nothing, and only over the revision `replacing`."""
        content, path = write_workspace(workspace), self._path(id)
        with _disk_errors("Your work could not be saved"), _writing:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with FileLock(path.parent / "lock", timeout=_MAX_LOCK_SECONDS):
                if self.revision(id) != replacing:
                    raise ConflictError("This work was changed in another tab.")
                _write_atomically(path, content)
        return _revision(content)

    def delete(self, id: str) -> None:
        with _disk_errors("The saved work cannot be deleted"):
            for path in (self._path(id), self._folder / "meetings" / f"{id}.jsonl"):
                _patiently(partial(path.unlink, missing_ok=True))

    def remember(self, id: str, *, browser: str) -> None:
        """Note that this browser has this work open, so that it can list and resume it."""
        # Without the note the work is still saved, and its link still opens it.
        with suppress(OSError):
            visits = self._visits(browser)
            visits.mkdir(mode=0o700, parents=True, exist_ok=True)
            (visits / self._path(id).stem).touch()

    def move_visits(self, browser: str, *, to: str) -> None:
        """Give a list of recent work to a new name that has none yet."""
        with suppress(OSError):
            self._visits(browser).rename(self._visits(to))

    def last_opened(self, browser: str) -> str | None:
        with suppress(OSError):
            visits = [v for v in self._visits(browser).iterdir() if is_token(v.name)]
            for visit in sorted(visits, key=lambda path: -path.stat().st_mtime_ns):
                if self._path(visit.name).exists():
                    return visit.name
        return None

    def recent(self, *, browser: str | None) -> list[Entry]:
        """What one browser has opened or, with None, everything. The latest comes first."""
        folder = self._folder / "workspaces" if browser is None else self._visits(browser)
        entries = []
        for id in {path.stem for path in folder.glob("*") if is_token(path.stem)}:
            with suppress(OSError), self._path(id).open("rb") as file:
                entries.append(Entry(id, _title(file.read(4096)), os.fstat(file.fileno()).st_mtime))
        return sorted(entries, key=lambda entry: -entry.saved)

    def _visits(self, browser: str) -> Path:
        return self._folder / "browsers" / hashlib.sha256(browser.encode()).hexdigest()[:32]


def _revision(content: bytes | None) -> str | None:
    return None if content is None else hashlib.sha256(content).hexdigest()


def _title(head: bytes) -> str:
    if found := _TITLE.search(head):
        with suppress(ValueError):
            return str(json.loads(found[1]))
    return "Work with no readable title"


def _write_atomically(path: Path, content: bytes) -> None:
    draft = path.with_suffix(".draft")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _patiently(lambda: draft.replace(path))
    finally:
        draft.unlink(missing_ok=True)


def _patiently(action: Callable[[], Result]) -> Result:
    """Windows refuses to replace a file while it is read, and to read it while it is replaced."""
    for pause in _RETRY_PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


@contextmanager
def _disk_errors(what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(f"{what}: {error.strerror or 'the data folder is busy'}.") from error

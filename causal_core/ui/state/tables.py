"""The users' tables, kept outside the session so that they survive a reload.

A table belongs to the browser that sent it: the work's link alone does not reach it. It leaves
memory soon after its last tab has gone, and goes to disk only on request.
"""

import hashlib
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.folders import data_folder
from causal_core.ui.server import connections
from causal_core.ui.state import memory, session
from causal_core.workspace import TableFile, new_token

if TYPE_CHECKING:
    from causal_core.formats.data import ImportedData

MAX_IDLE_SECONDS = 30
MAX_IDLE_BYTES = 300_000_000
"""Past this, of the tables without a tab only the latest waits for its reload."""
_SWEEP_SECONDS = 5


@dataclass(eq=False)
class Held:
    file: TableFile
    imported: "ImportedData"
    derived: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    """What was made from the table, so that it goes when the table does."""
    last_seen: float = field(default_factory=time.monotonic)


class Shelf:
    """Tables by browser and digest. Each tab holds on to one."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._tables: dict[tuple[str, str], Held] = {}
        self._tabs: dict[str, tuple[tuple[str, str], Callable[[], bool]]] = {}

    def put(self, browser: str, held: Held) -> None:
        with self._lock:
            self._tables[browser, held.file.digest] = held

    def take(self, browser: str, digest: str, tab: str, is_open: Callable[[], bool]) -> Held | None:
        with self._lock:
            if held := self._tables.get((browser, digest)):
                self._tabs[tab], held.last_seen = ((browser, digest), is_open), time.monotonic()
            return held

    def latest(self, tab: str) -> Held | None:
        with self._lock:
            return self._tables.get(self._tabs[tab][0]) if tab in self._tabs else None

    def drop(self, browser: str, digest: str) -> None:
        with self._lock:
            self._tables.pop((browser, digest), None)

    def sweep(self, now: float) -> bool:
        """Drops the tables that no tab has wanted for a while. True if there were any."""
        with self._lock:
            self._tabs = {tab: each for tab, each in self._tabs.items() if each[1]()}
            wanted, before = {key for key, _ in self._tabs.values()}, len(self._tables)
            idle = 0
            for key, held in sorted(self._tables.items(), key=lambda item: -item[1].last_seen):
                if key in wanted:
                    held.last_seen = now
                    continue
                size = int(held.imported.table.memory_usage().sum())
                crowded = idle and idle + size > MAX_IDLE_BYTES
                if crowded or now - held.last_seen > MAX_IDLE_SECONDS:
                    del self._tables[key]
                idle += size
            return len(self._tables) < before


_shelf = Shelf()
_sweeping = threading.Lock()


def current(*, from_disk: bool = True) -> Held | None:
    """The open work's table, if this browser has it. Asking keeps it in memory."""
    file = session.workspace().data.file
    if file is None:
        return None
    held = _take(file)
    if held is None and from_disk and (stored := _read(file)):
        hold(file, stored)
        held = _take(file)
    return held


def latest() -> Held | None:
    """The table that this tab used last, perhaps with other work."""
    return _shelf.latest(_tab())


def hold(file: TableFile, imported: "ImportedData") -> None:
    _shelf.put(_browser(), Held(file, imported))
    if _sweeping.acquire(blocking=False):
        threading.Thread(target=_sweep_forever, daemon=True).start()


def release(file: TableFile) -> None:
    """Forget the open work's table, in memory and on disk."""
    _shelf.drop(_browser(), file.digest)
    _path(file).unlink(missing_ok=True)
    memory.release_soon()


def is_on_disk(file: TableFile) -> bool:
    return _path(file).exists()


def keep_on_disk(keep: bool) -> None:
    if (held := current()) is None:
        return
    path = _path(held.file)
    draft, table = path.with_suffix(".draft"), held.imported.table.copy(deep=False)
    table.attrs["notes"] = list(held.imported.notes)
    try:
        path.unlink(missing_ok=True)
        if keep:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            table.to_parquet(draft)
            draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise DagfoldError(f"The stored table could not be changed: {error.strerror}.") from error


def erase(work: str) -> None:
    """Delete every stored table of a work that is itself deleted."""
    for path in (data_folder() / "tables").glob(f"{work}.*"):
        path.unlink(missing_ok=True)


def _take(file: TableFile) -> Held | None:
    return _shelf.take(_browser(), file.digest, _tab(), connections.presence(patient=True))


def _read(file: TableFile) -> "ImportedData | None":
    if not is_on_disk(file):
        return None
    import pandas as pd

    from causal_core.formats.data import ImportedData

    try:
        table = pd.read_parquet(_path(file))
    except (OSError, ValueError):  # The page then asks for the file again.
        return None
    return ImportedData(table, tuple(table.attrs.pop("notes", ())))


def _path(file: TableFile) -> Path:
    """On the user's own machine any browser finds it; on a server only the one that sent it."""
    owner = "" if session.is_local() else _browser()
    name = hashlib.sha256(f"{owner} {file.digest}".encode()).hexdigest()[:32]
    return data_folder() / "tables" / f"{session.desk().opening}.{name}.parquet"


def _browser() -> str:
    """A visitor is known by a secret of their browser, or until it arrives by the tab alone."""
    return session.desk().visitor or _tab()


def _tab() -> str:
    tab: str = st.session_state.setdefault("table tab", new_token())
    return tab


def _sweep_forever() -> None:
    while True:
        time.sleep(_SWEEP_SECONDS)
        if _shelf.sweep(time.monotonic()):
            memory.release_soon()

"""This process's meetings, by the id of their workspace. One at a time has an open link."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from causal_core.errors import InputError
from causal_core.folders import data_folder
from causal_core.workspace import Verdict, Workspace

if TYPE_CHECKING:
    from causal_core.review.meeting.listener import Listener
    from causal_core.review.meeting.voting import Meeting

_lock = threading.RLock()
_meetings: dict[str, "Meeting"] = {}
_listeners: dict[str, "Listener"] = {}


def meeting_of(id: str, workspace: Workspace) -> "Meeting | None":
    """The running meeting, or one that a restart interrupted. Its link stays closed."""
    with _lock:
        return _loaded(id, workspace) if id in _meetings or _path(id).exists() else None


def listening() -> "Listener | None":
    with _lock:
        return next((listener for listener in _listeners.values() if listener.is_open), None)


def open_link(id: str, workspace: Workspace, address: str) -> None:
    """Start the workspace's meeting, or go on with it."""
    from causal_core.review.meeting.listener import Listener

    with _lock:
        if other := listening():
            title = other.meeting.study.title
            raise InputError(f"The link to a meeting on “{title}” is still open. Close it first.")
        _listeners[id] = Listener(_loaded(id, workspace), address)


def close_link() -> None:
    """The meeting keeps its votes, and can be opened again."""
    with _lock:
        while _listeners:
            _listeners.popitem()[1].close()


def end(id: str, save: Callable[[Sequence[Verdict]], None]) -> None:
    """If `save` raises, the link is closed all the same, and the votes wait for another try."""
    with _lock:
        try:
            if id in _meetings:
                _meetings.pop(id).end(save)
        finally:
            if id in _listeners:
                _listeners.pop(id).close()


def _path(id: str) -> Path:
    return data_folder() / "meetings" / f"{id}.jsonl"


def _loaded(id: str, workspace: Workspace) -> "Meeting":
    from causal_core.review.meeting.journal import Journal
    from causal_core.review.meeting.voting import Meeting
    from causal_core.review.reviewer_page import study_of

    if id not in _meetings:
        _meetings[id] = Meeting(Journal(_path(id)), study_of(workspace))
    return _meetings[id]

"""Long work in the background, with progress and a Stop button."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

import streamlit as st

from causal_core.errors import Stopped
from causal_core.progress import Progress
from causal_core.ui.server import connections
from causal_core.ui.state import memory, session
from causal_core.ui.text import escape

Result = TypeVar("Result")

_MAX_KEPT_RESULTS = 6
_POLL_SECONDS, _SILENT_POLL_SECONDS = 0.3, 0.6


class Job(Generic[Result]):
    def __init__(self, work: Callable[[Progress], Result], *, silent: bool = False) -> None:
        self.silent, self.polled = silent, time.monotonic()
        self.share, self.text = 0.0, ""
        self.stopped = False
        self.abandoned = False
        """Ended because its tab was gone."""
        self._is_watched = connections.presence()
        self.finished = threading.Event()
        self.result: Result | None = None
        self.error: Exception | None = None
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def stop(self) -> None:
        self.stopped = not self.finished.is_set() or self.stopped

    def _report(self, share: float, text: str) -> None:
        while self._should_rest() and not self.stopped and self._is_watched():
            time.sleep(_POLL_SECONDS)
        self.abandoned |= not self._is_watched()
        if self.stopped or self.abandoned:
            raise Stopped("Stopped.")
        self.share, self.text = min(1.0, max(0.0, share)), text

    def _should_rest(self) -> bool:
        """Work that nobody waits for must not slow the page that the user has gone on to."""
        return self.silent and time.monotonic() - self.polled > 2 * _SILENT_POLL_SECONDS

    def _run(self, work: Callable[[Progress], Result]) -> None:
        try:
            self.result = work(self._report)
        except Exception as error:  # Raised again in the page that asked for the result.
            self.error = error
        finally:
            self.finished.set()
            if self.abandoned:
                memory.release_soon()


def run(
    slot: str,
    key: Hashable,
    work: Callable[[Progress], Result],
    *,
    label: str | None,
    patience: float = 0.4,
) -> Result | None:
    """The result of `work`, or None while it runs or after the user has stopped it.

    `key` must cover all that the result depends on. A new key stops the slot's running job.
    So does closing the tab; if the tab only lost its connection, the job starts again.
    `work` runs in a thread and must not use Streamlit. The page reruns when it ends. This
    always takes up one element of the page, so that what follows keeps its place. Without a
    `label`, for work that nobody waits for, it shows no progress, and rests while its page is
    not open.
    """
    jobs = _jobs(slot)
    for other in [other for other in jobs if other != key and not jobs[other].finished.is_set()]:
        jobs.pop(other).stop()
    if is_new := key not in jobs or (jobs[key].abandoned and not jobs[key].stopped):
        jobs[key] = Job(work, silent=label is None)
        jobs[key].finished.wait(patience)
    jobs.move_to_end(key)
    while len(jobs) > _MAX_KEPT_RESULTS:
        jobs.popitem(last=False)
    job: Job[Result] = jobs[key]
    job.polled = time.monotonic()
    place = st.empty()
    if job.stopped and label:
        with place.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{escape(label)}: stopped.", width="content")
            st.button("Start again", key=f"restart {slot}", on_click=forget, args=(slot, key))
        return None
    # With no patience the caller counts on the rerun, even if the work has already ended.
    if not job.finished.is_set() or (is_new and not patience):
        with place.container():
            pause = _POLL_SECONDS if label else _SILENT_POLL_SECONDS
            st.fragment(_watch, run_every=pause)(job, slot, label)
        return None
    if job.error:
        raise job.error
    return job.result


def known(slot: str, key: Hashable) -> bool:
    """Whether this work was started, for work that should begin only at a button."""
    return key in _jobs(slot)


def forget(slot: str, key: Hashable) -> None:
    """Drop a result or an error, so that the next `run` starts afresh."""
    if job := _jobs(slot).pop(key, None):
        job.stop()


def clear(slot: str) -> None:
    """Drop all of a slot's results, such as those that hold data which the user has removed."""
    for key in list(_jobs(slot)):
        forget(slot, key)


def _jobs(slot: str) -> "OrderedDict[Hashable, Job[Any]]":
    jobs: OrderedDict[Hashable, Job[Any]] = st.session_state.setdefault(
        f"jobs {slot}", OrderedDict()
    )
    return jobs


def _watch(job: Job[Any], slot: str, label: str | None) -> None:
    if job.finished.is_set() or job.stopped:
        session.repeat_notices()
        st.rerun()
    job.polled = time.monotonic()
    if label is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(job.share, text=escape(f"{label}… {job.text}"))
        st.button("Stop", key=f"stop {slot}", on_click=job.stop)

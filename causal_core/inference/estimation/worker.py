"""Runs DoWhy and causal-learn in other processes.

Their imports hold the GIL for seconds, which in a thread would freeze every page of the app.
A process is kept for the next request, and ends with its parent.
"""

import atexit
import json
import logging
import os
import queue
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import IO, Any

import numpy as np

from causal_core.errors import DagfoldError
from causal_core.inference.estimation import worker_script
from causal_core.inference.estimation.simulation import Floats
from causal_core.progress import Progress, silent

MAX_ERROR_BYTES = 8_000


class _Worker:
    """A process that starts with its first request, and again after it has ended."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._errors: IO[bytes] | None = None
        self.used = False
        atexit.register(self._close)

    def exchange(self, request: dict[str, Any], matrix: Floats) -> Any:
        if self._process is None or self._process.poll() is not None:
            self._close()
            self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as the process does)
            self._process = subprocess.Popen(
                [sys.executable, "-P", worker_script.__file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                env=os.environ | {"MPLBACKEND": "Agg"},
            )
        sending, receiving = self._process.stdin, self._process.stdout
        assert sending is not None and receiving is not None
        sending.write(json.dumps(request | {"shape": matrix.shape}).encode() + b"\n")
        sending.write(np.asarray(matrix, np.float64).tobytes())
        sending.flush()
        return json.loads(receiving.readline())

    def error_output(self) -> str:
        """The end of what the process has printed since this was last asked."""
        if self._errors is None:
            return ""
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - MAX_ERROR_BYTES))
        text = self._errors.read().decode(errors="replace").strip()
        self._errors.seek(0)
        self._errors.truncate()
        return text

    def kill(self) -> None:
        if process := self._process:
            process.kill()
            process.wait()

    def _close(self) -> None:
        self.kill()
        if self._process is not None:
            with suppress(OSError):
                self._process.__exit__(None, None, None)
        if self._errors is not None:
            self._errors.close()


# Short and long requests have a process each, so that an estimate never waits for a search.
_IDLE: dict[bool, queue.SimpleQueue[_Worker]] = {
    slow: queue.SimpleQueue() for slow in (False, True)
}
for _line in _IDLE.values():
    _line.put(_Worker())


def run(
    task: str,
    matrix: Floats,
    *,
    text: str,
    slow: bool = False,
    progress: Progress = silent,
    **options: object,
) -> Any:
    """The result of a task in `worker_script`. Stopping kills a `slow` task and ignores others."""
    started = time.monotonic()

    def tick() -> None:
        progress(1 - 5 / (5 + time.monotonic() - started), text)

    worker = None
    while worker is None:
        tick()
        with suppress(queue.Empty):
            worker = _IDLE[slow].get(timeout=0.1)
    reply = _start(worker, slow, {"task": task, "options": options}, matrix)
    try:
        while wait([reply], timeout=0.1).not_done:
            tick()
    finally:
        if slow and not reply.done():
            worker.kill()
    answer = reply.result()
    if "error" in answer:
        error = DagfoldError(f"{text} failed: {answer['error']}")
        error.add_note(answer["output"])
        logging.getLogger(__name__).error("%s\n%s", error, answer["output"])
        raise error
    return answer["result"]


def preload() -> None:
    """Start importing DoWhy, without waiting for it."""
    with suppress(queue.Empty):
        worker = _IDLE[False].get_nowait()
        if worker.used:
            _IDLE[False].put(worker)
        else:
            _start(worker, False, {"task": "load", "options": {}}, np.zeros((0, 0)))


def _start(worker: _Worker, slow: bool, request: dict[str, Any], matrix: Floats) -> Future[Any]:
    reply: Future[Any] = Future()

    def exchange() -> None:
        try:
            reply.set_result(worker.exchange(request, matrix) | {"output": worker.error_output()})
        except (OSError, ValueError, MemoryError):
            worker.kill()
            error = "its process ended, perhaps for lack of memory. Try again."
            reply.set_result({"error": error, "output": worker.error_output()})
        finally:
            _IDLE[slow].put(worker)

    worker.used = True
    threading.Thread(target=exchange, daemon=True).start()
    return reply

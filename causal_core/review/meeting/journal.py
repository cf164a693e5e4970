"""A meeting's record on disk: one line for each event, so that a vote costs one short write."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from causal_core.workspace import StorageError


class Journal:
    """Only one process has it open at a time."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)
        with _disk_errors():
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            try:
                self._lock.acquire()
            except Timeout as error:
                raise StorageError("Another running Dagfold has this meeting open.") from error
            self._file = path.open("a+b", buffering=0)
            self._file.seek(0)
            content = self._file.read()
        # What follows the last line break was cut short, and so never confirmed.
        self._size = content.rfind(b"\n") + 1
        self.earlier = content[: self._size].splitlines()

    def append(self, line: bytes) -> None:
        """Call it from one thread at a time. The line outlasts this process from here on."""
        with _disk_errors():
            self._file.truncate(self._size)
            if self._file.write(line + b"\n") <= len(line):
                raise OSError(0, "the disk is full")
        self._size += len(line) + 1

    def sync(self) -> None:
        """Make all lines outlast a power cut. Threads that call it together share the wait."""
        with _disk_errors():
            os.fsync(self._file.fileno())

    def delete(self) -> None:
        with _disk_errors():
            self._file.close()
            self._path.unlink(missing_ok=True)

    def close(self) -> None:
        self._file.close()
        self._lock.release()


@contextmanager
def _disk_errors() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "it has been closed"
        raise StorageError(f"The meeting's record cannot be kept: {cause}.") from error

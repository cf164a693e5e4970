"""Results go to standard output or a file; notices and progress to standard error."""

import json
import sys
from pathlib import Path

from causal_core.errors import InputError


def notice(text: str) -> None:
    print(text, file=sys.stderr)


def show_progress(share: float, text: str) -> None:
    """One line on a terminal, which the next output overwrites. Nothing in a log."""
    if sys.stderr.isatty():
        print(f"\033[K{share:4.0%} {text[:70]}", end="\r", file=sys.stderr, flush=True)


def emit(result: str | bytes, *, path: str | None = None) -> None:
    if sys.stderr.isatty():
        print("\033[K", end="", file=sys.stderr, flush=True)
    if isinstance(result, str):
        result = (result.rstrip("\n") + "\n").encode(errors="backslashreplace")
    if path is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(result)
        return
    try:
        Path(path).write_bytes(result)
    except OSError as error:
        raise InputError(f"Cannot write “{path}”: {error.strerror}.") from error


def emit_json(value: object, *, path: str | None = None) -> None:
    emit(json.dumps(value, ensure_ascii=False, indent=2, allow_nan=False), path=path)

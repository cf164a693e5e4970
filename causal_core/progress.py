"""How long work reports on itself."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done (0 to 1) and a short text. It may raise `Stopped` to end the work."""


def silent(share: float, text: str) -> None:
    """The progress callback that does nothing."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """A callback for one stage, whose 0 to 1 covers `start` to `end` of the whole."""
    return lambda share, text: progress(start + share * (end - start), text)

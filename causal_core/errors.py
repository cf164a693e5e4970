"""Typed errors. Each message is one plain-text explanation fit to show to a user."""

from collections.abc import Sequence

from causal_core.wording import chain, count, listing


class DagfoldError(Exception):
    """Base of every error that bad input or an impossible request can cause."""


class InputError(DagfoldError, ValueError):
    """A value or a file cannot be used as given."""


class FormatError(InputError):
    """A file cannot be read. `line` counts from 1 and is None when no one line is at fault."""

    def __init__(self, message: str, *, line: int | None = None) -> None:
        super().__init__(message if line is None else f"Problem on line {line}: {message}")
        self.line = line


class LimitError(InputError):
    """The input is past a stated limit."""


class UnknownVariableError(InputError):
    """A name is not a variable of the graph."""

    def __init__(self, name: str, *, suggestion: str | None = None) -> None:
        hint = "" if suggestion is None else f" Did you mean “{suggestion}”?"
        super().__init__(f"The graph has no variable named “{name}”.{hint}")
        self.name = name


class CycleError(InputError):
    """Arrows run in a circle. `cycle` ends with the name it starts with."""

    def __init__(self, cycle: Sequence[str], *, message: str | None = None) -> None:
        super().__init__(
            message
            or f"The graph has the cycle {chain(cycle)}. Reverse or delete one of its edges."
        )
        self.cycle = tuple(cycle)


class UndirectedEdgesError(InputError):
    """Some edges have no direction, so the graph is not yet a causal DAG."""

    def __init__(self, edges: Sequence[tuple[str, str]]) -> None:
        shown = listing([f"{one} -- {other}" for one, other in edges], most=3)
        super().__init__(
            f"The graph has {count(len(edges), 'undirected edge')}: {shown}. "
            "Give each a direction or delete it."
        )
        self.edges = tuple(edges)


class Stopped(DagfoldError):
    """Raised by a progress callback to end long work early."""

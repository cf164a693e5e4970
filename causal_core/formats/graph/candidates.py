"""The pieces of a file that may be graphs, and the choice among them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from causal_core.errors import InputError, LimitError
from causal_core.formats.text import quoted
from causal_core.graph import MAX_EDGES, Graph
from causal_core.wording import count, listing

MAX_GRAPHS = 200
MAX_LISTED = 8


class Reading(NamedTuple):
    """`kind` is a key of READ_FORMATS, or 'code'."""

    kind: str
    graph: Graph
    notes: tuple[str, ...]


class Rank(IntEnum):
    """How plainly a piece says that it is a graph. The plainest come first."""

    DECLARED = 0
    PRINTED = 1
    LIKELY = 2


@dataclass(frozen=True)
class Candidate:
    """`read` gives None if the piece turns out to be something else."""

    line: int
    read: Callable[[], Reading | None]
    name: str = ""
    rank: Rank = Rank.DECLARED


@dataclass(frozen=True)
class Choice:
    """One of a file's graphs, and where it stands, such as '“model”, line 12'."""

    place: str
    graph: Graph

    @property
    def label(self) -> str:
        sizes = count(len(self.graph.nodes), "variable"), count(self.graph.edge_count, "edge")
        return f"{self.place}: {', '.join(sizes)}"


def line_place(line: int) -> str:
    return f"line {line}"


def choose(
    candidates: Sequence[Candidate], number: int, place: Callable[[int], str] = line_place
) -> tuple[Reading, tuple[Choice, ...]] | None:
    """The graph with this number and all the graphs, or None if no piece is one."""
    found: dict[Graph, tuple[Candidate, Reading]] = {}
    failed: list[tuple[Candidate, InputError]] = []
    ordered = sorted(candidates, key=lambda candidate: (candidate.rank, candidate.line))
    notes, edges = [], 0
    for tried, candidate in enumerate(ordered):
        # Beside a graph that cannot be read, what is merely likely may be a part of it.
        if (
            candidate.rank is Rank.LIKELY
            and failed
            and not found
            and failed[0][0].rank < Rank.LIKELY
        ):
            break
        if tried >= 5 * MAX_GRAPHS or len(found) + len(failed) >= MAX_GRAPHS or edges > MAX_EDGES:
            notes.append(f"The search for graphs stopped at {place(candidate.line)}.")
            break
        try:
            reading = candidate.read()
        except InputError as error:
            if isinstance(error, LimitError) and not found:
                raise
            failed.append((candidate, error))
            edges += MAX_EDGES * isinstance(error, LimitError)
        else:
            if reading:
                found.setdefault(reading.graph, (candidate, reading))
                edges += reading.graph.edge_count
    good = sorted(found.values(), key=lambda pair: not pair[1].graph.edge_count)
    if failed and not any(reading.graph.edge_count for _, reading in good):
        raise failed[0][1]
    if not good:
        return None

    def where(candidate: Candidate) -> str:
        named = [quoted([candidate.name])] if candidate.name else []
        return ", ".join(filter(None, [*named, place(candidate.line)]))

    choices = tuple(Choice(where(candidate), reading.graph) for candidate, reading in good)
    if not 1 <= number <= len(good):
        raise InputError(
            f"The file holds {count(len(good), 'graph')}, so there is no number {number}."
        )
    problems = [(c, error) for c, error in failed if c.rank is Rank.DECLARED]
    notes += [f"Another graph ({where(c)}) could not be read. {error}" for c, error in problems[:2]]
    if problems[2:]:
        notes.append(f"Nor could those at {listing(place(c.line) for c, _ in problems[2:])}.")
    reading = good[number - 1][1]
    return reading._replace(notes=(*reading.notes, *notes)), choices


def choices_note(choices: Sequence[Choice], number: int) -> str:
    others = [f"{n} ({choice.label})" for n, choice in enumerate(choices, 1) if n != number]
    return (
        f"The file holds more than one graph. Number {number} of {len(choices)} was read "
        f"({choices[number - 1].place}). It also has number {listing(others, most=MAX_LISTED)}."
    )

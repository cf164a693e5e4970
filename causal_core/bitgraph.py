"""Reachability and separation on graphs whose sets of variables are integer bit masks.

A canonical DAG can have millions of edges. As masks it is three short lists, so every question
about paths is asked here, for an original graph and for a summary alike.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Literal

from causal_core.errors import InputError, UnknownVariableError

Arrow = Literal["->", "<-", "<->"]


def indices(mask: int) -> Iterator[int]:
    """The positions of a mask's set bits, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def neighbours(table: Sequence[int], mask: int) -> int:
    """The union of `table`'s rows for the members of `mask`."""
    union = 0
    for index in indices(mask):
        union |= table[index]
    return union


def closure(table: Sequence[int], mask: int, *, avoiding: int = 0) -> int:
    """`mask` and all that `table` leads to from it without entering `avoiding`."""
    frontier = mask
    while frontier:
        frontier = neighbours(table, frontier) & ~mask & ~avoiding
        mask |= frontier
    return mask


def unknown_variable(name: str, known: Iterable[str]) -> UnknownVariableError:
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    close = get_close_matches(str(name).lower(), by_lower_case, n=1)
    return UnknownVariableError(name, suggestion=by_lower_case[close[0]] if close else None)


@dataclass(frozen=True)
class Path:
    """`arrows[i]` joins `nodes[i]` to `nodes[i + 1]`."""

    nodes: tuple[str, ...]
    arrows: tuple[Arrow, ...]

    def __str__(self) -> str:
        drawn = {"->": "→", "<-": "←", "<->": "↔"}
        steps = zip(self.arrows, self.nodes[1:], strict=True)
        return self.nodes[0] + "".join(f" {drawn[arrow]} {node}" for arrow, node in steps)


@dataclass(frozen=True)
class BitGraph:
    """Bit i stands for `names[i]`. `spouses` holds the bidirected edges."""

    names: tuple[str, ...]
    parents: tuple[int, ...]
    children: tuple[int, ...]
    spouses: tuple[int, ...]

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    @property
    def everything(self) -> int:
        return (1 << len(self.names)) - 1

    def mask(self, names: Iterable[str]) -> int:
        if isinstance(names, str):
            raise InputError(f"Give a collection of names, such as {{{names!r}}}, not one text.")
        mask = 0
        for name in names:
            if name not in self.index:
                raise unknown_variable(name, self.names)
            mask |= 1 << self.index[name]
        return mask

    def disjoint_masks(self, *groups: Iterable[str]) -> list[int]:
        """One mask a group; a variable in two groups is an error."""
        masks, seen = [self.mask(group) for group in groups], 0
        for mask in masks:
            if mask & seen:
                name = self.names_of(mask & seen)[0]
                raise InputError(f"“{name}” is in two of the sets. Choose it only once.")
            seen |= mask
        return masks

    def names_of(self, mask: int) -> tuple[str, ...]:
        return tuple(self.names[index] for index in indices(mask))

    def ancestors(self, mask: int) -> int:
        """`mask` itself included."""
        return closure(self.parents, mask)

    def descendants(self, mask: int) -> int:
        """`mask` itself included."""
        return closure(self.children, mask)

    def cut(self, *, into: int = 0, out_of: int = 0) -> "BitGraph":
        """Without the edges whose head is in `into` (bidirected too) or tail is in `out_of`."""

        def rows(table: Sequence[int], emptied: int, removed: int) -> tuple[int, ...]:
            return tuple(0 if emptied >> i & 1 else row & ~removed for i, row in enumerate(table))

        return replace(
            self,
            parents=rows(self.parents, into, out_of),
            children=rows(self.children, out_of, into),
            spouses=rows(self.spouses, into, into),
        )

    def connected_to(self, sources: int, given: int, *, until: int = 0) -> int:
        """The variables that an open path joins to `sources`, these included.

        The search ends early once it reaches any of `until`.
        """
        by_tail, by_head = sources, 0
        new_by_tail, new_by_head = sources, 0
        while (new_by_tail or new_by_head) and not (by_tail | by_head) & until & ~given:
            going_up = new_by_tail & ~given | new_by_head & given
            going_down = (new_by_tail | new_by_head) & ~given
            new_by_tail = neighbours(self.parents, going_up) & ~by_tail
            new_by_head = (
                neighbours(self.children, going_down) | neighbours(self.spouses, going_up)
            ) & ~by_head
            by_tail |= new_by_tail
            by_head |= new_by_head
        return (by_tail | by_head) & ~given

    def separated(self, first: int, second: int, given: int) -> bool:
        """d-separation, or m-separation where there are bidirected edges."""
        return not self.connected_to(first, given, until=second) & second

    def open_path(self, first: int, second: int, given: int) -> Path | None:
        """A shortest open path from `first` to `second`, or None if they are separated."""
        open_colliders = self.ancestors(given)
        State = tuple[int, bool]  # a variable, and whether an arrowhead points into it
        came_from: dict[State, tuple[State, Arrow] | None] = {
            (index, False): None for index in indices(first)
        }
        seen = {False: first, True: first}
        queue = deque(came_from)
        while queue:
            state = index, by_head = queue.popleft()
            if second >> index & 1:
                return self._trace(came_from, state)
            passable = not given >> index & 1
            upwards = bool(open_colliders >> index & 1) if by_head else passable
            moves: list[tuple[bool, Sequence[int], Arrow]] = [
                (upwards, self.parents, "<-"),
                (passable, self.children, "->"),
                (upwards, self.spouses, "<->"),
            ]
            for allowed, table, arrow in moves:
                head = arrow != "<-"
                fresh = table[index] & ~seen[head] if allowed else 0
                seen[head] |= fresh
                for target in indices(fresh):
                    came_from[target, head] = state, arrow
                    queue.append((target, head))
        return None

    def _trace(
        self,
        came_from: dict[tuple[int, bool], tuple[tuple[int, bool], Arrow] | None],
        state: tuple[int, bool],
    ) -> Path:
        nodes = [self.names[state[0]]]
        arrows: list[Arrow] = []
        while (step := came_from[state]) is not None:
            state, arrow = step
            nodes.append(self.names[state[0]])
            arrows.append(arrow)
        return Path(tuple(reversed(nodes)), tuple(reversed(arrows)))

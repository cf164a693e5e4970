"""Whether an adjustment set could fail, if the links between some variables were unknown.

A set is valid exactly when it holds no variable of a causal walk and blocks every other walk from
a treatment to an outcome (Henckel, Würtzen and Weichwald 2024). Adding edges only adds walks, so
the search may use every link that is not ruled out. The walk that it finds must be acyclic
together with the known edges. Where a directed run of it turns back on itself, the search is
repeated with a watch on the variable at fault. On any other cycle it branches on one of the arrows.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from causal_core.bitgraph import Arrow, BitGraph, closure, indices
from causal_core.drawing import LinkKey
from causal_core.ordering import topological_order

MAX_SEARCHES = 100
MAX_STATES = 20_000
_Pair = tuple[int, int]


class UndecidedError(Exception):
    """The search reached one of its limits."""


@dataclass(frozen=True)
class Doubt:
    """Any links may join a variable of `first` to one of `second`. Both are masks."""

    first: int
    second: int
    directed: bool = True
    bidirected: bool = True


@dataclass(frozen=True)
class Adjustment:
    """A question and the variables held fixed for it, as masks."""

    treatments: int
    outcomes: int
    given: int
    direct: bool = False
    nil: bool = False
    """The graph says that there is no effect, which only a causal walk can spoil."""


@dataclass(frozen=True)
class _Branch:
    used: tuple[_Pair, ...] = ()
    """Doubted arrows that the walk takes."""
    banned: tuple[_Pair, ...] = ()


class _Walk(IntEnum):
    CAUSAL = 0
    BLOCKED = 1
    """Causal, and through a variable that is held fixed."""
    BY_HEAD = 2
    BY_TAIL = 3


_State = tuple[int, _Walk, bool, int]
"""Where a walk is, how it came there, whether it has taken the branch's latest arrow, and the
variables that its present run of arrows must not reach."""
_Step = tuple[int, Arrow, int]


def spoiling_links(
    bits: BitGraph, adjustment: Adjustment, doubts: Iterable[Doubt]
) -> list[LinkKey] | None:
    """Links, missing from the graph, with which the set would fail. None if it holds whatever
    the truth about the doubted pairs."""
    search = _Search(bits, adjustment, doubts)
    waiting = [_Branch()]
    for _ in range(MAX_SEARCHES):
        branch = waiting.pop()
        if steps := search.walk(branch):
            arrows = [(b, a) if way == "<-" else (a, b) for a, way, b in steps if way != "<->"]
            if search.watch_more(steps):
                waiting.append(branch)
            elif clash := search.in_a_cycle(branch, arrows):
                waiting.append(replace(branch, banned=(*branch.banned, clash)))
                waiting.append(replace(branch, used=(*branch.used, clash)))
            else:
                return _missing(bits, arrows, [(a, b) for a, way, b in steps if way == "<->"])
        if not waiting:
            return None
    raise UndecidedError


def _missing(bits: BitGraph, arrows: Sequence[_Pair], hidden: Sequence[_Pair]) -> list[LinkKey]:
    names = bits.names
    links: list[LinkKey] = [
        (names[a], names[b], "directed") for a, b in arrows if not bits.children[a] >> b & 1
    ]
    links += [(names[a], names[b], "bidirected") for a, b in hidden if not bits.spouses[a] >> b & 1]
    return list(dict.fromkeys(links))


class _Search:
    def __init__(self, bits: BitGraph, adjustment: Adjustment, doubts: Iterable[Doubt]) -> None:
        self.asked = adjustment
        self.watched = adjustment.treatments
        self.states = 0
        self.doubted = [0] * len(bits.names)
        self.spouses = list(bits.spouses)
        for doubt in doubts:
            for side, partners in ((doubt.first, doubt.second), (doubt.second, doubt.first)):
                for index in indices(side):
                    others = partners & ~(1 << index)
                    self.doubted[index] |= others if doubt.directed else 0
                    self.spouses[index] |= others if doubt.bidirected else 0
        self.known_parents = [row & ~self.doubted[n] for n, row in enumerate(bits.parents)]
        self.known_children = [row & ~self.doubted[n] for n, row in enumerate(bits.children)]

    def _known_with(self, arrows: Iterable[_Pair]) -> list[int]:
        children = list(self.known_children)
        for cause, effect in arrows:
            children[cause] |= 1 << effect
        return children

    def _enter(self, branch: _Branch) -> None:
        """Allow each doubted arrow that closes no cycle by itself."""
        successors = [list(indices(row)) for row in self._known_with(branch.used)]
        order = topological_order(successors)
        above, below = [0] * len(order), [0] * len(order)
        for index in order:
            for child in successors[index]:
                above[child] |= above[index] | 1 << index
        for index in reversed(order):
            for child in successors[index]:
                below[index] |= below[child] | 1 << child
        doubted = self.doubted
        self.parents = [row | doubted[n] & ~below[n] for n, row in enumerate(self.known_parents)]
        self.children = [row | doubted[n] & ~above[n] for n, row in enumerate(self.known_children)]
        for cause, effect in branch.banned:
            self.parents[effect] &= ~(1 << cause)
            self.children[cause] &= ~(1 << effect)
        self.behind = {"->": above, "<-": below}

    def watch_more(self, steps: Sequence[_Step]) -> bool:
        """Watch each variable from which a run of arrows led to one that is known to lie behind."""
        before, ahead, last = self.watched, 0, ""
        for start, way, end in reversed(steps):
            ahead, last = (ahead if way == last else 0) | 1 << end, way
            if way != "<->" and ahead & self.behind[way][start]:
                self.watched |= 1 << start
        return self.watched != before

    def in_a_cycle(self, branch: _Branch, arrows: Sequence[_Pair]) -> _Pair | None:
        """One of the doubted arrows that lies on a cycle, and whose direction is not settled."""
        settled, whole = self._known_with(branch.used), self._known_with([*branch.used, *arrows])
        for cause, effect in arrows:
            doubted = self.doubted[cause] & ~closure(settled, 1 << cause) & 1 << effect
            if doubted and closure(whole, 1 << effect) >> cause & 1:
                return cause, effect
        return None

    def _steps(self, index: int, walk: _Walk) -> Iterator[tuple[int, _Walk, Arrow]]:
        asked, children = self.asked, self.children[index]
        start, held = asked.treatments >> index & 1, asked.given >> index & 1
        if asked.nil:
            yield children & (asked.outcomes if asked.direct else children), _Walk.BLOCKED, "->"
            return
        if walk is _Walk.CAUSAL and asked.direct:
            arrow = asked.outcomes if start else 0
            yield children & arrow, _Walk.CAUSAL, "->"
            yield children & ~arrow, _Walk.BY_HEAD, "->"
        elif walk <= _Walk.BLOCKED:
            yield children, _Walk.BLOCKED if held else walk, "->"
        elif not held:
            yield children, _Walk.BY_HEAD, "->"
        if start or (walk is not _Walk.BLOCKED and held != (walk is _Walk.BY_TAIL)):
            yield self.parents[index], _Walk.BY_TAIL, "<-"
            yield self.spouses[index], _Walk.BY_HEAD, "<->"

    def walk(self, branch: _Branch) -> list[_Step]:
        """A shortest walk that spoils the set. Empty if there is none."""
        self._enter(branch)
        treatments = self.asked.treatments
        due: dict[tuple[int, Arrow], int] = {}
        for cause, effect in branch.used[-1:]:
            due = {(cause, "->"): effect, (effect, "<-"): cause}
        came_from: dict[_State, tuple[_State, Arrow]] = {}
        queue = deque((index, _Walk.CAUSAL, not due, 0) for index in indices(treatments))
        seen: dict[tuple[_Walk, bool, int], int] = {}

        def reach(targets: int, how: tuple[_Walk, bool, int], step: tuple[_State, Arrow]) -> None:
            known = seen.get(how, treatments)
            for target in indices(targets & ~known & ~how[2]):
                came_from[target, *how] = step
                queue.append((target, *how))
            seen[how] = known | targets

        while queue:
            state = index, came, taken, barred = queue.popleft()
            if taken and self.asked.outcomes >> index & 1 and came is not _Walk.CAUSAL:
                return _traced(came_from, state)
            self.states += 1
            if self.states > MAX_STATES and any(self.doubted):
                raise UndecidedError
            for targets, walk, way in self._steps(index, came):
                onward = 0
                if way != "<->":
                    onward = barred if (way == "<-") == (came is _Walk.BY_TAIL) else 0
                    onward |= self.behind[way][index] if self.watched >> index & 1 else 0
                reach(targets, (walk, taken, onward), (state, way))
                if (index, way) in due:
                    reach(targets & 1 << due[index, way], (walk, True, onward), (state, way))
        return []


def _traced(came_from: Mapping[_State, tuple[_State, Arrow]], state: _State) -> list[_Step]:
    steps = []
    while state in came_from:
        before, way = came_from[state]
        steps.append((before[0], way, state[0]))
        state = before
    return steps[::-1]

"""Minimal separating sets, found without building the moral graph.

Among the ancestors of the two ends, separation is a plain vertex cut in the moral graph (van der
Zander, Liśkiewicz and Textor, 2019), whose cuts Takata (2010) lists with polynomial delay.
"""

import heapq
from collections.abc import Callable, Iterator
from itertools import count

from causal_core.bitgraph import BitGraph, indices, neighbours


class Separators:
    """The sets of `allowed` variables that, together with `required`, separate two masks."""

    def __init__(
        self, bits: BitGraph, source: int, target: int, *, allowed: int, required: int = 0
    ) -> None:
        self._bits, self._source, self._target, self._required = bits, source, target, required
        self._within = bits.ancestors(source | target | required)
        self._allowed = allowed & self._within & ~(required | source | target)

    def nearest(self) -> int | None:
        """The minimal set closest to the source, or None if no set separates."""
        return self._nearest(self._source, self._target, self._allowed)

    def minimal(self, tick: Callable[[], None] = lambda: None) -> Iterator[int]:
        """Every minimal set once: the nearest first, then the smallest of those in sight."""
        first = self.nearest()
        farthest = self._nearest(self._target, self._source, self._allowed)
        if first is None or farthest is None:
            return
        serial = count()
        # What the two extreme cuts share is in every cut.
        waiting = [(0, next(serial), first, first & farthest)]
        while waiting:
            *_, cut, kept = heapq.heappop(waiting)
            yield cut
            beyond = self._allowed & ~self._reach(self._source, cut) | cut
            # Each farther cut passes some members of this one; branch on the first it passes.
            for index in indices(cut & ~kept):
                tick()
                moved = self._nearest(self._source, self._target, beyond & ~(1 << index))
                if moved is not None and not kept & ~moved:
                    heapq.heappush(waiting, (moved.bit_count(), next(serial), moved, kept))
                kept |= 1 << index

    def smallest(self) -> int | None:
        """Of the sets with the fewest variables the one closest to the source, by maximum flow."""
        first = self.nearest()
        farthest = self._nearest(self._target, self._source, self._allowed)
        if first is None or farthest is None:
            return None
        # What the two extreme cuts share is in every cut, and in a summary that is most of it.
        shared = first & farthest
        ends = self._bits, self._source, self._target
        rest = Separators(*ends, allowed=self._allowed, required=self._required | shared)
        return shared | rest._minimum_cut()

    def _minimum_cut(self) -> int:
        feeder: dict[int, int] = {}  # For each variable on a flow path, the one before it.
        while True:
            exits, entries = self._residual_layers(feeder)
            if not entries[-1] & self._target:
                return sum(entries) & ~sum(exits)
            self._augment(feeder, exits, entries)

    def _residual_layers(self, feeder: dict[int, int]) -> tuple[list[int], list[int]]:
        """A breadth-first search in which each allowed variable has an entry and an exit."""
        used = sum(feeder)
        exits, entries = [self._source], []
        left, entered = self._source, 0
        while True:
            fresh = (self._adjacent(exits[-1]) | exits[-1] & used) & ~(entered | self._source)
            entries.append(fresh)
            entered |= fresh
            onward = fresh & ~used
            for index in indices(fresh & used):
                onward |= feeder[1 << index]
            if fresh & self._target or not onward & ~left:
                return exits, entries
            exits.append(onward & ~left)
            left |= onward

    def _augment(self, feeder: dict[int, int], exits: list[int], entries: list[int]) -> None:
        fed = {before: after for after, before in feeder.items()}
        entry = entries[-1] & self._target
        for layer in reversed(exits):
            reached = (self._adjacent(entry) | entry) & layer
            before = reached & -reached
            if before == entry:
                del feeder[entry]
            elif not entry & self._target:
                feeder[entry] = before
            entry = fed.get(before, before)

    def _adjacent(self, start: int) -> int:
        """The allowed variables and ends that `start` reaches without passing another of them."""
        stops = (self._allowed | self._source | self._target) & ~start
        return self._reach(start, stops) & stops

    def _nearest(self, source: int, target: int, candidates: int) -> int | None:
        reached = self._reach(source, candidates)
        if reached & target:
            return None
        return self._reach(target, reached & candidates) & reached & candidates

    def _reach(self, start: int, cut: int) -> int:
        """The part of the moral graph joined to `start`, up to and including the cut."""
        bits, blocked = self._bits, cut | self._required
        by_tail = new_by_tail = start
        by_head = new_by_head = 0
        while new_by_tail or new_by_head:
            going_up = new_by_tail & ~blocked | new_by_head
            going_down = (new_by_tail | new_by_head) & ~blocked
            heads = neighbours(bits.children, going_down) | neighbours(bits.spouses, going_up)
            new_by_tail = neighbours(bits.parents, going_up) & ~by_tail
            new_by_head = heads & self._within & ~by_head
            by_tail |= new_by_tail
            by_head |= new_by_head
        return by_tail | by_head

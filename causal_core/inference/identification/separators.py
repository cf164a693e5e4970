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

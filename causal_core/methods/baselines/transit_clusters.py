"""Listing a graph's transit clusters (Tikka, Helske and Karvanen), as bit masks.

Receivers are the members with a parent outside, emitters those with a child outside. All
receivers have the same outside parents and all emitters the same outside children. Every member
is connected inside to one of them. If both exist, every receiver reaches an emitter and every
emitter is reached by a receiver.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations
from operator import or_

from causal_core.bitgraph import BitGraph, closure, indices, neighbours
from causal_core.progress import Progress

_MAX_PARTS_TO_COMBINE = 14
_MAX_CLUSTERS = 100_000


class TransitClusters:
    """`complete` is false if the work ran out, as there can be exponentially many."""

    def __init__(self, bits: BitGraph, conflicts: list[int], work: int, progress: Progress) -> None:
        self.bits, self.conflicts, self.work = bits, conflicts, work
        self.complete = True
        self.found: list[int] = []
        # A transit cluster is a union of connected ones with the same outside neighbours.
        alike: dict[tuple[int, int], list[int]] = {}
        size = len(bits.names)
        for first in reversed(range(size)):
            progress(1 - first / size, "Listing transit clusters")
            for cluster, outside in self._connected_from(first, self.work // min(first + 1, 8)):
                alike.setdefault(outside, []).append(cluster)
                self.found.append(cluster)
        for parts in alike.values():
            self.found += [
                union for union in self._unions(parts) if not neighbours(conflicts, union) & union
            ]

    def _connected_from(self, first: int, work: int) -> Iterator[tuple[int, tuple[int, int]]]:
        """Decide for one neighbour after another whether it is in. Lower numbers are out."""
        bits, stop = self.bits, self.work - work
        stack = [(0, 1 << first, (1 << first) - 1, 0, 0)]
        while stack and self.work > stop:
            inside, joining, outside, above, below = stack.pop()
            inside |= joining
            if neighbours(self.conflicts, joining) & inside:
                continue
            above = (above | neighbours(bits.parents, joining)) & ~inside
            below = (below | neighbours(bits.children, joining)) & ~inside
            self.work -= 8 + 3 * joining.bit_count() + (above | below).bit_count()
            forced = _misfits(bits.children, above, outside, inside)
            forced |= _misfits(bits.parents, below, outside, inside)
            if forced & outside:
                continue
            if forced:
                stack.append((inside, forced, outside, above, below))
            elif undecided := (above | below) & ~outside:
                choice = undecided & -undecided
                stack.append((inside, choice, outside, above, below))
                stack.append((inside, 0, outside | choice, above, below))
            elif above | below and self._passes_through(inside, above, below):
                yield inside, (above, below)
        self.complete &= not stack

    def _passes_through(self, inside: int, above: int, below: int) -> bool:
        if not (above and below):
            return True
        self.work -= 2 * inside.bit_count()
        receivers = neighbours(self.bits.children, above) & inside
        emitters = neighbours(self.bits.parents, below) & inside
        reached = closure(self.bits.children, receivers, avoiding=~inside)
        reaching = closure(self.bits.parents, emitters, avoiding=~inside)
        return not (emitters & ~reached or receivers & ~reaching)

    def _unions(self, parts: list[int]) -> Iterator[int]:
        if len(parts) > _MAX_PARTS_TO_COMBINE or len(self.found) > _MAX_CLUSTERS:
            self.complete &= len(parts) < 3
            yield from list(accumulate(parts, or_))[1:]
            return
        for number in range(2, len(parts) + 1):
            yield from map(sum, combinations(parts, number))


def _misfits(contacts: Sequence[int], around: int, outside: int, inside: int) -> int:
    """The neighbours that touch other members than the first one known to stay outside does."""
    if not around & outside:
        return 0
    touched = contacts[(around & outside).bit_length() - 1] & inside
    return sum(1 << other for other in indices(around) if contacts[other] & inside != touched)

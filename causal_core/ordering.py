"""Topological order and cycle finding on plain adjacency lists."""

import heapq
from collections import deque
from collections.abc import Iterable, Sequence

Successors = Sequence[Iterable[int]]


def topological_order(successors: Successors) -> list[int]:
    """The order that keeps low indices first. It is short of some indices if there is a cycle."""
    waiting = [0] * len(successors)
    for targets in successors:
        for target in targets:
            waiting[target] += 1
    ready = [index for index, parents in enumerate(waiting) if not parents]
    order = []
    while ready:
        order.append(heapq.heappop(ready))
        for target in successors[order[-1]]:
            waiting[target] -= 1
            if not waiting[target]:
                heapq.heappush(ready, target)
    return order


def shortest_path(successors: Successors, starts: Iterable[int], goal: int) -> list[int] | None:
    """A shortest directed path from any of `starts` to `goal`, both ends included."""
    came_from: dict[int, int | None] = dict.fromkeys(starts)
    queue = deque(came_from)
    while queue:
        current = queue.popleft()
        if current == goal:
            path = [goal]
            while (previous := came_from[path[-1]]) is not None:
                path.append(previous)
            return path[::-1]
        for target in successors[current]:
            if target not in came_from:
                came_from[target] = current
                queue.append(target)
    return None


def find_cycle(successors: Successors) -> list[int] | None:
    """A short cycle that starts and ends at its lowest index, or None."""
    stuck = set(range(len(successors))).difference(topological_order(successors))
    if not stuck:
        return None
    # Every stuck node has a stuck parent, so walking backwards must come round.
    parent = {target: source for source in sorted(stuck) for target in successors[source]}
    seen, current = set(), min(stuck)
    while current not in seen:
        seen.add(current)
        current = parent[current]
    ring = shortest_path(successors, successors[current], current) or []
    first = ring.index(min(ring))
    return ring[first:] + ring[: first + 1]

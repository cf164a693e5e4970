"""A quick proof that the constraints need at least so many clusters."""

from collections.abc import Iterable

from causal_core.methods.problem import Problem, masks_of


def strangers(problem: Problem) -> list[int]:
    """Many units of which no two can share a cluster, in topological order."""
    if not problem.constrained:
        return [0]
    conflicts, units = masks_of(problem.unit_conflicts), range(problem.unit_count)
    later = _beyond_a_conflict(problem.unit_children, conflicts, reversed(units), downwards=True)
    earlier = _beyond_a_conflict(problem.unit_parents, conflicts, units, downwards=False)
    apart = [conflicts[unit] | later[unit] | earlier[unit] for unit in units]
    ranked = sorted(units, key=lambda unit: -apart[unit].bit_count())
    starts = [_longest_chain(later), *([unit] for unit in ranked[: 1 + 10_000 // len(units)])]
    most = max((_extended(start, apart, ranked) for start in starts), key=len)
    return sorted(most)


def _beyond_a_conflict(
    successors: list[list[int]], conflicts: list[int], order: Iterable[int], *, downwards: bool
) -> list[int]:
    """For each unit, those it reaches by a path on which some two units conflict.

    A cluster that held both ends would hold the whole path.
    """
    reached, beyond = [0] * len(conflicts), [0] * len(conflicts)
    for unit in order:
        reached[unit] = 1 << unit
        for successor in successors[unit]:
            reached[unit] |= reached[successor]
            beyond[unit] |= beyond[successor]
        while fresh := reached[unit] & conflicts[unit] & ~beyond[unit]:
            nearest = fresh & -fresh if downwards else fresh
            beyond[unit] |= reached[nearest.bit_length() - 1]
    return beyond


def _longest_chain(later: list[int]) -> list[int]:
    heights: list[int] = []  # The units whose longest chain onwards has 1, 2, ... members.
    for unit in reversed(range(len(later))):
        height = len(heights)
        while height and not heights[height - 1] & later[unit]:
            height -= 1
        if height == len(heights):
            heights.append(0)
        heights[height] |= 1 << unit
    chain, onwards = [], -1
    for level in reversed(heights):
        chain.append((level & onwards).bit_length() - 1)
        onwards = later[chain[-1]]
    return chain


def _extended(start: list[int], apart: list[int], ranked: list[int]) -> list[int]:
    chosen, open_to = list(start), -1
    for unit in start:
        open_to &= apart[unit]
    for unit in ranked:
        if open_to >> unit & 1:
            chosen.append(unit)
            open_to &= apart[unit]
    return chosen

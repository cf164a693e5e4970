"""Which new edges would invalidate an adjustment set, found for all pairs of variables at once.

The set is valid, so any open biasing walk in the new graph uses the new edge. Such a walk is an
open walk from the treatment, that edge, and an open walk to the outcome. Two searches of the
unchanged graph therefore settle every pair.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from causal_core.bitgraph import BitGraph, indices, neighbours
from causal_core.inference.identification import MaskedQuestion

Steps = NDArray[np.int16]
NEVER = 10_500
"""More steps than any shortest walk has, and small enough for three to be added in 16 bits."""


def opened_by_additions(question: MaskedQuestion, adjusted: int) -> tuple[Steps, Steps]:
    """For new arrows and for new bidirected edges, the length of the walk that does the harm.

    Row is source and column is target. An entry is NEVER where the set stays valid, and means
    nothing where the edge exists or would close a cycle.
    """
    treatment, given = question.treatment, adjusted | question.selected
    walked = question.back_door if question.direct else question.bits
    # What is set by hand passes nothing on from its causes.
    bits, size = walked.cut(into=treatment), len(walked.names)
    straight, down, up = _open_walks(walked, treatment, treatment, given)
    after_outcome, outcome_down, outcome_up = _open_walks(
        walked, question.outcome, treatment, given
    )
    outcome_down = np.minimum(after_outcome, outcome_down)
    to_given = _distances(bits.parents, given)
    to_given[list(indices(treatment))] = NEVER
    from_treatment = _distances(question.bits.children, treatment)

    def where(mask: int, steps: Steps) -> Steps:
        kept = np.full(size, NEVER, dtype=np.int16)
        members = list(indices(mask))
        kept[members] = steps[members]
        return kept

    caused, reaching = bits.descendants(treatment), bits.ancestors(given)
    to_outcome = where(~treatment & bits.everything, _distances(bits.parents, question.outcome))
    rules = [
        # The new arrow completes a biasing walk, pointing either way along it.
        (down, outcome_up),
        (straight, outcome_up if question.direct else where(reaching, outcome_up)),
        (outcome_down, up),
        # It gives a collider an adjusted descendant.
        (np.minimum(np.minimum(straight, down) + outcome_down, NEVER), to_given),
        # It puts an adjusted variable on a causal path, or below one.
        (where(bits.descendants(question.causal), from_treatment), to_given),
    ]
    if not question.direct:
        rules += [
            (from_treatment, where(reaching, to_outcome)),
            (where(bits.descendants(caused & reaching & ~treatment), from_treatment), to_outcome),
        ]
    arrows = _shortest(rules, size)
    if question.direct:
        # An arrow from a treatment to an outcome is the effect itself.
        for index in indices(question.outcome):
            arrows[list(indices(treatment)), index] = min(to_given[index] + 1, NEVER)
    return arrows, _shortest([(up, outcome_up), (outcome_up, up)], size)


def _shortest(rules: Sequence[tuple[Steps, Steps]], size: int) -> Steps:
    lengths = np.full((size, size), NEVER, dtype=np.int16)
    for sources, targets in rules:
        rows = np.flatnonzero(sources < NEVER)
        lengths[rows] = np.minimum(lengths[rows], sources[rows, None] + targets + 1)
    return lengths


def _open_walks(
    bits: BitGraph, start: int, treatment: int, given: int
) -> tuple[Steps, Steps, Steps]:
    """The steps from `start` after which a walk can go on from each variable.

    The three kinds: downwards after only downward steps, downwards after any other open walk,
    and upwards. No walk returns to the treatment.
    """
    steps = np.full((3, len(bits.names)), NEVER, dtype=np.int16)
    fronts, seen, step = [start, 0, start], [0, 0, 0], 0
    while any(fronts):
        for kind, front in enumerate(fronts):
            steps[kind, list(indices(front))] = step
            seen[kind] |= front
        straight, down, up = fronts
        below = neighbours(bits.children, straight)
        by_head = neighbours(bits.children, down) | neighbours(bits.spouses, up)
        by_tail = neighbours(bits.parents, up)
        reached = (
            below & ~given,
            (by_head | by_tail) & ~given,
            by_tail & ~given | (by_head | below) & given,
        )
        fronts = [mask & ~(treatment | old) for mask, old in zip(reached, seen, strict=True)]
        step += 1
    return steps[0], steps[1], steps[2]


def _distances(table: Sequence[int], start: int) -> Steps:
    steps = np.full(len(table), NEVER, dtype=np.int16)
    front, seen, step = start, start, 0
    while front:
        steps[list(indices(front))] = step
        front = neighbours(table, front) & ~seen
        seen |= front
        step += 1
    return steps

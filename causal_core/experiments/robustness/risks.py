"""The single mistakes in a graph that would make an adjustment set invalid.

A mistake is named by the edit that corrects it, and a set is judged in the corrected graph.
Deletions are never among them: a valid set stays valid when an edge goes.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from causal_core.bitgraph import BitGraph
from causal_core.errors import InputError
from causal_core.experiments.edge_edits import EdgeEdit, Table, ancestor_masks, can_reverse
from causal_core.experiments.robustness import sentences
from causal_core.experiments.robustness.harmful_additions import NEVER, Steps, opened_by_additions
from causal_core.inference.identification import (
    MaskedQuestion,
    Names,
    check_set,
    directed_path,
    masked,
    order_note,
    valid_or_smallest,
)
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question
from causal_core.summary import Summary

MAX_LISTED = 1_000
"""Of the risks to both sets, and again of those to each set alone."""
SIDES = ("original", "summary")


@dataclass(frozen=True)
class Risk:
    edit: EdgeEdit
    sides: tuple[str, ...]
    """Whose set it invalidates: the original graph's, the summary's or both."""
    steps: int
    """The length of the shortest walk that does the harm. Short ones tend to bias most."""

    @property
    def claim(self) -> str:
        """What the graph says, and what to check."""
        return sentences.claim(self.edit)


@dataclass(frozen=True)
class Risks:
    question: Question
    sets: Mapping[str, Names | None]
    """For each side. None where no set is valid."""
    possible: int
    """How many single mistakes were tried."""
    harmful: Mapping[str, int]
    """For each side that has a set, how many of them invalidate it."""
    ranked: tuple[Risk, ...]
    """Those that invalidate both sets first, then the shortest."""
    total: int
    """How many invalidate either set."""
    order_note: str
    """A warning, if the summary's set rests on the order inside a cluster."""

    @property
    def one_set(self) -> bool:
        return self.sets["original"] == self.sets["summary"]

    @property
    def sentence(self) -> str:
        return sentences.risks(self.question, self.possible, self.harmful, one_set=self.one_set)

    def table(self) -> Table:
        header = ("rank", "claim to check", "correction", *(f"{side} set" for side in SIDES))
        rows: Table = [(*header, "steps in the biasing path")]
        for rank, risk in enumerate(self.ranked, start=1):
            states = (
                "invalid" if side in risk.sides else "valid" if side in self.harmful else "none"
                for side in SIDES
            )
            rows.append((rank, risk.claim, str(risk.edit), *states, risk.steps))
        return rows


def rank_risks(
    summary: Summary,
    question: Question,
    *,
    adjusted: Iterable[str] | None = None,
    hidden_causes: bool = False,
    progress: Progress = silent,
) -> Risks:
    """The graph adjusts for `adjusted` or its smallest set, and so does the summary if it can.

    With `hidden_causes`, a missing bidirected edge counts as a mistake too.
    """
    graph = summary.graph
    bits, asked = graph.bits, masked(graph, question)
    own = None if adjusted is None else bits.names_of(bits.mask(adjusted))
    if own is not None and not (check := check_set(graph, question, own)).valid:
        raise InputError(sentences.invalid_set(own, check.sentence))
    own = valid_or_smallest(graph, question, own)
    sets = {"original": own, "summary": valid_or_smallest(summary, question, own)}
    ancestors = ancestor_masks(graph)
    edges = [(bits.index[source], bits.index[target]) for source, target in graph.edges]
    turnable = [edge for edge in edges if can_reverse(bits, ancestors, *edge)]
    possible = _possible(bits, ancestors, turnable, hidden_causes)
    lengths: dict[str, Steps] = {}
    for number, (side, names) in enumerate(sets.items()):
        if names is not None:
            stage = portion(progress, number / 2, (number + 1) / 2)
            found = _harm(asked, bits.mask(names), turnable, stage)[: len(possible)]
            lengths[side] = np.where(possible, found, np.int16(NEVER))
    ranked, total = _ranked(bits, lengths)
    harmful = {side: int((steps < NEVER).sum()) for side, steps in lengths.items()}
    tried = int(possible.sum()) + graph.edge_count
    note = "" if sets["summary"] is None else order_note(summary, question)
    return Risks(question, sets, tried, harmful, ranked, total, note)


def _possible(
    bits: BitGraph, ancestors: list[int], turnable: list[tuple[int, int]], hidden_causes: bool
) -> NDArray[np.bool_]:
    """Layer 0 holds new arrows and, where an arrow stands, its reversal. Layer 1 is bidirected."""

    def matrix(masks: Iterable[int]) -> NDArray[np.bool_]:
        size = len(bits.names)
        packed = b"".join(mask.to_bytes((size + 7) // 8, "little") for mask in masks)
        rows = np.frombuffer(packed, dtype=np.uint8).reshape(size, -1)
        return np.unpackbits(rows, axis=1, count=size, bitorder="little").astype(bool)

    arrows = ~(matrix(ancestors) | matrix(bits.children))
    for source, target in turnable:
        arrows[source, target] = True
    return np.stack([arrows, np.triu(~matrix(bits.spouses), 1)] if hidden_causes else [arrows])


def _harm(
    question: MaskedQuestion, adjusted: int, turnable: list[tuple[int, int]], progress: Progress
) -> Steps:
    progress(0.0, "Adding each missing edge")
    lengths = np.stack(opened_by_additions(question, adjusted))
    given = adjusted | question.selected
    # Validity depends only on the edges among these ancestors.
    relevant = question.bits.ancestors(question.ends | given)
    for done, (source, target) in enumerate(turnable):
        progress(done / len(turnable), "Reversing each edge")
        lengths[0, source, target] = NEVER
        if relevant >> source & 1:
            turned = replace(question, bits=_turned(question.bits, source, target))
            if not turned.accepts(adjusted):
                lengths[0, source, target] = _length_of_trouble(turned, given)
    return lengths


def _turned(bits: BitGraph, source: int, target: int) -> BitGraph:
    parents, children = list(bits.parents), list(bits.children)
    for table in (parents, children):
        table[source] ^= 1 << target
        table[target] ^= 1 << source
    return BitGraph(bits.names, tuple(parents), tuple(children), bits.spouses)


def _length_of_trouble(question: MaskedQuestion, given: int) -> int:
    path = question.back_door.open_path(question.treatment, question.outcome, given)
    if path is None:
        culprits = given & question.forbidden
        path = directed_path(question.bits, question.treatment, culprits & -culprits)
    return len(path.arrows)


def _ranked(bits: BitGraph, lengths: Mapping[str, Steps]) -> tuple[tuple[Risk, ...], int]:
    if not lengths:
        return (), 0
    first, last = (list(lengths.values())[end] for end in (0, -1))
    shortest = np.minimum(first, last)
    one, other = first < NEVER, last < NEVER
    ranked = []
    # Each group has its own cap, so that one set's many risks do not crowd out the other's.
    for group in (one & other, one & ~other, other & ~one):
        places = np.flatnonzero(group)
        for place in places[np.argsort(shortest.ravel()[places], kind="stable")[:MAX_LISTED]]:
            cell = layer, source, target = tuple(map(int, np.unravel_index(place, group.shape)))
            stands = not layer and bits.children[source] >> target & 1
            ends = bits.names[source], bits.names[target]
            edit = EdgeEdit("reverse" if stands else "add", *ends, bool(layer))
            sides = tuple(side for side, steps in lengths.items() if steps[cell] < NEVER)
            ranked.append(Risk(edit, sides, int(shortest[cell])))
    ranked.sort(key=lambda risk: (-len(risk.sides), risk.steps))
    return tuple(ranked), int((one | other).sum())

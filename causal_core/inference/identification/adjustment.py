"""Minimal adjustment sets: valid sets from which no variable can be dropped."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.errors import InputError
from causal_core.inference.identification.masked_question import (
    MaskedQuestion,
    Model,
    Names,
    ask,
    graph_of,
)
from causal_core.inference.identification.separators import Separators
from causal_core.progress import Progress, silent

MAX_SETS = 100


@dataclass(frozen=True)
class AdjustmentSets:
    """Smallest first. No sets means that none is valid; one empty set, that none is needed."""

    sets: tuple[Names, ...]
    capped: bool = False
    """More minimal sets exist than are listed."""
    including: Names = ()
    """The variables that every set was required to hold."""


def minimal_adjustment_set(
    model: Model, treatment: str, outcome: str, *, unobserved: Iterable[str] = ()
) -> Names | None:
    """The minimal set closest to the treatment, or None if no set is valid."""
    found = nearest_set(ask(model, treatment, outcome, unobserved))
    return None if found is None else model.bits.names_of(found)


def adjustment_sets(
    model: Model,
    treatment: str,
    outcome: str,
    *,
    unobserved: Iterable[str] = (),
    including: Iterable[str] | None = None,
    most: int = MAX_SETS,
    progress: Progress = silent,
) -> AdjustmentSets:
    """Up to `most` minimal sets that hold `including`.

    As in DAGitty, `including` defaults to the variables that the graph marks as adjusted.
    """
    if most < 1:
        raise InputError(f"The number of sets to list must be at least 1, not {most}.")
    question = ask(model, treatment, outcome, unobserved)
    bits = question.bits
    if including is None:
        including = bits.names_of(bits.mask(graph_of(model).adjusted) & ~question.ends)
    required = bits.mask(including)
    found: list[int] = []
    if separators := _separators(question, required):
        for cut in separators.minimal(lambda: progress(len(found) / most, "Listing the sets")):
            found.append(cut | required)
            if len(found) > most:
                break
    sets = tuple(bits.names_of(cut) for cut in sorted(found, key=int.bit_count)[:most])
    return AdjustmentSets(sets, len(found) > most, bits.names_of(required))


def nearest_set(question: MaskedQuestion, required: int = 0) -> int | None:
    """One minimal set that holds `required`, as a mask."""
    separators = _separators(question, required)
    cut = separators.nearest() if separators else None
    return None if cut is None else cut | required


def _separators(question: MaskedQuestion, required: int) -> Separators | None:
    given = required | question.selected
    if given & question.forbidden or required & question.hidden & ~question.selected:
        return None
    return Separators(
        question.back_door,
        question.treatment,
        question.outcome,
        allowed=question.allowed,
        required=given,
    )

"""Minimal adjustment sets: valid sets from which no variable can be dropped."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from causal_core.errors import InputError
from causal_core.inference.identification.cluster_order import order_note
from causal_core.inference.identification.masked_question import (
    MaskedQuestion,
    Model,
    Names,
    ask,
    graph_of,
    masked,
)
from causal_core.inference.identification.separators import Separators
from causal_core.progress import Progress, silent
from causal_core.question import Question

MAX_SETS = 100


@dataclass(frozen=True)
class AdjustmentSets:
    """Smallest first. No sets means that none is valid; one empty set, that none is needed."""

    sets: tuple[Names, ...]
    capped: bool = False
    """More minimal sets exist than are listed."""
    including: Names = ()
    """The variables that every set was required to hold."""
    order_note: str = ""
    """A warning, if the answer rests on the order inside a cluster."""


def adjustment_sets(
    model: Model,
    treatment: str | None = None,
    outcome: str | None = None,
    *,
    treatments: Iterable[str] = (),
    outcomes: Iterable[str] = (),
    direct: bool = False,
    unobserved: Iterable[str] = (),
    including: Iterable[str] | None = None,
    most: int = MAX_SETS,
    progress: Progress = silent,
) -> AdjustmentSets:
    """Up to `most` minimal sets that hold `including`.

    As in DAGitty, `including` defaults to the variables that the graph marks as adjusted.
    """
    question = Question.of(
        treatment, outcome, unobserved, treatments=treatments, outcomes=outcomes, direct=direct
    )
    return minimal_sets(model, question, including=including, most=most, progress=progress)


def minimal_sets(
    model: Model,
    question: Question,
    *,
    including: Iterable[str] | None = None,
    most: int = MAX_SETS,
    progress: Progress = silent,
) -> AdjustmentSets:
    """`adjustment_sets` for a whole question."""
    if most < 1:
        raise InputError(f"The number of sets to list must be at least 1, not {most}.")
    asked = masked(model, question)
    bits = asked.bits
    required = _marked(model, asked) if including is None else bits.mask(including)
    found: list[int] = []
    if separators := _separators(asked, required):
        for cut in separators.minimal(lambda: progress(len(found) / most, "Listing the sets")):
            found.append(cut)
            if len(found) > most:
                break
        # The smallest leads, also where the list ended before it was found.
        if len(found) > 1 and (smallest := _first_smallest(separators)) is not None:
            found = list(dict.fromkeys([smallest, *found]))
    sets = tuple(bits.names_of(cut | required) for cut in sorted(found, key=int.bit_count)[:most])
    note = order_note(model, question)
    return AdjustmentSets(sets, len(found) > most, bits.names_of(required), note)


def smallest_adjustment_set(model: Model, question: Question) -> Names | None:
    """The set to suggest: a valid one of the fewest variables, or None if none is valid.

    It holds the variables that the graph marks as adjusted, unless no valid set can.
    """
    asked = masked(model, question)
    for required in dict.fromkeys([_marked(model, asked), 0]):
        separators = _separators(asked, required)
        if separators and (cut := _first_smallest(separators)) is not None:
            return asked.bits.names_of(cut | required)
    return None


def _first_smallest(separators: Separators) -> int | None:
    """Of several smallest sets, the one listed first, so that default estimates stay put."""
    if (cut := separators.smallest()) is None:
        return None
    listed = islice(separators.minimal(lambda: None), MAX_SETS + 1)
    return next((other for other in listed if other.bit_count() == cut.bit_count()), cut)


def valid_or_smallest(model: Model, question: Question, wish: Names | None) -> Names | None:
    """`wish` if the model vouches for it, or else the model's smallest set."""
    bits = model.bits
    if wish is not None and masked(model, question).accepts(bits.mask(wish)):
        return bits.names_of(bits.mask(wish))
    return smallest_adjustment_set(model, question)


def minimal_adjustment_set(
    model: Model, treatment: str, outcome: str, *, unobserved: Iterable[str] = ()
) -> Names | None:
    """The minimal set closest to the treatment, for sweeps over many pairs. None if none."""
    found = nearest_set(ask(model, treatment, outcome, unobserved))
    return None if found is None else model.bits.names_of(found)


def nearest_set(question: MaskedQuestion, required: int = 0) -> int | None:
    """One minimal set that holds `required`, as a mask."""
    separators = _separators(question, required)
    cut = separators.nearest() if separators else None
    return None if cut is None else cut | required


def _marked(model: Model, question: MaskedQuestion) -> int:
    return question.bits.mask(graph_of(model).adjusted) & ~question.ends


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

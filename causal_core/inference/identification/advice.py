"""All that one model says about what to adjust for, as the app and the command line show it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from causal_core.bitgraph import closure, neighbours
from causal_core.inference.identification import sentences
from causal_core.inference.identification.adjustment import MAX_SETS, AdjustmentSets, minimal_sets
from causal_core.inference.identification.criterion import check_set
from causal_core.inference.identification.identifiability import Identification, identify
from causal_core.inference.identification.masked_question import Model, graph_of, masked
from causal_core.inference.identification.optimal import OptimalSet, optimal_set
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question


@dataclass(frozen=True)
class Advice:
    """Show `identification.order_note` with it: neither the headline nor a remark holds that."""

    identification: Identification
    minimal: AdjustmentSets
    optimal: OptimalSet | None
    headline: str
    remarks: tuple[str, ...]


def advise(
    model: Model,
    question: Question,
    *,
    including: Iterable[str] | None = None,
    most: int = MAX_SETS,
    progress: Progress = silent,
) -> Advice:
    found = identify(model, question, progress=portion(progress, 0, 0.3))
    minimal = minimal_sets(
        model, question, including=including, most=most, progress=portion(progress, 0.3, 1)
    )
    headline, remarks = found.verdict, []
    if found.route == "adjustment" and not minimal.sets:
        headline = sentences.marks_fit_no_set(minimal.including)
        check = check_set(model, question, minimal.including)
        remarks += [check.verdict, sentences.without_marks(found.verdict)]
    elif found.route == "adjustment":
        if minimal.sets[0]:
            headline = sentences.adjust_for(minimal.sets[0])
            if graph_of(model).selected:
                remarks.append(sentences.AMONG_SELECTED)
        if minimal.including:
            remarks.append(sentences.sets_hold_marks(minimal.including))
    if minimal.capped:
        remarks.append(sentences.capped(most))
    remarks += _assumptions(model, question, found)
    return Advice(found, minimal, optimal_set(model, question), headline, tuple(remarks))


def _assumptions(model: Model, question: Question, found: Identification) -> Iterator[str]:
    asked = masked(model, question)
    bits = asked.bits
    if found.route == "front-door":
        yield sentences.FRONT_DOOR_ASSUMPTIONS
    if found.instruments:
        yield sentences.instruments({each.name: each.given for each in found.instruments})
        yield sentences.INSTRUMENT_ASSUMPTIONS
    if question.direct and found.route == "adjustment":
        yield sentences.DIRECT_ASSUMPTIONS
        if bits.descendants(neighbours(bits.children, asked.causal)) & asked.outcome:
            yield sentences.THROUGH_OUTCOMES
    if found.route not in ("no effect", "adjustment") and not question.is_simple:
        earlier = closure(bits.parents, asked.treatment) & asked.causal & ~asked.outcome
        if earlier and not question.direct:
            yield sentences.between_treatments(asked.name(earlier))
        yield sentences.NO_INSTRUMENTS

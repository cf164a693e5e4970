"""Which variables an estimate uses, as the graph or the summary decides."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import pandas as pd

from causal_core.bitgraph import indices, neighbours
from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.dataset import unobserved_in, varying_selected
from causal_core.inference.estimation.methods import BY_ADJUSTMENT, Method
from causal_core.inference.identification import (
    Model,
    Names,
    check_set,
    front_door_for,
    graph_of,
    identify,
    instruments_for,
    masked,
    noun,
    smallest_adjustment_set,
)
from causal_core.question import Question


@dataclass(frozen=True)
class Plan:
    """For the effect of the question's first treatment, with any others held fixed."""

    question: Question
    adjustment: Names
    """It holds the other treatments, and the selected variables whose columns vary."""
    instrument: str | None = None
    mediators: Names = ()

    @property
    def treatment(self) -> str:
        return self.question.treatments[0]

    @property
    def outcome(self) -> str:
        return self.question.outcomes[0]

    @property
    def variables(self) -> Names:
        extra = () if self.instrument is None else (self.instrument,)
        return self.treatment, self.outcome, *extra, *self.mediators, *self.adjustment


def single_effects(question: Question) -> Iterator[Question]:
    """A question for each outcome, with each treatment first in turn."""
    for outcome in question.outcomes:
        for treatment in question.treatments:
            order = tuple(dict.fromkeys([treatment, *question.treatments]))
            yield replace(question, treatments=order, outcomes=(outcome,))


def as_measured(model: Model, data: pd.DataFrame, question: Question) -> Question:
    """The question, with every variable that lacks a column as unmeasured."""
    unseen = [*question.unmeasured, *unobserved_in(graph_of(model), data)]
    return replace(question, unmeasured=tuple(dict.fromkeys(unseen)))


def has_effect(model: Model, question: Question) -> bool:
    """Whether a causal path leaves the first treatment and passes no other."""
    asked = masked(model, question)
    return bool(
        neighbours(asked.bits.children, asked.bits.mask(question.treatments[:1])) & asked.causal
    )


def possible_methods(model: Model, question: Question) -> tuple[Method, ...]:
    """The methods that the model allows, best first."""
    found = list(BY_ADJUSTMENT if smallest_adjustment_set(model, question) is not None else ())
    if front_door_for(model, question):
        found.append("front-door")
    if instruments_for(model, question):
        found.append("instrument")
    return tuple(found)


def make_plan(
    model: Model,
    data: pd.DataFrame,
    question: Question,
    analysis: Analysis,
    adjusted: Iterable[str] | None = None,
) -> Plan:
    """Raises NoEstimateError if the model does not allow the method, or the set."""
    graph, bits = graph_of(model), model.bits
    whole, question = question, as_measured(model, data, question)
    names = None if adjusted is None else bits.names_of(bits.mask(adjusted))
    if analysis.method in BY_ADJUSTMENT:
        plan = Plan(question, _adjustment(model, question, names, whole))
    elif not question.is_simple:
        raise refusal.adjustment_only(f"The {question.phrase}")
    elif analysis.among == "treated":
        raise refusal.adjustment_only("The effect among the treated")
    elif analysis.method == "instrument":
        plan = _with_instrument(model, question, analysis.instrument, names)
    elif names:
        raise refusal.invalid_set(noun(model), "The front door takes no adjustment set.", names)
    elif mediators := front_door_for(model, question):
        plan = Plan(question, (), mediators=mediators)
    else:
        raise refusal.no_front_door(noun(model), question.phrase)
    chosen = {*plan.adjustment} - {*graph.selected} | {*varying_selected(graph, data)}
    chosen = (chosen | {*question.treatments}) - {plan.treatment, plan.outcome}
    return replace(plan, adjustment=bits.names_of(bits.mask(chosen)))


def _adjustment(model: Model, question: Question, names: Names | None, whole: Question) -> Names:
    if names is not None:
        if not (check := check_set(model, question, names)).valid:
            raise refusal.invalid_set(noun(model), check.sentence, names)
        return names
    if (smallest := smallest_adjustment_set(model, question)) is not None:
        return smallest
    ideal = smallest_adjustment_set(model, whole) or ()
    raise refusal.no_set(
        identify(model, question).sentence,
        next(iter(possible_methods(model, question)), None),
        (name for name in ideal if name in question.unmeasured),
    )


def _with_instrument(
    model: Model, question: Question, wish: str | None, names: Names | None
) -> Plan:
    asked, bits = masked(model, question), model.bits
    found = {each.name: each.given for each in instruments_for(model, question)}
    usable = (name for name in found if name not in (names or ()))
    name = next(usable, None) if wish is None else wish
    if name is None:
        raise refusal.no_instrument(noun(model), question.phrase, None)
    instrument = bits.mask([name])

    def holds(given: int) -> bool:
        known = given | asked.selected
        return (
            not (given & ~asked.selected | instrument) & ~asked.allowed
            and not given & instrument
            and asked.back_door.separated(instrument, asked.outcome, known)
            and not graph_of(model).bits.separated(instrument, asked.treatment, known)
        )

    given = bits.mask(found.get(name, ()) if names is None else names)
    if not holds(given):
        raise refusal.no_instrument(noun(model), question.phrase, name)
    if names is None:
        # The outcome's other causes take noise out of it, and instruments need all the help.
        for index in indices(neighbours(graph_of(model).bits.parents, asked.outcome)):
            if holds(given | 1 << index):
                given |= 1 << index
    return Plan(question, bits.names_of(given), instrument=name)

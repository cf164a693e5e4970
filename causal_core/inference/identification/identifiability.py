"""Whether an effect can be learned from observational data at all, and by what route."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from causal_core.inference.identification import sentences
from causal_core.inference.identification.adjustment import nearest_set
from causal_core.inference.identification.cluster_order import order_note
from causal_core.inference.identification.front_door import front_door_set
from causal_core.inference.identification.hedge import find_hedge
from causal_core.inference.identification.instruments import Instrument, find_instruments
from causal_core.inference.identification.masked_question import (
    MaskedQuestion,
    Model,
    Names,
    graph_of,
    masked,
)
from causal_core.progress import Progress, silent
from causal_core.question import Question

Route = Literal[
    "no effect", "adjustment", "front-door", "do-calculus", "not identifiable", "undecided"
]
IDENTIFYING: tuple[Route, ...] = ("no effect", "adjustment", "front-door", "do-calculus")


@dataclass(frozen=True)
class Identification:
    route: Route
    verdict: str
    variables: Names = ()
    """A minimal adjustment set, the front-door set, or the variables that block identification."""
    instruments: tuple[Instrument, ...] = ()
    """Looked for only when adjustment fails, and only for one total effect."""
    order_note: str = ""

    @property
    def identifiable(self) -> bool:
        return self.route in IDENTIFYING

    @property
    def sentence(self) -> str:
        return f"{self.verdict} {self.order_note}".rstrip()


def identify_effect(
    model: Model,
    treatment: str | None = None,
    outcome: str | None = None,
    *,
    treatments: Iterable[str] = (),
    outcomes: Iterable[str] = (),
    direct: bool = False,
    unobserved: Iterable[str] = (),
    progress: Progress = silent,
) -> Identification:
    """The simplest route to the effect.

    "undecided" arises where adjustment fails in a selected sample or for a direct effect.
    """
    question = Question.of(
        treatment, outcome, unobserved, treatments=treatments, outcomes=outcomes, direct=direct
    )
    return identify(model, question, progress=progress)


def identify(model: Model, question: Question, *, progress: Progress = silent) -> Identification:
    """`identify_effect` for a whole question."""
    graph, asked = graph_of(model), masked(model, question)
    unseen = asked.bits.mask([*question.unmeasured, *graph.latent]) & asked.ends
    if asked.causal and unseen:
        name = asked.name(unseen & (asked.treatment | asked.causal) or unseen)
        route: Route = "not identifiable" if question.is_simple else "undecided"
        return Identification(route, sentences.unobserved_end(name, question), (name,))
    route, found = _best_route(asked)
    adjustable = route in ("no effect", "adjustment")
    instruments = () if adjustable else instruments_for(model, question, progress=progress)
    names, note = asked.bits.names_of(found), order_note(model, question)
    verdict = sentences.route(route, model, question, names, by_order=bool(note))
    return Identification(route, verdict, names, instruments, note)


def instruments_for(
    model: Model, question: Question, *, progress: Progress = silent
) -> tuple[Instrument, ...]:
    """Instruments for one total effect, whether or not adjustment would work too."""
    asked = masked(model, question)
    if not question.is_simple or not asked.causal or asked.selected & asked.forbidden:
        return ()
    return find_instruments(asked, graph_of(model).bits, progress)


def front_door_for(model: Model, question: Question) -> Names | None:
    """A front-door set for one total effect, whether or not adjustment would work too."""
    asked = masked(model, question)
    if not question.is_simple or not asked.causal or asked.selected:
        return None
    found = front_door_set(asked)
    return None if found is None else asked.bits.names_of(found)


def _best_route(question: MaskedQuestion) -> tuple[Route, int]:
    """The route, with the variables that go with it as a mask."""
    if not question.causal:
        return "no effect", 0
    if (adjusted := nearest_set(question)) is not None:
        return "adjustment", adjusted
    if question.selected or question.direct:
        return "undecided", question.selected
    if hedge := find_hedge(question):
        return "not identifiable", hedge
    mediators = front_door_set(question) if question.treatment.bit_count() == 1 else None
    return ("do-calculus", 0) if mediators is None else ("front-door", mediators)

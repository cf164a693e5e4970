"""Whether an effect can be learned from observational data at all, and by what route."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from causal_core.inference.identification.adjustment import nearest_set
from causal_core.inference.identification.front_door import front_door_set
from causal_core.inference.identification.hedge import find_hedge
from causal_core.inference.identification.instruments import Instrument, find_instruments
from causal_core.inference.identification.masked_question import (
    MaskedQuestion,
    Model,
    Names,
    ask,
    graph_of,
    noun,
)
from causal_core.progress import Progress, silent
from causal_core.wording import listing

Route = Literal[
    "no effect", "adjustment", "front-door", "do-calculus", "not identifiable", "undecided"
]
IDENTIFYING: tuple[Route, ...] = ("no effect", "adjustment", "front-door", "do-calculus")


@dataclass(frozen=True)
class Identification:
    route: Route
    sentence: str
    variables: Names = ()
    """A minimal adjustment set, the front-door set, or the variables that block identification."""
    instruments: tuple[Instrument, ...] = ()
    """Looked for only when adjustment fails."""

    @property
    def identifiable(self) -> bool:
        return self.route in IDENTIFYING


def identify_effect(
    model: Model,
    treatment: str,
    outcome: str,
    *,
    unobserved: Iterable[str] = (),
    progress: Progress = silent,
) -> Identification:
    """The simplest route to the effect. "undecided" arises only in a selected sample."""
    graph = graph_of(model)
    unseen = model.bits.mask(unobserved) | model.bits.mask(graph.latent)
    question = ask(model, treatment, outcome, model.bits.names_of(unseen))
    if question.causal and unseen & question.ends:
        name = question.name(unseen & question.ends)
        sentence = f"{name} is not observed, so the effect cannot be learned from data."
        return Identification("not identifiable", sentence, (name,))
    route, found = best_route(question)
    instruments: tuple[Instrument, ...] = ()
    if route not in ("no effect", "adjustment") and not question.selected & question.forbidden:
        instruments = find_instruments(question, graph.bits, progress)
    names = model.bits.names_of(found)
    sentence = _SENTENCES[route if found or route != "adjustment" else "no adjustment"].format(
        model=noun(model), treatment=treatment, outcome=outcome, names=listing(names)
    )
    if route == "adjustment" and question.selected:
        sentence += " It is the effect among those selected into the sample."
    return Identification(route, sentence, names, instruments)


def best_route(question: MaskedQuestion) -> tuple[Route, int]:
    """The route, with the variables that go with it as a mask."""
    if not question.causal:
        return "no effect", 0
    if (adjusted := nearest_set(question)) is not None:
        return "adjustment", adjusted
    if question.selected:
        return "undecided", question.selected
    if hedge := find_hedge(question):
        return "not identifiable", hedge
    mediators = front_door_set(question)
    return ("do-calculus", 0) if mediators is None else ("front-door", mediators)


_SENTENCES = {
    "no effect": "The {model} has no causal path from {treatment} to {outcome}, so it implies "
    "no effect.",
    "no adjustment": "No biasing path is open, so the effect needs no adjustment.",
    "adjustment": "Adjusting for {names} gives the effect.",
    "front-door": "No adjustment set exists, but the effect is identifiable by the front door: "
    "combine the effect of {treatment} on {names} with the onward effect on {outcome}.",
    "do-calculus": "No adjustment set or front-door set exists, but the effect is identifiable: "
    "the rules of do-calculus lead to a longer formula for it.",
    "not identifiable": "No adjustment set exists, and the effect is not identifiable from the "
    "{model}: unobserved common causes tie {names} together, so different effects would give the "
    "very same data.",
    "undecided": "No adjustment set exists in a sample selected on {names}. Dagfold does not "
    "decide whether another formula could recover the effect from such a sample.",
}

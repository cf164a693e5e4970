"""The adjustment set that gives the most precise estimate.

Without hidden variables it is the O-set of Henckel, Perković and Maathuis (2022). With them it is
that of Runge (NeurIPS 2021), and the graph alone may not settle which set is best.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.bitgraph import closure, indices, neighbours
from causal_core.inference.identification.adjustment import nearest_set
from causal_core.inference.identification.masked_question import MaskedQuestion, Model, Names, ask
from causal_core.inference.identification.projection import project


@dataclass(frozen=True)
class OptimalSet:
    """A valid set. If `guaranteed`, no valid set has a lower variance in any linear model."""

    variables: Names
    guaranteed: bool


def optimal_adjustment_set(
    model: Model, treatment: str, outcome: str, *, unobserved: Iterable[str] = ()
) -> OptimalSet | None:
    """None if no set is valid, or if there is no causal path and so nothing to estimate."""
    asked = ask(model, treatment, outcome, unobserved)
    if not asked.causal or nearest_set(asked) is None:
        return None
    hidden = asked.hidden & ~asked.selected
    bits = project(asked.bits, hidden)
    question = MaskedQuestion(bits, asked.treatment, asked.outcome, hidden, asked.selected)
    ancestors = bits.ancestors(question.ends | question.selected) & ~question.forbidden
    parents = neighbours(bits.parents, question.causal) & ~question.forbidden
    unsuitable = question.forbidden | bits.connected_to(question.treatment, ancestors)
    chain = closure(bits.spouses, question.causal, avoiding=unsuitable)
    chosen = (chain | neighbours(bits.parents, chain)) & question.allowed
    guaranteed = _nothing_to_add(question, chain, chosen) and _nothing_to_drop(
        question, chosen, chosen & ~parents, ancestors
    )
    return OptimalSet(bits.names_of(chosen), guaranteed)


def _nothing_to_add(question: MaskedQuestion, chain: int, chosen: int) -> bool:
    """Enough for Runge's condition I: no valid set holds a spouse that was left out."""
    left_out = neighbours(question.bits.spouses, chain) & question.allowed & ~chosen
    return all(nearest_set(question, 1 << index) is None for index in indices(left_out))


def _nothing_to_drop(question: MaskedQuestion, chosen: int, extras: int, ancestors: int) -> bool:
    """Runge's condition II: an extra that predicts the treatment is needed all the same."""
    bits, given = question.bits, chosen | question.selected
    chain = closure(bits.spouses, question.causal, avoiding=~(given & ancestors))
    needed = neighbours(bits.spouses, chain) | neighbours(bits.parents, chain)
    return all(
        bits.separated(question.treatment, 1 << index, given & ~(1 << index))
        for index in indices(extras & ~needed)
    )

"""The adjustment set that gives the most precise estimate.

Without hidden variables it is the O-set of Henckel, Perković and Maathuis (2022). With them it is
that of Runge (NeurIPS 2021), and the graph alone may not settle which set is best.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from causal_core.bitgraph import closure, indices, neighbours
from causal_core.inference.identification.adjustment import nearest_set
from causal_core.inference.identification.cluster_order import order_note
from causal_core.inference.identification.masked_question import (
    MaskedQuestion,
    Model,
    Names,
    masked,
)
from causal_core.inference.identification.projection import project
from causal_core.question import Question


@dataclass(frozen=True)
class OptimalSet:
    """A valid set. If `guaranteed`, no valid set has a lower variance in any linear model."""

    variables: Names
    guaranteed: bool
    order_note: str = ""


def optimal_adjustment_set(
    model: Model,
    treatment: str | None = None,
    outcome: str | None = None,
    *,
    treatments: Iterable[str] = (),
    outcomes: Iterable[str] = (),
    direct: bool = False,
    unobserved: Iterable[str] = (),
) -> OptimalSet | None:
    """None if no set is valid, or if an outcome has no causal path and so nothing to estimate."""
    question = Question.of(
        treatment, outcome, unobserved, treatments=treatments, outcomes=outcomes, direct=direct
    )
    return optimal_set(model, question)


def optimal_set(model: Model, question: Question) -> OptimalSet | None:
    """`optimal_adjustment_set` for a whole question."""
    asked = masked(model, question)
    if asked.outcome & ~asked.causal or nearest_set(asked) is None:
        return None
    hidden = asked.hidden & ~asked.selected
    bits = project(asked.bits, hidden)
    seen = replace(asked, bits=bits, hidden=hidden)
    ancestors = bits.ancestors(seen.ends | seen.selected) & ~seen.forbidden
    parents = neighbours(bits.parents, seen.causal) & ~seen.forbidden
    unsuitable = seen.forbidden | bits.connected_to(seen.treatment, ancestors)
    chain = closure(bits.spouses, seen.causal, avoiding=unsuitable)
    chosen = (chain | neighbours(bits.parents, chain)) & seen.allowed
    if question.is_simple:
        guaranteed = _nothing_to_add(seen, chain, chosen) and _nothing_to_drop(
            seen, chosen, chosen & ~parents, ancestors
        )
    elif asked.accepts(chosen):
        # Runge's conditions are for one total effect, so only the O-set's own guarantee applies.
        guaranteed = not (asked.selected or neighbours(bits.spouses, seen.causal))
    else:
        return None
    return OptimalSet(bits.names_of(chosen), guaranteed, order_note(model, question))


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

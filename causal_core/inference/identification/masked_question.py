"""A question put to a graph or to a summary, with its variables as bit masks."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from causal_core.bitgraph import BitGraph, closure, indices, neighbours
from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.question import Question
from causal_core.summary import Summary

Model = Graph | Summary
"""A summary answers through its canonical DAG, in which each cluster keeps the graph's order."""

Names = tuple[str, ...]


def graph_of(model: Model) -> Graph:
    return model.graph if isinstance(model, Summary) else model


def noun(model: Model) -> str:
    return "summary" if isinstance(model, Summary) else "graph"


@dataclass(frozen=True)
class MaskedQuestion:
    """`treatment`, `outcome`, `hidden` and `selected` are masks, each of any number of variables.

    `selected` variables have one value throughout the sample, so every set conditions on them.
    """

    bits: BitGraph
    treatment: int
    outcome: int
    hidden: int = 0
    selected: int = 0
    direct: bool = False

    @property
    def ends(self) -> int:
        return self.treatment | self.outcome

    @cached_property
    def causal(self) -> int:
        """The variables after the treatment on causal paths: the mediators and the outcome.

        A path does not count where it passes a second treatment, since that is set as well.
        """
        bits = self.bits
        if self.direct:
            return neighbours(bits.children, self.treatment) & self.outcome
        leading_on = closure(bits.parents, self.outcome, avoiding=self.treatment)
        return bits.descendants(self.treatment) & leading_on

    @cached_property
    def forbidden(self) -> int:
        """The variables that no valid adjustment set holds."""
        return closure(self.bits.children, self.causal, avoiding=self.treatment) | self.ends

    @cached_property
    def allowed(self) -> int:
        """The variables that one is free to adjust for or not."""
        return self.bits.everything & ~(self.forbidden | self.hidden | self.selected)

    @cached_property
    def back_door(self) -> BitGraph:
        """The graph without the first edge of each causal path."""
        bits = self.bits
        parents, children = list(bits.parents), list(bits.children)
        for index in indices(self.treatment):
            for child in indices(children[index] & self.causal):
                parents[child] &= ~self.treatment
            children[index] &= ~self.causal
        return BitGraph(bits.names, tuple(parents), tuple(children), bits.spouses)

    def accepts(self, adjusted: int) -> bool:
        """The adjustment criterion of Shpitser, VanderWeele and Robins, which is complete.

        For a direct effect it is Pearl's single-door criterion.
        """
        given = adjusted | self.selected
        if given & self.forbidden or adjusted & self.hidden & ~self.selected:
            return False
        return self.back_door.separated(self.treatment, self.outcome, given)

    def name(self, single: int) -> str:
        return self.bits.names_of(single)[0]


def masked(model: Model, question: Question) -> MaskedQuestion:
    """Check the names and read the graph's roles."""
    graph = graph_of(model)
    graph.require_dag()
    bits = model.bits
    cause, effect = bits.mask(question.treatments), bits.mask(question.outcomes)
    if not cause or not effect:
        raise InputError(f"Choose at least one {'outcome' if cause else 'treatment'}.")
    if both := bits.names_of(cause & effect):
        raise InputError(f"“{both[0]}” is both treatment and outcome. Choose two variables.")
    hidden = (bits.mask(graph.latent) | bits.mask(question.unmeasured)) & ~(cause | effect)
    selected = bits.mask(graph.selected) & ~cause
    return MaskedQuestion(bits, cause, effect, hidden, selected, question.direct)


def ask(
    model: Model, treatment: str, outcome: str, unobserved: Iterable[str] = ()
) -> MaskedQuestion:
    """`masked`, for the total effect of one variable on another."""
    return masked(model, Question.of(treatment, outcome, unobserved))

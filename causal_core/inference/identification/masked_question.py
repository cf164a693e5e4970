"""A question about one treatment and one outcome, put to a graph or to a summary."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from causal_core.bitgraph import BitGraph, indices
from causal_core.errors import InputError
from causal_core.graph import Graph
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
    """Each field but `bits` is a mask.

    `selected` variables have one value throughout the sample, so every set conditions on them.
    """

    bits: BitGraph
    treatment: int
    outcome: int
    hidden: int = 0
    selected: int = 0

    @property
    def ends(self) -> int:
        return self.treatment | self.outcome

    @cached_property
    def causal(self) -> int:
        """The variables after the treatment on causal paths: the mediators and the outcome."""
        between = self.bits.descendants(self.treatment) & self.bits.ancestors(self.outcome)
        return between & ~self.treatment

    @cached_property
    def forbidden(self) -> int:
        """The variables that no valid adjustment set holds."""
        return self.bits.descendants(self.causal) | self.ends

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
        """The adjustment criterion of Shpitser, VanderWeele and Robins, which is complete."""
        given = adjusted | self.selected
        if given & self.forbidden or adjusted & self.hidden & ~self.selected:
            return False
        return self.back_door.separated(self.treatment, self.outcome, given)

    def name(self, single: int) -> str:
        return self.bits.names_of(single)[0]


def ask(
    model: Model, treatment: str, outcome: str, unobserved: Iterable[str] = ()
) -> MaskedQuestion:
    """Check the names and read the graph's roles."""
    graph = graph_of(model)
    graph.require_dag()
    bits = model.bits
    cause, effect = bits.mask([treatment]), bits.mask([outcome])
    if cause == effect:
        raise InputError(f"“{treatment}” is both treatment and outcome. Choose two variables.")
    hidden = bits.mask(graph.latent) | bits.mask(unobserved)
    return MaskedQuestion(
        bits, cause, effect, hidden & ~(cause | effect), bits.mask(graph.selected) & ~cause
    )

"""The adjustment set that a summary shows, and each cluster's part in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from causal_core.inference.identification import (
    Names,
    check_set,
    masked,
    order_note,
    smallest_adjustment_set,
)
from causal_core.methods.aims import sentences
from causal_core.methods.aims.guard import fault_of
from causal_core.methods.labels import Part
from causal_core.question import Question
from causal_core.summary import Summary


@dataclass(frozen=True)
class Answer:
    adjustment: Names
    """A valid set that can be read off the picture."""
    parts: tuple[Part, ...]
    """One for each cluster."""
    wanted: Names
    """The user's own set if it is valid, or else a smallest set of the graph."""

    @property
    def kept(self) -> bool:
        return self.adjustment == self.wanted

    @property
    def sentence(self) -> str:
        return sentences.answer(self.adjustment, self.wanted, kept=self.kept)


def answer_in(
    summary: Summary, question: Question, adjustment: Sequence[str] | None = None
) -> Answer | None:
    """None if the clusters alone show no valid set, as when the treatment has cluster mates."""
    graph = summary.graph
    own = None if adjustment is None or fault_of(graph, question, adjustment) else tuple(adjustment)
    wanted = smallest_adjustment_set(graph, question) if own is None else own
    mates = {n for t in question.treatments for n in summary.clusters[summary.cluster_of(t)]}
    if wanted is None or mates != set(question.treatments) or order_note(summary, question):
        return None
    valid = check_set(summary, question, wanted).valid
    if (shown := wanted if valid else smallest_adjustment_set(summary, question)) is None:
        return None
    marked = set(graph.adjusted).intersection(wanted)
    as_small = own is None and len(shown) == len(wanted) and marked <= set(shown)
    return Answer(shown, _parts(summary, question, shown), shown if as_small else wanted)


def _parts(summary: Summary, question: Question, adjustment: Names) -> tuple[Part, ...]:
    asked = masked(summary, question)
    adjusted = asked.bits.mask(adjustment)
    leading = asked.bits.ancestors(asked.outcome)
    mediators = asked.bits.descendants(asked.treatment) & leading if asked.direct else asked.causal

    def part(cluster: int) -> Part:
        if cluster & asked.ends:
            return "treatment" if cluster & asked.treatment else "outcome"
        if cluster & adjusted and not cluster & ~(adjusted | asked.selected):
            return "adjust"
        return "mediators" if cluster & mediators else "leave"

    return tuple(part(asked.bits.mask(cluster)) for cluster in summary.clusters)

"""The adjustment set that a summary shows, and each cluster's part in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from causal_core.bitgraph import closure
from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.methods.aims import sentences
from causal_core.methods.aims.cluster_question import ClusterQuestion
from causal_core.methods.aims.minimum_cuts import smallest_sets
from causal_core.methods.errors import NoSetToKeepError
from causal_core.methods.labels import Part
from causal_core.question import Question
from causal_core.summary import Summary

Names = tuple[str, ...]


@dataclass(frozen=True)
class Answer:
    adjustment: Names
    """A valid set that can be read off the picture."""
    parts: tuple[Part, ...]
    """One for each cluster."""
    wanted: Names
    """The user's own set if it is valid, or else a smallest set of the graph."""
    kept: bool
    """Whether `adjustment` is `wanted`."""

    @property
    def sentence(self) -> str:
        return sentences.answer(self.adjustment, self.wanted, kept=self.kept)


def answer_in(
    summary: Summary, question: Question, adjustment: Sequence[str] | None = None
) -> Answer | None:
    """None if the clusters alone show no valid set, as when the treatment has cluster mates."""
    graph, clusters = summary.graph, summary.clusters
    check_question(graph, question)
    own = None if adjustment is None or fault_of(graph, question, adjustment) else adjustment
    held = required_in(graph, question)
    wanted = [tuple(own)] if own is not None else graph_sets(graph, question, held)
    asked = ClusterQuestion(graph, clusters, question, held)
    mates = {n for t in question.treatments for n in clusters[summary.cluster_of(t)]}
    if not wanted or mates != set(question.treatments):
        return None
    for names in wanted:
        if ClusterQuestion(graph, clusters, question, names).sides(0) is not None:
            return Answer(names, _parts(asked, names), names, kept=True)
    if not (cuts := smallest_sets(asked)):
        return None
    names = in_order(graph, asked.adjustment(cuts[0]))
    kept = own is None and len(names) == len(wanted[0])
    return Answer(names, _parts(asked, names), names if kept else wanted[0], kept)


def _parts(asked: ClusterQuestion, adjustment: Names) -> tuple[Part, ...]:
    leading = closure(asked.bits.parents, asked.outcome, avoiding=asked.treatment)
    claims: tuple[tuple[int, Part], ...] = (
        (asked.treatment, "treatment"),
        (asked.outcome, "outcome"),
        (asked.holding(adjustment) & ~_partly(asked, adjustment), "adjust"),
        (asked.bits.descendants(asked.treatment) & leading, "mediators"),
        (-1, "leave"),
    )
    return tuple(next(p for mask, p in claims if mask >> at & 1) for at in range(len(asked.free)))


def _partly(asked: ClusterQuestion, adjustment: Names) -> int:
    return asked.holding({name for names in asked.free for name in names}.difference(adjustment))


def check_question(graph: Graph, question: object) -> None:
    if not isinstance(question, Question):
        raise InputError(sentences.NOT_A_QUESTION)
    graph.bits.mask(question.unmeasured)
    treatments, outcomes = map(graph.bits.mask, (question.treatments, question.outcomes))
    if not treatments or not outcomes:
        raise NoSetToKeepError(sentences.NO_QUESTION)
    if both := graph.bits.names_of(treatments & outcomes):
        raise NoSetToKeepError(sentences.both_ends(both[0]))


def required_in(graph: Graph, question: Question) -> Names:
    """The variables marked as adjusted, as long as some valid set holds them all."""
    ends = {*question.treatments, *question.outcomes}
    marked = tuple(name for name in graph.adjusted if name not in ends)
    if not marked or _unmeasured(graph, question, marked):
        return ()
    asked = unfolded_question(graph, question, marked)
    within = asked.bits.ancestors(asked.ends | asked.touched)
    return () if asked.sides(within & asked.adjustable) is None else marked


def graph_sets(graph: Graph, question: Question, held: Names) -> list[Names]:
    """Smallest sets of the graph among those that hold `held`."""
    asked = unfolded_question(graph, question, held)
    return [in_order(graph, asked.adjustment(cut)) for cut in smallest_sets(asked)]


def fault_of(graph: Graph, question: Question, adjustment: Sequence[str]) -> str:
    """Why a set is not valid in the graph, or nothing."""
    if unknown := [name for name in adjustment if name not in graph.bits.index]:
        return sentences.unknown_in_set(unknown[0])
    valid = unfolded_question(graph, question, adjustment).sides(0) is not None
    if valid and not _unmeasured(graph, question, adjustment):
        return ""
    return sentences.invalid_set(adjustment)


def _unmeasured(graph: Graph, question: Question, names: Sequence[str]) -> set[str]:
    return {*graph.latent, *question.unmeasured}.difference(graph.selected).intersection(names)


def unfolded_question(graph: Graph, question: Question, held: Sequence[str]) -> ClusterQuestion:
    return ClusterQuestion(graph, [(name,) for name in graph.order], question, held)


def in_order(graph: Graph, names: set[str]) -> Names:
    return tuple(name for name in graph.nodes if name in names)

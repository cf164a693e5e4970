"""The head of the report: the question, the summary's figure and the adjustment set."""

from collections.abc import Iterator
from dataclasses import replace

from causal_core.graph import Graph
from causal_core.inference.identification import (
    Names,
    check_set,
    minimal_sets,
    order_note,
    smallest_adjustment_set,
)
from causal_core.question import Question
from causal_core.review.report.blocks import Block, Figure, Heading, Text, aside, flag, paragraph
from causal_core.review.report.facts import Facts
from causal_core.wording import count, listing
from causal_core.workspace import own_adjustment

MAX_OTHER_SETS = 4


def in_full(names: Names) -> str:
    return listing(names, most=len(names))


def estimand(question: Question) -> str:
    return question.phrase if question.direct else f"total {question.phrase}"


def size_of(graph: Graph) -> str:
    parts = [count(len(graph.nodes), "variable"), count(len(graph.edges), "edge")]
    hidden = [count(len(graph.bidirected), "hidden common cause")] if graph.bidirected else []
    return listing(parts + hidden)


def question_section(facts: Facts) -> Iterator[Block]:
    yield Heading("Question and adjustment set")
    if facts.question:
        yield paragraph("The study asks about the ", Text(estimand(facts.question), bold=True), ".")
    else:
        yield flag("No question has been stated, so there is no adjustment set.")
    size = size_of(facts.graph)
    hidden = " A dashed arrow with two heads is a hidden common cause." * bool(
        facts.summary.bidirected
    )
    if facts.summary_scene:
        yield Figure(
            facts.summary_scene,
            f"The causal graph of {size}, folded into "
            f"{count(len(facts.summary.clusters), 'cluster')}. An arrow says that something in "
            "one cluster directly causes something in the other, and no arrow that nothing does. "
            f"A number on an arrow counts the edges that it stands for.{hidden}",
        )
    else:
        yield aside(f"The graph has {size}. Its summary is too large to print legibly.")
    if facts.folded.problem:
        yield flag(facts.folded.problem)
    if facts.question and facts.adjusted is not None:
        yield from _valid_set(facts, facts.question, facts.adjusted)
    elif facts.question:
        yield from _no_set(facts, facts.question)


def _valid_set(facts: Facts, question: Question, adjusted: Names) -> Iterator[Block]:
    own = own_adjustment(facts.workspace)
    chosen = own is not None and {*own} == {*adjusted}
    if adjusted:
        origin = "The authors chose this set, and it" if chosen else "This set"
        why = f"{origin} closes every biasing path in the full graph, and no causal one."
    else:
        why = "The full graph has no open biasing path, so no adjustment is needed."
    yield paragraph(Text(f"Adjust for {in_full(adjusted)}.", bold=True), f" {why}")
    yield from _doubts(facts)
    if not check_set(facts.summary, question, adjusted).valid:
        yield aside(
            "The figure alone does not show that this set is valid: that also takes links which "
            "it folds away."
        )
    elif note := order_note(facts.summary, question):
        yield aside(note)
    found = minimal_sets(facts.graph, question, most=MAX_OTHER_SETS + 1)
    if others := [names for names in found.sets if {*names} != {*adjusted}]:
        more = " There are more." if found.capped or len(others) > MAX_OTHER_SETS else ""
        listed = "; ".join(map(in_full, others[:MAX_OTHER_SETS]))
        yield aside(f"It would also be enough to adjust for: {listed}.{more}")
    if own is not None and not (check := check_set(facts.graph, question, own)).valid:
        yield flag(f"The set chosen earlier ({in_full(own)}) is not valid here. {check.verdict}")


def _doubts(facts: Facts) -> Iterator[Block]:
    if facts.essentials and facts.essentials.adjusted is None:
        yield flag("By the graph's own arrows this effect is zero, whatever the data shows.")
    disputed = [c for c in facts.needed if facts.outcome(c) in ("rejected", "unsettled")]
    if facts.essentials and disputed:
        yield flag(
            f"The review did not accept {len(disputed)} of the "
            f"{count(len(facts.needed), 'claim')} that this rests on."
        )


def _no_set(facts: Facts, question: Question) -> Iterator[Block]:
    yield flag("No set of measured variables closes every biasing path.")
    graph = facts.graph
    ideal = smallest_adjustment_set(graph.replace(latent=()), replace(question, unmeasured=()))
    if ideal:
        lacking = tuple(name for name in ideal if name in {*graph.latent, *question.unmeasured})
        yield paragraph(
            f"The graph calls for adjusting for {in_full(ideal)}. Not measured: {in_full(lacking)}."
        )

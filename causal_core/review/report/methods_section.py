"""A methods paragraph, made only of what the workspace records."""

from collections.abc import Iterator
from importlib.metadata import version

from causal_core.review import sentences
from causal_core.review.report.blocks import Block, Heading, paragraph
from causal_core.review.report.facts import Facts
from causal_core.review.report.question_section import estimand, in_full, size_of
from causal_core.review.report.review_section import outcomes_in_words
from causal_core.wording import count, listing

_WAYS = {
    "cagres": "the CaGreS algorithm",
    "meaning": "a search that favours clusters of related variables",
    "question": "a search that keeps the adjustment set visible",
    "edges": "a search for the clusters that add the fewest edges",
}


def methods_section(facts: Facts) -> Iterator[Block]:
    yield Heading("Methods paragraph")
    yield paragraph(" ".join([*_graph(facts), *_review(facts), *_analysis(facts)]))


def _graph(facts: Facts) -> Iterator[str]:
    graph, summary, similarity = facts.graph, facts.summary, facts.workspace.similarity
    yield f"We set out our assumptions in a directed acyclic graph of {size_of(graph)}."
    if unmeasured := len(facts.unmeasured):
        yield f"Of its variables, {unmeasured:,} {'were' if unmeasured > 1 else 'was'} unmeasured."
    if len(summary.clusters) == len(graph.nodes):
        return
    how = _WAYS["cagres" if summary.method == "cagres" else summary.aim]
    if summary.method == "manual":
        how = "a search, and then held them fixed" if facts.is_held else "fixing them by hand"
    yield (
        f"We folded it into {count(len(summary.clusters), 'cluster')} (causal DAG summarization, "
        f"Zeng et al. 2025) in Dagfold {version('dagfold')}, by {how}."
    )
    if similarity.source == "llm":
        model = f" ({similarity.origin})" if similarity.origin else ""
        yield f"A language model{model} scored how alike the variables are."


def _review(facts: Facts) -> Iterator[str]:
    verdicts, setup = facts.workspace.verdicts, facts.workspace.review
    if not verdicts:
        yield "No review of the graph was recorded."
        return
    people = count(facts.panel.size, "person", "people")
    who = f" ({setup.panel.rstrip('.')})" if setup.panel else ""
    ways = listing(dict.fromkeys(sentences.CHANNELS[verdict.channel] for verdict in verdicts))
    days = sorted({verdict.time[:10] for verdict in verdicts if verdict.time})
    when = f", from {days[0]} to {days[-1]}" if days[1:] else "".join(f", on {d}" for d in days)
    yield f"The graph was reviewed by {people}{who}, {ways}{when}."
    sizes = [len(votes.verdicts) for votes in facts.tallies.values()]
    if sizes and min(sizes) < facts.panel.size:
        span = f"between {min(sizes)} and {max(sizes)}" if len({*sizes}) > 1 else sizes[0]
        yield f"Each claim of the final graph that was checked had answers from {span} of them."
    if any(verdict.channel == "meeting" for verdict in verdicts):
        yield "Votes in the meeting were hidden until each round closed."
    if again := {verdict.statement for verdict in verdicts if verdict.round > 1}:
        yield f"{count(len(again), 'claim')} went to a further round."
    first = min(verdict.time for verdict in verdicts)
    if changes := [change for change in facts.workspace.changes if change.time >= first]:
        yield f"We made {count(len(changes), 'change')} to the graph after the review began."
    if earlier := len(facts.standing.out_of_date):
        yield (
            f"Verdicts on claims that later changed ({earlier:,} of {len(verdicts):,}) are listed "
            "apart, and do not count towards the outcome."
        )
    if facts.needed:
        which = "on which the answer rests" if facts.essentials else "that the summary makes"
        yield (
            f"With consensus set at {setup.consensus}% of a claim's reviewers, the outcome for the "
            f"{count(len(facts.needed), 'claim')} {which} was: "
            f"{outcomes_in_words(facts, facts.needed)}."
        )


def _analysis(facts: Facts) -> Iterator[str]:
    if facts.question is None:
        return
    effect = estimand(facts.question)
    if facts.adjusted is None:
        yield f"By the adjustment criterion, no set of measured variables gives the {effect}."
    else:
        yield (
            f"By the adjustment criterion, applied to the full graph, the {effect} is identified "
            f"by adjusting for {in_full(facts.adjusted)}."
        )
    sound = facts.sound_estimates
    main = [estimate for estimate in sound if facts.is_main(estimate)] or sound
    yield from dict.fromkeys(estimate.method for estimate in main)

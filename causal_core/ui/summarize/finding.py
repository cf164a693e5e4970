"""What the page says about a summary: its size, its loss, and what became of the answer."""

from dataclasses import dataclass

from causal_core.methods import AIM_NAMES, answer_in
from causal_core.summary import Summary
from causal_core.wording import count
from causal_core.workspace import Workspace, adjustment_of, stated_question

_ADDED_EDGE = "An added edge is a link that your graph lacks but the summary cannot rule out."


@dataclass(frozen=True)
class Headline:
    finding: str
    comparison: str
    explanation: str = _ADDED_EDGE


def headline(summary: Summary, fewest: Summary | None) -> Headline:
    """`fewest` is the result of Fewest edges for this many clusters, once it is known."""
    return Headline(
        f"{count(len(summary.graph.nodes), 'variable')} fold into "
        f"{count(len(summary.clusters), 'cluster')}, "
        f"with {count(summary.added_edges, 'added edge')}.",
        _comparison(summary, fewest),
    )


def draft_headline(summary: Summary) -> Headline:
    return Headline(
        f"A quick draft by CaGreS, with {count(summary.added_edges, 'added edge')}.",
        "The search for your summary has not ended.",
    )


def _comparison(summary: Summary, fewest: Summary | None) -> str:
    if summary.method == "best" and summary.aim == "edges":
        return "Proven to be the fewest." if summary.optimal else "The fewest found, not proven."
    if fewest is None:
        return "Looking for the fewest…"
    if len(fewest.clusters) != len(summary.clusters):
        return ""
    if summary.added_edges <= fewest.added_edges:
        return "That is also the fewest found."
    return f"The fewest found is {fewest.added_edges:,}."


def answer_note(workspace: Workspace, summary: Summary) -> str:
    """What the clusters say about adjusting for the user's question, if the graph says anything."""
    question = stated_question(workspace)
    wanted = adjustment_of(workspace) if question else None
    if question is None or wanted is None:
        return ""
    keeping = workspace.settings.approach == "question"
    answer = answer_in(summary, question, wanted if keeping else None)
    advice = "" if keeping else f" “{AIM_NAMES['question']}” keeps the graph's own set."
    if answer is None:
        return f"These clusters show no adjustment set for the {question.phrase}.{advice}"
    if answer.kept or keeping:
        return f"For the {question.phrase}: {answer.sentence[0].lower()}{answer.sentence[1:]}"
    return (
        f"For the {question.phrase}, these clusters ask you to adjust for "
        f"{count(len(answer.adjustment), 'variable')}, where the graph needs "
        f"{len(answer.wanted):,}.{advice}"
    )

"""The question and the adjustment set that every page uses."""

from causal_core.inference.identification import minimal_adjustment_set
from causal_core.question import Question
from causal_core.workspace.document import Workspace


def question_of(workspace: Workspace) -> Question | None:
    """The saved question while its variables exist, or else the first marked roles, or None."""
    graph, saved = workspace.graph, workspace.question
    if saved and graph.bits.index.keys() >= {*saved.treatments, *saved.outcomes}:
        return saved
    marked = Question.marked_in(graph)
    return marked and Question(marked.treatments[:1], marked.outcomes[:1])


def adjustment_of(workspace: Workspace) -> tuple[str, ...] | None:
    """The user's own set, or else a valid set of the graph. None if there is neither."""
    question = question_of(workspace)
    if workspace.adjustment is not None or question is None:
        return workspace.adjustment
    return minimal_adjustment_set(workspace.graph, question.treatments[0], question.outcomes[0])

"""The question and the adjustment set that every page uses."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from causal_core.graph import Graph
from causal_core.inference.identification import (
    Model,
    Names,
    guess_question,
    valid_or_smallest,
)
from causal_core.question import Question
from causal_core.workspace.document import Workspace

_NOTHING = Question((), ())
_guess = lru_cache(maxsize=4)(guess_question)
_valid_or_smallest = lru_cache(maxsize=8)(valid_or_smallest)


def stated_question(workspace: Workspace) -> Question | None:
    """What the user chose or the graph's roles say, whichever came later. Never a guess."""
    ends = _ends(workspace)
    return ends if ends.treatments and ends.outcomes else None


def question_of(workspace: Workspace) -> Question | None:
    """The stated question, or else a guess. None if the graph is no DAG of two variables."""
    graph = workspace.graph
    if not graph.is_dag or len(graph.nodes) < 2:
        return None
    return stated_question(workspace) or _guess(graph, _ends(workspace))


def adjustment_of(workspace: Workspace, model: Model | None = None) -> Names | None:
    """The user's own set while it is valid, or else the smallest. None if no set is valid.

    With a summary as `model` it is the same set if the summary vouches for it, and otherwise the
    summary's smallest.
    """
    question = question_of(workspace)
    if question is None:
        return None
    chosen = _valid_or_smallest(workspace.graph, question, own_adjustment(workspace))
    return chosen if model is None else _valid_or_smallest(model, question, chosen)


def own_adjustment(workspace: Workspace) -> Names | None:
    """The set that the user chose for this very question, valid or not, less deleted variables."""
    saved, ends = workspace.question, _ends(workspace)
    if workspace.adjustment is None:
        return None
    if saved and (saved.treatments, saved.outcomes) != (ends.treatments, ends.outcomes):
        return None
    return _present(workspace.graph, workspace.adjustment)


def with_question(workspace: Workspace, question: Question) -> Workspace:
    """Saves a question. The user's own set stays only if just the unmeasured variables changed."""
    graph = workspace.graph
    same = replace(_ends(workspace), unmeasured=question.unmeasured) == question
    return replace(
        workspace,
        question=question,
        question_roles=Question(graph.exposure, graph.outcome),
        adjustment=own_adjustment(workspace) if same else None,
    )


def with_unmeasured(workspace: Workspace, names: Iterable[str]) -> Workspace:
    """Says what cannot be measured, and leaves a guess a guess."""
    return with_question(workspace, replace(_ends(workspace), unmeasured=tuple(names)))


def with_adjustment(workspace: Workspace, names: Iterable[str] | None) -> Workspace:
    """Saves the user's own set with its question. None brings the suggested set back."""
    question = question_of(workspace)
    if names is None or question is None:
        return replace(workspace, adjustment=None)
    return replace(with_question(workspace, question), adjustment=tuple(names))


def _ends(workspace: Workspace) -> Question:
    """The question as far as it is stated: its treatments or its outcomes may be empty."""
    graph, saved = workspace.graph, workspace.question or _NOTHING
    then = workspace.question_roles or Question(graph.exposure, graph.outcome)

    def remarked(now: Names, before: Names) -> Names:
        return () if set(now) == set(_present(graph, before)) else now

    def first_free(taken: Names, *wishes: Names) -> Names:
        free = (tuple(n for n in _present(graph, wish) if n not in taken) for wish in wishes)
        return next(filter(None, free), ())

    new_outcomes = remarked(graph.outcome, then.outcomes)
    treatments = remarked(graph.exposure, then.treatments) or (
        first_free(new_outcomes, saved.treatments)
        or first_free(new_outcomes or _present(graph, saved.outcomes), graph.exposure)
    )
    outcomes = first_free(treatments, new_outcomes, saved.outcomes, graph.outcome)
    return Question(treatments, outcomes, _present(graph, saved.unmeasured), saved.direct)


def _present(graph: Graph, names: Iterable[str]) -> Names:
    return tuple(dict.fromkeys(name for name in names if name in graph.bits.index))

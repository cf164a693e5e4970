"""The rules under which a summary keeps the answer to a question."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.inference.identification import (
    check_set,
    masked,
    minimal_sets,
    smallest_adjustment_set,
)
from causal_core.methods.aims import sentences
from causal_core.methods.aims.sides import Side
from causal_core.methods.aims.unit_question import UnitQuestion
from causal_core.methods.errors import NoSetToKeepError
from causal_core.methods.problem import Flags, Ints, Problem
from causal_core.question import Question

MAX_SETS_TRIED = 8


@dataclass(frozen=True)
class Guard:
    problem: Problem
    """With the treatments, the outcomes and a set to keep each sharing only among themselves."""
    barred: Flags
    """For each unit and side."""
    broken: Flags
    """The sides that an arrow, then a bidirected edge, may not join. Empty without a question."""
    proofs: tuple[Ints, ...]
    """Sides for the units that obey the rules."""
    mediators: tuple[str, ...] = ()
    kept: tuple[str, ...] = ()
    """The adjustment set, if one is fixed."""

    @property
    def is_idle(self) -> bool:
        """Whether there is no answer to keep."""
        return not len(self.broken)


def guards(
    problem: Problem, aim: str, question: Question | None, adjustment: Sequence[str] | None
) -> Iterator[Guard]:
    """At least one, the preferred first. My question has one for each of several smallest sets."""
    if question is None:
        question = Question.marked_in(problem.graph)
    elif not isinstance(question, Question):
        raise InputError(sentences.NOT_A_QUESTION)
    if aim == "meaning":
        yield (question and _any_set(problem, question)) or _unguarded(problem)
        return
    if question is None:
        raise NoSetToKeepError(sentences.NO_QUESTION)
    tried: dict[tuple[str, ...], Guard | None] = {}
    for names in _sets_to_keep(problem.graph, question, adjustment):
        tried[names] = guard = _this_set(problem, question, names)
        if guard:
            yield guard
    if not any(tried.values()):
        raise NoSetToKeepError(sentences.set_lost_to_rules(next(iter(tried))))


def _unguarded(problem: Problem) -> Guard:
    units = problem.unit_count
    barred, broken = np.zeros((units, len(Side)), bool), np.zeros((0, len(Side), len(Side)), bool)
    return Guard(problem, barred, broken, (np.full(units, Side.AFTER, dtype=np.int64),))


def fault_of(graph: Graph, question: Question, adjustment: Sequence[str]) -> str:
    """Why a set is not valid in the graph, or nothing."""
    try:
        check = check_set(graph, question, adjustment)
    except InputError as error:
        return sentences.invalid_set(str(error))
    return "" if check.valid else sentences.invalid_set(check.sentence)


def _sets_to_keep(
    graph: Graph, question: Question, own: Sequence[str] | None
) -> Iterator[tuple[str, ...]]:
    masked(graph, question)
    if own is not None:
        if fault := fault_of(graph, question, own):
            raise NoSetToKeepError(fault)
        yield tuple(own)
        return
    if (first := smallest_adjustment_set(graph, question)) is None:
        raise NoSetToKeepError(sentences.no_set(question))
    yield first
    marked = set(graph.adjusted).intersection(first)
    listed = minimal_sets(graph, question, including=marked, most=4 * MAX_SETS_TRIED).sets
    others = [names for names in listed if len(names) == len(first) and names != first]
    yield from others[: MAX_SETS_TRIED - 1]


def _this_set(problem: Problem, question: Question, names: tuple[str, ...]) -> Guard | None:
    asked = UnitQuestion(problem, question, names)
    kinds = [kind for kind in (question.treatments, question.outcomes, names) if kind]
    mixed = any(len(_widened(problem, kind)) > len(set(kind)) for kind in kinds)
    if mixed or (proof := asked.sides(0)) is None:
        return None
    return replace(_guard(asked, kinds, asked.barred(only_held=True), [proof]), kept=names)


def _any_set(problem: Problem, question: Question) -> Guard | None:
    """Variables that the user keeps together with a treatment are taken as treatments too."""
    graph = problem.graph
    if (smallest := smallest_adjustment_set(graph, question)) is None:
        return None
    kinds = [_widened(problem, kind) for kind in (question.treatments, question.outcomes)]
    for marked in dict.fromkeys([tuple(name for name in smallest if name in graph.adjusted), ()]):
        asked = UnitQuestion(problem, question, marked)
        sets = asked.holding(smallest) & asked.widest_set, asked.widest_set
        if proofs := [sides for sides in map(asked.sides, sets) if sides is not None]:
            return _guard(asked, kinds, asked.barred(only_held=False), proofs)
    return None


def _widened(problem: Problem, names: Sequence[str]) -> tuple[str, ...]:
    """With the other members of their units."""
    units = problem.unit_of[problem.variables(names)]
    return problem.cluster(np.flatnonzero(np.isin(problem.unit_of, units)).tolist())


def _guard(
    asked: UnitQuestion, kinds: list[tuple[str, ...]], barred: Flags, proofs: list[Ints]
) -> Guard:
    return Guard(
        asked.problem.with_exclusive(kinds), barred, asked.broken(), tuple(proofs), asked.mediators
    )

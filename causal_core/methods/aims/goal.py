"""What an aim requires of a summary, beyond the user's constraints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from causal_core.errors import InputError
from causal_core.methods.aims import sentences
from causal_core.methods.aims.answer import check_question, fault_of, graph_sets, required_in
from causal_core.methods.aims.cluster_question import ClusterQuestion
from causal_core.methods.errors import NoSetToKeepError
from causal_core.methods.feasibility import pack, strangers
from causal_core.methods.problem import Ints, Problem
from causal_core.question import Question


@dataclass(frozen=True)
class Goal:
    aim: str
    given: Problem
    problem: Problem

    @cached_property
    def needed(self) -> int:
        return len(strangers(self.problem))

    @cached_property
    def packed(self) -> Ints:
        return pack(self.problem, self.needed)


def goal_of(
    problem: Problem, aim: str, question: Question | None, adjustment: Sequence[str] | None
) -> Goal:
    graph = problem.graph
    question = Question.marked_in(graph) if question is None else question
    try:
        if question is None:
            raise NoSetToKeepError(sentences.NO_QUESTION)
        check_question(graph, question)
        if isinstance(adjustment, str):
            raise InputError("Give the adjustment set as a list of names.")
        if adjustment is not None and aim == "question":
            if fault := fault_of(graph, question, adjustment):
                raise NoSetToKeepError(fault)
            sets = [tuple(adjustment)]
        elif not (sets := graph_sets(graph, question, required_in(graph, question))):
            raise NoSetToKeepError(sentences.no_set(question))
        units = problem.clusters(np.arange(problem.unit_count))
        asked = ClusterQuestion(graph, units, question, sets[0])
        if (sides := asked.sides(0)) is None:
            raise NoSetToKeepError(sentences.set_lost_to_rules(sets[0]))
    except NoSetToKeepError:
        if aim == "question":
            raise
        return Goal(aim, problem, problem)
    rules = problem.constraints
    kinds = problem.clusters(np.array(sides))
    return Goal(aim, problem, Problem(graph, replace(rules, exclusive=(*rules.exclusive, *kinds))))

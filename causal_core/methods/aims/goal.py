"""Folding for Meaning or My question."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from causal_core.methods.aims import sentences
from causal_core.methods.aims.group_cycles import fewest_parts, group_numbers
from causal_core.methods.aims.guard import Guard, guards, unguarded
from causal_core.methods.aims.objective import WEIGHTS, rule_terms, terms_of
from causal_core.methods.errors import UnreachableKError
from causal_core.methods.feasibility import SmallestK, fewest_for, pack, strangers, too_few
from causal_core.methods.greedy import Greedy, stepped
from causal_core.methods.problem import Problem, cluster_count, split_to
from causal_core.methods.search import AimSearch, Sided, announced
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question
from causal_core.summary import Summary

MAX_UNITS_WITHOUT_GREEDY = 100


@dataclass(frozen=True)
class Goal:
    given: Problem
    aim: str
    question: Question | None
    adjustment: Sequence[str] | None

    def smallest_k(self) -> SmallestK:
        _, start, needed = self._feasible(1, silent)
        return SmallestK.of(self.given, cluster_count(start.labels), needed)

    def fold(self, k: int, *, seed: int, effort: int, progress: Progress) -> Summary:
        with announced(progress):
            guard, start, needed = self._feasible(k, portion(progress, 0.0, 0.1))
            start = start._replace(labels=split_to(start.labels, k))
            labels = self._improved(guard, start, seed, effort, portion(progress, 0.1, 0.95)).labels
        stage = portion(progress, 0.95, 1.0)
        summary = stepped(self.given, labels, "best", aim=self.aim, progress=stage)
        if (found := len(summary.clusters)) == k:
            return summary
        if not len(guard.broken) or fewest_for(self.given).k >= found:
            raise too_few(self.given, k, summary, proven=False, progress=progress)
        message = sentences.too_few_for_answer(k, found, aim=self.aim, proven=needed > k)
        raise UnreachableKError(message, k=k, summary=summary, proven=needed > k)

    def _feasible(self, k: int, progress: Progress) -> tuple[Guard, Sided, int]:
        """At most k clusters or else the fewest found, and how many are proven to be needed.

        The route does not depend on k, so asking for the number that it ended at succeeds.
        """
        tried = []
        for guard in guards(self.given, self.aim, self.question, self.adjustment):
            needed = len(strangers(guard.problem))
            goal = max(k, needed)
            packed = []
            for proof in guard.proofs:
                packed.append(Sided(pack(_parted(guard, proof), goal, share=0.25), proof))
                if cluster_count(packed[-1].labels) <= goal:
                    break
            start = min(packed, key=lambda each: cluster_count(each.labels))
            if cluster_count(start.labels) > goal:
                start = AimSearch(guard.problem).fewer(rule_terms(guard), start, goal, progress)
            tried.append((guard, start, needed))
            if cluster_count(start.labels) <= k:
                break
        guard, start, needed = min(tried, key=lambda each: cluster_count(each[1].labels))
        # A bound for one smallest set says nothing of the others, which may not all be listed.
        return guard, start, needed if len(tried) == 1 else 1

    def _improved(
        self, guard: Guard, start: Sided, seed: int, effort: int, progress: Progress
    ) -> Sided:
        problem, k = guard.problem, cluster_count(start.labels)
        if k in (1, problem.unit_count):
            return start
        starts = [start]
        if problem.unit_count > min(MAX_UNITS_WITHOUT_GREEDY, 3 * k):
            pass
        if problem.unit_count > MAX_UNITS_WITHOUT_GREEDY:
            stage = portion(progress, 0.0, 0.1)
            greedy = Greedy(
                _parted(guard, guard.proofs[0]), seed=seed, recorded=False, progress=stage
            )
            greedy.fold(k)
            if greedy.folding.count == k:
                starts.insert(0, Sided(greedy.labels(), guard.proofs[0]))
        search = AimSearch(problem, seed=seed, effort=effort)
        stage = portion(progress, 0.1, 1.0)
        tell = lambda share: stage(share, sentences.SEARCHING[self.aim])
        sparse = search.sketch(rule_terms(unguarded(problem)), starts[0], tell)
        question = self.question or Question.marked_in(problem.graph)
        terms = terms_of(guard, WEIGHTS[self.aim], question, problem.loss(sparse))
        hints = [sparse, *self._by_groups(guard, k)]
        return search.refine(terms, starts, hints, guard.proofs, tell)

    def _by_groups(self, guard: Guard, k: int) -> list:
        problem = guard.problem
        if not problem.graph.groups:
            return []
        groups = problem.unit_labels(group_numbers(problem))
        for number, inside in enumerate(problem.rules.exclusive):
            groups[problem.unit_of[inside]] = len(problem.graph.groups) + number
        labels = fewest_parts(problem.unit_parents, groups.tolist())
        # A variable without a group joins the part before it.
        labels = np.cumsum(np.bincount(labels, groups >= 0) > 0).clip(1)[labels] - 1
        return [
            split_to(
                labels * k // min(k, cluster_count(labels))
                if False
                else labels * min(k, cluster_count(labels)) // cluster_count(labels),
                k,
            )
        ]


def _parted(guard: Guard, proof) -> Problem:
    """The problem in which no cluster mixes these sides, so that the proof holds for any summary."""
    return guard.problem.with_exclusive(guard.problem.clusters(proof))

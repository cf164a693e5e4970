"""Folding for Meaning or My question."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from causal_core.methods.aims import sentences
from causal_core.methods.aims.affinity import group_numbers
from causal_core.methods.aims.group_cycles import fewest_parts
from causal_core.methods.aims.guard import Guard, guards
from causal_core.methods.aims.objective import rule_terms, terms_of, weights_for
from causal_core.methods.errors import UnreachableKError
from causal_core.methods.feasibility import SmallestK, fewest_for, pack, strangers, too_few
from causal_core.methods.greedy import Greedy, stepped
from causal_core.methods.problem import Ints, Problem, cluster_count, split_to
from causal_core.methods.search import AimSearch, Sided, announced
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question
from causal_core.summary import Summary

MAX_UNITS_WITHOUT_GREEDY = 100
"""Up to here annealing soon overtakes a greedy start, which would only cost time."""


@dataclass(frozen=True)
class Goal:
    given: Problem
    aim: str
    question: Question | None
    adjustment: Sequence[str] | None

    def smallest_k(self) -> SmallestK:
        with announced(silent):
            _, start, needed = self._feasible(1, silent)
        return SmallestK.of(self.given, cluster_count(start.labels), needed)

    def fold(self, k: int, *, seed: int, effort: int, progress: Progress) -> Summary:
        with announced(progress):
            guard, start, needed = self._feasible(k, portion(progress, 0.0, 0.1))
            start = start._replace(labels=split_to(start.labels, k))
            labels = self._improved(guard, start, seed, effort, portion(progress, 0.1, 0.95))
        stage = portion(progress, 0.95, 1.0)
        summary = stepped(self.given, labels, "best", aim=self.aim, progress=stage)
        if (found := len(summary.clusters)) == k:
            return summary
        if guard.is_idle:
            raise too_few(self.given, k, summary, proven=False, progress=progress)
        blocked = fewest_for(self.given).k > k
        message = sentences.too_few(k, found, self.aim, proven=needed > k, constrained=blocked)
        raise UnreachableKError(message, k=k, summary=summary, proven=needed > k)

    def _feasible(self, k: int, progress: Progress) -> tuple[Guard, Sided, int]:
        """At most k clusters or else the fewest found, and how many are proven to be needed.

        The route does not depend on k, so asking for the number that it ended at succeeds.
        """
        tried = []
        for guard in guards(self.given, self.aim, self.question, self.adjustment):
            needed = len(strangers(guard.problem))
            tried.append((guard, _packed(guard, max(k, needed), progress), needed))
            if cluster_count(tried[-1][1].labels) <= k:
                break
        guard, start, needed = min(tried, key=lambda each: cluster_count(each[1].labels))
        # A bound for one smallest set says nothing of the others, which may not all be listed.
        return guard, start, needed if len(tried) == 1 else 1

    def _improved(
        self, guard: Guard, start: Sided, seed: int, effort: int, progress: Progress
    ) -> Ints:
        problem, k = guard.problem, cluster_count(start.labels)
        if k in (1, problem.unit_count):
            return start.labels
        starts = [*_greedy(guard, k, seed, portion(progress, 0.0, 0.1)), start]
        stage, text = portion(progress, 0.1, 1.0), sentences.SEARCHING[self.aim]
        search = AimSearch(problem, stage, text, seed=seed, effort=effort)
        hints, parts = [search.sketch(starts[0])], _group_parts(problem)
        count = 0 if parts is None else cluster_count(parts)
        weights = weights_for(self.aim, groups_fit=0 < count <= k)
        terms = terms_of(guard, weights, k, problem.loss(hints[0]))
        if parts is not None:
            hints.append(split_to(parts * min(k, count) // count, k))
        return search.refine(terms, starts, hints, guard.proofs).labels


def _packed(guard: Guard, goal: int, progress: Progress) -> Sided:
    """Few clusters that obey the guard, stopping at `goal` or fewer."""
    packed, share = [], 1.0 if guard.is_idle else 0.25
    for proof in guard.proofs:
        packed.append(Sided(pack(_parted(guard, proof), goal, share=share), proof))
        if cluster_count(packed[-1].labels) <= goal:
            return packed[-1]
    fewest = min(packed, key=lambda each: cluster_count(each.labels))
    search = AimSearch(guard.problem, progress, sentences.FEWER)
    return search.fewer(rule_terms(guard), fewest, goal)


def _greedy(guard: Guard, k: int, seed: int, progress: Progress) -> list[Sided]:
    if guard.problem.unit_count <= MAX_UNITS_WITHOUT_GREEDY:
        return []
    proof = guard.proofs[0]
    greedy = Greedy(_parted(guard, proof), seed=seed, recorded=False, progress=progress)
    greedy.fold(k)
    return [Sided(greedy.labels(), proof)] if greedy.folding.count == k else []


def _parted(guard: Guard, proof: Ints) -> Problem:
    """The problem in which no cluster mixes sides, so that the proof holds for any summary."""
    return guard.problem.with_exclusive(guard.problem.clusters(proof)[1:])


def _group_parts(problem: Problem) -> Ints | None:
    """The groups in few acyclic parts, those that the rules set apart counting as groups too."""
    if not problem.graph.groups:
        return None
    groups = group_numbers(problem)
    for inside in problem.rules.exclusive:
        groups[inside] = groups.max() + 1
    alone = problem.rules.alone
    groups[alone] = groups.max() + 1 + np.arange(alone.sum())
    groups = problem.unit_labels(groups)
    labels = fewest_parts(problem.unit_parents, groups.tolist())
    # Each run of variables without a group becomes one part.
    loose = np.bincount(labels, groups < 0) > 0
    return np.cumsum(np.append(False, ~(loose[1:] & loose[:-1])))[labels]

"""Constraints checked against a graph, with variables numbered in topological order."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from numbers import Real

import numpy as np

from causal_core.bitgraph import unknown_variable
from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError
from causal_core.methods.problem.arrays import Flags, Floats
from causal_core.methods.problem.refusals import Rule, RuleRefusal, SimilarityRefusal
from causal_core.similarity import SimilarityMatrix

# A slider's 0.7000000000000001 must still admit a score of 0.7.
ROUNDING = 1e-9


class Rules:
    def __init__(self, graph: Graph, constraints: Constraints) -> None:
        if not isinstance(constraints, Constraints):
            raise ConstraintError("Give the constraints as a Constraints object.")
        self.names = graph.order
        self.index = {name: position for position, name in enumerate(self.names)}
        self.alone = self._flags(self._numbers(constraints.alone, "alone"))
        self.together = self._groups(constraints.together, "together")
        self.apart = self._groups(constraints.apart, "apart")
        exclusive = self._groups(constraints.exclusive, "among themselves", least=1)
        self.exclusive = [self._flags(group) for group in exclusive]
        latent = graph.latent if constraints.separate_latents else ()
        self.latent = self._flags([self.index[name] for name in latent])
        self.similarity = constraints.similarity
        self.threshold = _checked_threshold(constraints)

    def _numbers(self, names: Sequence[str], rule: str) -> list[int]:
        if isinstance(names, str) or not hasattr(names, "__iter__"):
            raise ConstraintError(f"Give the variables to keep {rule} as a list, not as {names!r}.")
        for name in names:
            if not isinstance(name, str) or name not in self.index:
                raise unknown_variable(name, self.names)
        return sorted({self.index[name] for name in names})

    def _groups(
        self, groups: Sequence[Sequence[str]], rule: str, *, least: int = 2
    ) -> list[list[int]]:
        if not hasattr(groups, "__iter__") or any(isinstance(group, str) for group in groups):
            raise ConstraintError(
                f"Give the variables to keep {rule} as a list of groups, such as [['A', 'B']]."
            )
        numbered = (self._numbers(group, rule) for group in groups)
        return [group for group in numbered if len(group) >= least]

    def _flags(self, variables: Sequence[int]) -> Flags:
        flags = np.zeros(len(self.names), dtype=np.bool_)
        flags[list(variables)] = True
        return flags

    @cached_property
    def scores(self) -> Floats:
        """Similarity, NaN where there is none."""
        if self.similarity is None:
            return np.full((len(self.names),) * 2, np.nan)
        return self.similarity.aligned(self.names)

    @cached_property
    def conflicts(self) -> Flags:
        """Which pairs of variables may not share a cluster."""
        table: Flags = self.latent[:, None] != self.latent
        table[self.alone] = table[:, self.alone] = True
        for inside in self.exclusive:
            table |= inside[:, None] != inside
        for group in self.apart:
            table[np.ix_(group, group)] = True
        if self.threshold:
            table |= ~(self.scores >= self.threshold - ROUNDING)
        np.fill_diagonal(table, False)
        return table

    def objections(
        self, first: Sequence[int], second: Sequence[int]
    ) -> Iterator[RuleRefusal | SimilarityRefusal]:
        """Each rule against having the two sets in one cluster. They may be the same set."""
        for ones, others in ((first, second), (second, first))[: 1 if first == second else 2]:
            for one in ones:
                if self.alone[one]:
                    yield from self._broken("alone", [one], others)
            yield from self._mixed("latents", self.latent, ones, others)
            for inside in self.exclusive:
                yield from self._mixed("exclusive", inside, ones, others)
        in_first, in_second = set(first), set(second)
        for group in self.apart:
            ones, others = [v for v in group if v in in_first], [v for v in group if v in in_second]
            yield from self._broken("apart", ones, others)
        if self.threshold:
            block = np.nan_to_num(self.scores[np.ix_(first, second)], nan=-1.0)
            row, column = divmod(int(block.argmin()), len(second))
            if (score := float(block[row, column])) < self.threshold - ROUNDING:
                pair = self.names[first[row]], self.names[second[column]]
                yield SimilarityRefusal(pair, None if score < 0 else score, self.threshold)

    def _mixed(
        self, rule: Rule, inside: Flags, ones: Sequence[int], others: Sequence[int]
    ) -> list[RuleRefusal]:
        return self._broken(
            rule, [v for v in ones if inside[v]], [v for v in others if not inside[v]]
        )

    def _broken(self, rule: Rule, ones: Sequence[int], others: Sequence[int]) -> list[RuleRefusal]:
        pairs = [(one, other) for one in ones[:2] for other in others[:2] if one != other]
        return [RuleRefusal(rule, (self.names[a], self.names[b])) for a, b in pairs[:1]]


def _checked_threshold(constraints: Constraints) -> float:
    threshold: object = constraints.threshold
    if not isinstance(constraints.similarity, SimilarityMatrix | None):
        raise ConstraintError("Give the similarity scores as a SimilarityMatrix.")
    if threshold is None:
        return 0.0
    if not isinstance(threshold, Real) or not 0 <= float(threshold) <= 1:
        raise ConstraintError(f"The similarity threshold must be from 0 to 1, not {threshold}.")
    if constraints.similarity is None:
        raise ConstraintError("A threshold needs similarity scores. Give some, or drop it.")
    return float(threshold)

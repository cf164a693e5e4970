"""Choosing among summaries of equal loss: the higher mean similarity inside clusters wins."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from causal_core.methods.problem import Ints, Problem, cluster_count
from causal_core.methods.search import annealing_kernel as loops
from causal_core.methods.search.annealer import WORK_A_CALL, Annealer
from causal_core.progress import Progress

_SCALE = 10_000  # Low enough for the kernel to cross-multiply in 64 bits at the size limit.


class Coherence:
    """A pair with no score counts as 0."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        scores = np.rint(np.nan_to_num(problem.rules.scores) * _SCALE).astype(np.int64)
        np.fill_diagonal(scores, 0)
        self._affinity = problem.summed_by_unit(scores, both_ways=True)

    def _bond_and_pairs(self, labels: Ints) -> tuple[int, int]:
        sizes = np.bincount(labels[self.problem.unit_of])
        bond = self._affinity.sum(where=labels[:, None] == labels) // 2
        return int(bond), max(1, int(sizes @ (sizes - 1)) // 2)

    def best_of(self, candidates: Iterable[Ints]) -> Ints:
        return max(candidates, key=lambda labels: Fraction(*self._bond_and_pairs(labels)))

    def polished(self, labels: Ints, *, seed: int, work: int, progress: Progress) -> Ints:
        """Labels of the very same loss and count, at least as coherent."""
        annealer = Annealer(self.problem)
        state = annealer.state(labels, cluster_count(labels), seed % (1 << 62))
        annealer.soften(state, 0.0)
        state.totals[[loops.BOND, loops.PAIRS]] = self._bond_and_pairs(labels)
        kept = state.labels.copy()
        for done in range(0, work, WORK_A_CALL):
            progress(done / work, "Grouping similar variables")
            loops.polish(
                annealer.network, state, self._affinity, kept, min(work - done, WORK_A_CALL)
            )
        return self.best_of([labels, kept])

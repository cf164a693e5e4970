"""The methods `best` and `exact`: one search, with a short or a long attempt at a proof."""

from dataclasses import dataclass
from itertools import chain, islice

from causal_core.methods.problem import Ints, Problem, cluster_count
from causal_core.methods.search.branch_and_bound import Prover
from causal_core.methods.search.branch_and_bound_kernel import MAX_UNITS
from causal_core.methods.search.coherence import Coherence
from causal_core.methods.search.compiling import announced
from causal_core.methods.search.feasible_start import reach
from causal_core.methods.search.refinement import refine
from causal_core.progress import Progress, portion

_PROVEN_AT_ONCE = 14
_MAX_TIES = 5_000


@dataclass(frozen=True)
class Budget:
    """Steps of the two kernels, a few nanoseconds each. Never seconds, so machines agree."""

    annealing: int
    proof: int
    feasibility: int
    coherence: int

    @classmethod
    def of(cls, problem: Problem, *, effort: int = 1, exact: bool = False) -> "Budget":
        units = problem.unit_count
        # About half a second up to 100 variables, two seconds at 200 and ten from 1,000.
        annealing = min(max(1_500_000 * min(units, 64), 10_000 * units**2), 3_000_000 * units)
        annealing = effort * min(annealing, 3_000_000_000)
        if exact:
            proof = effort * (5_000_000_000 if units <= 40 else 1_000_000_000)
            return cls(annealing, proof, proof, annealing // 8)
        # Small graphs rely on the proof alone. The hardest seen, with no edges, takes 75 million.
        proof = effort * (200_000_000 if units <= _PROVEN_AT_ONCE else 50_000_000)
        proof = proof if units <= 22 + effort.bit_length() else 0
        return cls(annealing, proof, 30_000_000 * effort, annealing // 8)

    @classmethod
    def brief(cls, problem: Problem, most: int) -> "Budget":
        """For an estimate, when many searches are needed."""
        full = cls.of(problem)
        proof = full.proof if problem.unit_count <= _PROVEN_AT_ONCE else 0
        return cls(min(full.annealing // 8, most), proof, full.feasibility, 0)


@dataclass(frozen=True)
class Outcome:
    labels: Ints
    """More than k clusters if k was not reached."""
    optimal: bool
    impossible: bool


def search(
    problem: Problem, k: int, start: Ints, *, seed: int, budget: Budget, progress: Progress
) -> Outcome:
    """Improve on a greedy result, which has k clusters or got stuck at more."""
    with announced(progress):
        impossible, begun = False, 0.0
        if cluster_count(start) > k:
            begun = 0.3
            start, impossible = reach(
                problem,
                k,
                start,
                work=budget.annealing // 2,
                proof_work=budget.feasibility,
                progress=portion(progress, 0.0, begun),
            )
        labels, optimal = _improve(problem, start, seed, budget, portion(progress, begun, 1.0))
    return Outcome(labels, optimal, impossible)


def _improve(
    problem: Problem, labels: Ints, seed: int, budget: Budget, progress: Progress
) -> tuple[Ints, bool]:
    k, units = cluster_count(labels), problem.unit_count
    if k in (1, units):
        return labels, True
    proof = budget.proof if units <= MAX_UNITS else 0
    annealed = 0.95 * budget.annealing / (budget.annealing + proof)
    if units > _PROVEN_AT_ONCE:
        stage = portion(progress, 0.0, annealed)
        labels = refine(problem, labels, k, seed=seed, work=budget.annealing, progress=stage)
    prover = Prover(problem, proof, portion(progress, annealed, 0.95)) if proof else None
    if prover and problem.loss(labels):
        labels = prover.minimize(labels, k)
    proven = prover is not None and prover.complete
    if problem.rules.similarity is not None and budget.coherence:
        coherence = Coherence(problem)
        if prover and proven:
            labels = coherence.best_of(chain([labels], islice(prover.ties(labels, k), _MAX_TIES)))
        stage = portion(progress, 0.95, 1.0)
        labels = coherence.polished(labels, seed=seed, work=budget.coherence, progress=stage)
    return labels, proven or problem.loss(labels) == 0

"""One annealing run: the kernel's arrays, and the schedule that drives it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from causal_core.methods.problem import Flags, Ints, Problem, in_topological_order
from causal_core.methods.search import annealing_kernel as loops
from causal_core.methods.search.annealing_kernel import FORBIDDING, ONE, Network, State

_SOFT_STAGES, _HARD_STAGES = 12, 4
COLD = 0.25
WORK_A_CALL = 30_000_000
EXPONENTIAL = np.array(
    [round(-math.log((draw + 0.5) / loops.DRAWS) * 256) for draw in range(loops.DRAWS)],
    dtype=np.int64,
)


@dataclass(frozen=True)
class Schedule:
    """Temperatures are in added edges.

    With softness s, two clusters joined by c edges count c / (c + s) of their full loss. That
    rewards each step towards parting them, where the true loss rewards only the last. Softness
    fades while `hot` cools to `warm`; the run then ends on the true loss. `tolerance` is how
    cheap a broken constraint is at first, and 0 forbids it throughout.
    """

    hot: float
    warm: float
    softness: float
    tolerance: float = 0.0

    def stages(self) -> Iterator[tuple[float, float, int]]:
        """Temperature, softness and the penalty for a clash."""
        for stage in range(_SOFT_STAGES):
            share = stage / (_SOFT_STAGES - 1)
            temperature = _between(self.hot, self.warm, share)
            softness = self.softness and _between(self.softness, min(self.softness, 0.3), share)
            penalty = FORBIDDING
            if self.tolerance:
                penalty = round(temperature * _between(1 / self.tolerance, 16, share) * ONE)
            yield temperature, softness, penalty
        for stage in range(_HARD_STAGES):
            cold = min(self.warm, COLD)
            yield _between(self.warm, cold, (stage / (_HARD_STAGES - 1)) ** 2), 0.0, FORBIDDING


def _between(start: float, end: float, share: float) -> float:
    # Rounded, so that a last digit in which two maths libraries differ changes nothing.
    return float(f"{start * (end / start) ** share:.4g}")


class Annealer:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.network = _network(problem)
        units, neighbours = self.network.units, self.network.neighbours
        self._owners = np.repeat(
            np.arange(len(units)), units[:, loops.END] - units[:, loops.PARENTS]
        )
        self._is_spouse = np.arange(len(neighbours)) >= units[self._owners, loops.SPOUSES]
        self._counts = np.arange(len(neighbours) // 2 + len(units) + 1, dtype=np.int64)

    def run(
        self,
        start: Ints,
        k: int,
        schedule: Schedule,
        *,
        work: int,
        seed: int,
        tick: Callable[[int], None],
    ) -> Ints | None:
        """The best labels met that obey the constraints, if any. They may use fewer than k.

        `tick` is told of the work as it is done.
        """
        state, lowest = self.state(start, k, seed), np.full_like(start, -1)
        softness_now, share = -1.0, work // (_SOFT_STAGES + _HARD_STAGES) + 1
        for temperature, softness, penalty in schedule.stages():
            if softness != softness_now:
                self.soften(state, softness_now := softness)
                state.totals[loops.LOWEST] = -FORBIDDING if softness else FORBIDDING
                if not softness and not state.totals[loops.CLASHES]:
                    state.totals[loops.LOWEST] = 0
                    lowest[:] = state.clusters[state.labels, loops.PLACE]
            allowances = EXPONENTIAL * round(temperature * ONE) >> 8
            for done in range(0, share, WORK_A_CALL):
                portion = min(share - done, WORK_A_CALL)
                loops.anneal(self.network, state, allowances, penalty, portion, lowest)
                tick(portion)
        return None if lowest[0] < 0 else lowest

    def state(self, start: Ints, k: int, seed: int) -> State:
        """For acyclic labels. Empty clusters come last. `soften` must be called before use."""
        labels = in_topological_order(start, self.problem.unit_edges)
        units, neighbours, conflicts = self.network
        clusters = np.zeros((k, 6), dtype=np.int64)
        np.add.at(clusters[:, loops.SIZE], labels, units[:, loops.WEIGHT])
        clusters[:, loops.PLACE] = clusters[:, loops.AT_PLACE] = np.arange(k)
        mixed = len(self.problem.bidirected) > 0
        links = np.zeros((k, k * (1 + mixed)), dtype=np.int32)
        np.add.at(links, (labels[self._owners], labels[neighbours] + k * self._is_spouse), 1)
        diagonal = np.arange(k)
        links[diagonal, diagonal] = 0
        if mixed:
            links[diagonal, k + diagonal] //= 2
            np.add.at(links, (labels, k + labels), units[:, loops.CONFOUNDED])
        members = np.zeros((k, conflicts.shape[1]), dtype=np.int64)
        totals = np.zeros(7, dtype=np.int64)
        totals[loops.RANDOM] = seed
        if conflicts.size:
            members = _bit_sets(diagonal[:, None] == labels)
            clashing = (conflicts & members[labels]).view(np.uint64)
            totals[loops.CLASHES] = np.bitwise_count(clashing).sum() // 2
        tally = np.zeros(k, dtype=np.int64)
        return State(labels, clusters, links, members, tally, self._counts.copy(), totals)

    def soften(self, state: State, softness: float) -> None:
        """Energy is counted from here."""
        counts, k = self._counts[1:], len(state.clusters)
        state.strength[1:] = counts * (ONE * 256) // (counts * 256 + round(softness * 256))
        rows, columns = np.divmod(np.flatnonzero(state.links > 0), state.links.shape[1])
        reach = state.strength[state.links[rows, columns]] * state.clusters[columns % k, loops.SIZE]
        state.clusters[:, loops.REACH] = state.totals[loops.ENERGY] = 0
        np.add.at(state.clusters[:, loops.REACH], rows, reach * (rows != columns % k))


def _network(problem: Problem) -> Network:
    tables = problem.unit_parents, problem.unit_children, problem.unit_spouses
    units = np.zeros((problem.unit_count, 6), dtype=np.int64)
    neighbours: list[int] = []
    for unit, row in enumerate(units):
        for column, table in enumerate(tables):
            row[column] = len(neighbours)
            neighbours += table[unit]
        row[loops.END] = len(neighbours)
    units[:, loops.WEIGHT] = problem.unit_sizes
    units[:, loops.CONFOUNDED] = problem.unit_confounded
    conflicts = problem.unit_conflicts if problem.constrained else problem.unit_conflicts[:, :0]
    return Network(units, np.array(neighbours, dtype=np.int64), _bit_sets(conflicts))


def _bit_sets(table: Flags) -> Ints:
    words = -(-table.shape[1] // 64)
    packed = np.zeros((len(table), words * 8), dtype=np.uint8)
    packed[:, : -(-table.shape[1] // 8)] = np.packbits(table, axis=1, bitorder="little")
    return packed.view("<i8").astype(np.int64)

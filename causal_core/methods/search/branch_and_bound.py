"""Proofs by branch and bound: of the lowest loss, or that k cannot be reached."""

from collections.abc import Iterator

import numpy as np

from causal_core.loss import added_edges
from causal_core.methods.problem import Ints, Problem, masks_of
from causal_core.methods.search import branch_and_bound_kernel as loops
from causal_core.progress import Progress
from causal_core.wording import count

_WORK_A_CALL = 20_000_000


class Prover:
    """A search over at most MAX_UNITS units. Once its work is spent, `complete` is false."""

    def __init__(self, problem: Problem, work: int, progress: Progress) -> None:
        self.problem, self.work, self.progress = problem, work, progress
        self.complete = True
        self._order = _order(problem)
        self._search = _search(problem, self._order)

    def any_summary(self, k: int) -> Ints | None:
        """Any k clusters that obey the constraints."""
        weightless = self._search.units.copy()
        weightless[:, [loops.WEIGHT, loops.TAIL]] = 0
        search = self._search._replace(units=weightless)
        for _ in self._solutions(search, 0, k, 1, f"Looking for any {count(k, 'cluster')}"):
            return self._labels()
        return None

    def minimize(self, start: Ints, k: int) -> Ints:
        """`start`, or k clusters of lower loss.

        It solves ever longer tails of the order of units, each bounding the search for the next.
        """
        search, units = self._search, self.problem.unit_count
        for first in reversed(range(units)):
            limit = loops.INFINITE // 2 if first else self._cost(start)
            search.units[first, loops.TAIL] = search.units[first + 1, loops.TAIL]
            text = f"Proving: {units - first} of {units} variables"
            for cost in self._solutions(search, first, min(k, units - first), limit, text):
                search.totals[loops.LIMIT] = limit = cost
                if not first:
                    start = self._labels()
            if not self.complete:
                break
            search.units[first, loops.TAIL] = limit
        return start

    def ties(self, optimum: Ints, k: int) -> Iterator[Ints]:
        """After `minimize`, every summary of the lowest loss, for as long as the work lasts."""
        limit = self._cost(optimum) + 1
        for _ in self._solutions(self._search, 0, k, limit, "Comparing equally good summaries"):
            yield self._labels()

    def _solutions(
        self, search: loops.Search, first: int, k: int, limit: int, text: str
    ) -> Iterator[int]:
        """The cost of each assignment found below the limit, which the caller may lower."""
        search.clusters[first] = search.levels[first] = 0
        search.levels[first, loops.LEFT] = -1
        search.totals[loops.DEPTH], search.totals[loops.LIMIT] = first, limit
        while (left := self.work - int(search.totals[loops.WORK])) > 0:
            outcome = loops.explore(search, first, k, min(left, _WORK_A_CALL))
            self.progress(1 - left / self.work, text)
            if outcome == loops.EXHAUSTED:
                return
            if outcome == loops.FOUND:
                yield int(search.levels[-1, loops.COST])
        self.complete = False

    def _labels(self) -> Ints:
        return self._search.levels[:, loops.LABEL].take(np.argsort(self._order))

    def _cost(self, labels: Ints) -> int:
        inside_units = added_edges(self.problem.unit_sizes.tolist(), (), (), 0)
        return self.problem.loss(labels) + self.problem.graph.edge_count - inside_units


def _order(problem: Problem) -> list[int]:
    """Next comes the unit most tied to those before it, so that costs show early."""
    ties = 0.25 * problem.unit_conflicts
    for table in (problem.unit_parents, problem.unit_children, problem.unit_spouses):
        for unit, others in enumerate(table):
            ties[unit, others] += 1
    pull = ties.sum(axis=1) / 64
    order: list[int] = []
    for _ in range(problem.unit_count):
        order.append(int(pull.argmax()))
        pull += ties[order[-1]]
        pull[order[-1]] = -np.inf
    return order


def _search(problem: Problem, order: list[int]) -> loops.Search:
    size = len(order)
    bit = {unit: 1 << place for place, unit in enumerate(order)}
    units = np.zeros((size + 1, 7), dtype=np.int64)
    tables = problem.unit_parents, problem.unit_children, problem.unit_spouses
    for column, table in enumerate(tables):
        units[:size, column] = [sum(bit[other] for other in table[unit]) for unit in order]
    units[:size, loops.CONFLICTS] = masks_of(problem.unit_conflicts[np.ix_(order, order)])
    units[:size, loops.WEIGHT] = problem.unit_sizes[order]
    units[:size, loops.CONFOUNDED] = problem.unit_confounded[order]
    padded = np.pad(problem.unit_sizes[order], (0, -size % loops.CHUNK))
    bits = np.arange(1 << loops.CHUNK) >> np.arange(loops.CHUNK)[:, None] & 1
    return loops.Search(
        units=units,
        weights=padded.reshape(-1, loops.CHUNK) @ bits,
        clusters=np.zeros((size + 1, size + 1, 5), dtype=np.int64),
        levels=np.zeros((size + 1, 5), dtype=np.int64),
        options=np.zeros((size + 1, size + 1), dtype=np.int64),
        totals=np.zeros(3, dtype=np.int64),
    )

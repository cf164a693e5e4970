"""A question put to the graph of units, which no summary splits."""

from collections.abc import Iterable

import numpy as np

from causal_core.bitgraph import BitGraph, neighbours
from causal_core.inference.identification import MaskedQuestion, masked
from causal_core.methods.aims.sides import HELD, LATE, Side, joinable
from causal_core.methods.problem import Flags, Ints, Problem, table_of
from causal_core.question import Question


class UnitQuestion:
    """Masks have a bit for each unit.

    `held` variables are adjusted for in any case, like the graph's selected ones. A cluster with
    only some members held blocks no path, and opens those that collide in it.
    """

    def __init__(self, problem: Problem, question: Question, held: Iterable[str] = ()) -> None:
        self.problem, graph = problem, problem.graph
        whole, names = masked(graph, question), graph.bits.names_of
        given = whole.selected | graph.bits.mask(held)
        self.mediators = names(whole.causal & ~whole.ends)
        self.touched = self.holding(names(given))
        self.fixed = self.touched & ~self.holding(names(graph.bits.everything & ~given))
        tables = problem.unit_parents, problem.unit_children, problem.unit_spouses
        rows = (tuple(sum(1 << unit for unit in row) for row in table) for table in tables)
        self.masked = MaskedQuestion(
            BitGraph(tuple(map(str, range(problem.unit_count))), *rows),
            self.holding(question.treatments),
            self.holding(question.outcomes),
            hidden=self.holding(names(whole.hidden & ~given)),
            direct=question.direct,
        )

    def holding(self, names: Iterable[str]) -> int:
        """The units that hold any of these variables."""
        units = self.problem.unit_of[self.problem.variables(list(names))]
        return sum({1 << unit for unit in units.tolist()})

    def flags(self, mask: int) -> Flags:
        flags: Flags = table_of([mask & self.masked.bits.everything], self.problem.unit_count)[0]
        return flags

    @property
    def widest_set(self) -> int:
        """Every cause that may be adjusted for. If any set is valid, this one is."""
        return self.masked.bits.ancestors(self.masked.ends | self.touched) & self.masked.allowed

    def sides(self, adjusted: int) -> Ints | None:
        """Each unit's side, or None unless adjusting for these and the held ones is valid."""
        asked, given = self.masked, adjusted | self.fixed
        bits, affected = asked.back_door, asked.forbidden & ~asked.treatment
        if given & asked.hidden or (given | self.touched) & asked.forbidden:
            return None
        within = asked.bits.ancestors(asked.ends | given | self.touched)
        near = fresh = asked.treatment
        while fresh:
            reached = neighbours(bits.parents, fresh) & ~given | neighbours(bits.spouses, fresh)
            fresh = (reached | neighbours(bits.children, fresh & ~given)) & within & ~near
            near |= fresh
        if near & (affected | asked.outcome):
            return None
        claims = {
            Side.TREATMENT: asked.treatment,
            Side.AFTER: ~within,
            Side.HELD_NEAR: near & given,
            Side.NEAR: near,
            Side.HELD_FAR: given,
            Side.OUTCOME: asked.outcome & asked.bits.descendants(asked.causal),
            Side.CAUSAL: affected & ~asked.outcome,
        }
        sides = np.select(list(map(self.flags, claims.values())), list(claims), Side.FAR)
        if not asked.direct:
            sides[self.flags(asked.bits.descendants(asked.treatment)) & (sides >= Side.NEAR)] += (
                LATE
            )
        return sides

    def broken(self) -> Flags:
        """The opposite of `joinable`, without the late sides if no summary has a use for them."""
        asked = self.masked
        late = not asked.direct and (self.touched or asked.treatment.bit_count() > 1)
        sides = len(Side) if late else Side.LATE_NEAR
        return ~joinable(direct=asked.direct)[:, :sides, :sides]

    def barred(self, *, only_held: bool) -> Flags:
        """The sides that each unit may not take. With `only_held`, nothing else is adjusted for."""
        asked = self.masked

        def cells(units: int, *sides: Side) -> Flags:
            return np.outer(self.flags(units), np.isin(np.arange(len(Side)), sides))

        barred = cells(-1, Side.TREATMENT, Side.OUTCOME) | cells(asked.ends, *Side)
        barred |= cells(self.touched, Side.CAUSAL, Side.AFTER)
        barred |= cells(~self.fixed if only_held else asked.hidden, *HELD)
        barred &= ~cells(asked.treatment, Side.TREATMENT)
        return barred & ~cells(asked.outcome, Side.OUTCOME, Side.FAR)

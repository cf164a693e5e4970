"""Finding the lowest-scoring allowed pairs of clusters without scoring all pairs at each step."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from causal_core.graph import MAX_VARIABLES
from causal_core.methods.greedy.cluster_relations import BLOCKED, Folding, Relations
from causal_core.methods.problem import Flags, Ints

NEVER = 1 << 35
"""The score of a pair that may not merge."""
UNKNOWN = -NEVER
_SLOTS = 1 << MAX_VARIABLES.bit_length()
_MAX_ROWS = 128


class Pair(NamedTuple):
    score: int
    one: int
    other: int


class Ranking(ABC):
    """`floor[slot]` is never above the score of any allowed pair of that slot and a later one.

    Scores may rise without notice. A subclass must lower the floors wherever they fall.
    """

    def __init__(self, folding: Folding) -> None:
        self.folding = folding
        self.within: Ints | None = None
        self.floor = np.full(len(folding.size), UNKNOWN, dtype=np.int64)

    @abstractmethod
    def scores(self, rows: Ints, relations: Relations) -> Ints:
        """Each of these slots against every slot. Blocked pairs may get any score."""

    def restrict(self, variable_labels: Ints | None) -> None:
        """From now on allow only pairs with the same label, or any pair."""
        self.within = None
        if variable_labels is not None:
            self.within = np.zeros_like(self.folding.size)
            self.within[self.folding.owner] = variable_labels
        self.forget()

    def forget(self) -> None:
        self.floor = np.where(self.folding.size > 0, UNKNOWN, NEVER)

    def allowed(self, rows: Ints, relations: Relations) -> Flags:
        allowed: Flags = relations & BLOCKED == 0
        if self.within is not None:
            allowed &= self.within[rows, None] == self.within
        return allowed

    def _rows(self, rows: Ints) -> Ints:
        relations = self.folding.relation[rows]
        return np.where(self.allowed(rows, relations), self.scores(rows, relations), NEVER)

    def lowest(self, wanted: int) -> list[Pair]:
        """Up to `wanted` allowed pairs, by score and then by slots."""
        slots = np.arange(len(self.floor))
        waiting = self.floor * _SLOTS + slots
        found: list[Pair] = []
        batch, limit = wanted + 2, NEVER * _SLOTS
        while len(rows := (waiting < limit).nonzero()[0]):
            if len(rows) > batch:
                rows = rows[np.argpartition(waiting[rows], batch)[:batch]]
            waiting[rows] = NEVER * _SLOTS
            scores = self._rows(rows)
            scores[slots <= rows[:, None]] = NEVER
            self.floor[rows] = scores.min(axis=1)
            for position in np.argsort(self.floor[rows] * _SLOTS + rows)[:wanted].tolist():
                row, one = scores[position], int(rows[position])
                while (score := int(row[other := int(row.argmin())])) * _SLOTS + one < limit:
                    row[other] = NEVER
                    found = sorted([*found, Pair(score, one, other)])[:wanted]
                    if len(found) == wanted:
                        limit = found[-1].score * _SLOTS + found[-1].one
            batch = min(2 * batch, _MAX_ROWS)
        return found

    def merge(self, one: int, other: int) -> None:
        self.folding.merge(one, other)
        self.merged(one, other)
        row = self._rows(np.array([one]))[0]
        np.minimum(self.floor[:one], row[:one], out=self.floor[:one])
        self.floor[one], self.floor[other] = row[one:].min(), NEVER
        if 32 < self.folding.count < 0.75 * len(self.floor):
            self.keep(self.folding.compact())

    @abstractmethod
    def merged(self, one: int, other: int) -> None:
        """Bring the subclass's own tables up to date with the folding."""

    def keep(self, slots: Ints) -> None:
        self.floor = self.floor[slots]
        if self.within is not None:
            self.within = self.within[slots]

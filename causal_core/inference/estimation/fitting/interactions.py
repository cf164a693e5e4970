"""Variables that act together: which ones do, and terms for a surface of any shape over them.

Height and weight act through their ratio, two thresholds must both be passed, or age bends one
way in men and another in women. No sum of curves and plain products follows that.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import combinations
from math import comb, prod

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.fitting.propensity import rough_scores
from causal_core.inference.estimation.fitting.ridge import first_penalty
from causal_core.inference.estimation.fitting.screen import Screen
from causal_core.inference.estimation.fitting.terms import MAX_INDICATORS, Rows, Terms
from causal_core.inference.estimation.fitting.thresholds import RULES, sharp_rules
from causal_core.inference.estimation.simulation import Floats

MAX_PAIRED, MAX_TRIPLED = 20, 10
"""Of more variables, those are tried that predict best."""
MAX_LEVELS = 50
MAX_JOINT_TERMS = 240
MAX_SHAPES = 10
_ROWS_A_TERM = 6
_SCREENED_SHAPES = 3
_LEVEL = 0.02
"""Lenient, since cross-validation shrinks away a surface that was found by chance."""


class _Variable:
    """A column as a few shapes: a number's line and bends, or an indicator for each level."""

    def __init__(self, column: pd.Series, sample: Rows) -> None:
        self.name, self._sample = str(column.name), sample
        is_number = column_type(column) == "number"
        self.values = column.to_numpy(float) if is_number else pd.factorize(column, sort=True)[0]
        self._distinct, counts = np.unique(self.values[sample], return_counts=True)
        self._scores = ndtri((np.cumsum(counts) - counts / 2) / len(sample))
        self.levels = None
        if not is_number or len(counts) <= MAX_INDICATORS:
            self.levels = self._distinct[np.argsort(-counts, kind="stable")[1:MAX_LEVELS]]
        self._means: dict[int, Floats] = {}
        # Independent of each other, with spread 1, and the simplest first.
        axes, sizes = np.linalg.qr(self.shapes(_SCREENED_SHAPES, sample).T)
        self.screened: Floats = axes.T[np.abs(np.diag(sizes)) > 1e-6] * np.sqrt(len(sample))

    def width(self, size: int) -> int:
        return size if self.levels is None else len(self.levels)

    def shapes(self, size: int, rows: Rows) -> Floats:
        if size not in self._means:
            self._means[size] = self._uncentred(size, self._sample).mean(axis=1, keepdims=True)
        return self._uncentred(size, rows) - self._means[size]

    def _scores_at(self, rows: Rows | slice) -> Floats:
        every = -(-len(self._scores) // 500)
        known = self._distinct[::every], self._scores[::every]
        return np.asarray(np.interp(self.values[rows], *known))

    @cached_property
    def _all_scores(self) -> Floats:
        return self._scores_at(slice(None))

    def _uncentred(self, size: int, rows: Rows) -> Floats:
        if self.levels is not None:
            return np.asarray((self.values[rows] == self.levels[:, None]) * 2.0)
        scores = self._scores_at(rows) if rows is self._sample else self._all_scores[rows]
        knots = 1.2 * ndtri(np.arange(1, size) / size)[:, None]
        return np.vstack([scores, np.maximum(np.where(knots < 0, -1, 1) * (scores - knots), 0)])


_Group = tuple[_Variable, ...]


def add_interactions(
    terms: Terms, columns: Sequence[pd.Series], values: Floats, lines: Floats, screen: Screen
) -> None:
    """Adds surfaces where the terms leave a pattern in `values`, the treatment and the outcome.

    `lines` are their straight-line predictions, which may act through a curve, as risk scores do.
    """
    if len(columns) < 2:
        return
    groups = np.array([(values[:, 0] == group).sum() for group in (0, 1)])
    binary = groups.sum() == terms.rows
    left = _left_over(terms, screen.rows, values[screen.rows], binary)
    variables = [_Variable(column, screen.rows) for column in columns]
    variables = [each for each in variables if len(each.screened)]
    variables.sort(key=lambda each: -np.linalg.norm(each.screened @ values[screen.rows]))
    scores = [_Variable(pd.Series(line.round(9)), screen.rows) for line in lines.T]
    found = [
        *_singles(scores, left, screen),
        *_pairs(variables[:MAX_PAIRED], left, screen),
        *_triples(variables[:MAX_TRIPLED], left, screen),
    ]
    room = min(MAX_JOINT_TERMS, (2 * groups.min() if binary else terms.rows) // _ROWS_A_TERM)
    found.sort(key=lambda each: each[0])
    clear = dict.fromkeys(group for chance, group in found if chance < _LEVEL)
    simple = [each for each in variables[:MAX_PAIRED] if each.width(1) == 1]
    if len(simple) > 2 and comb(len(simple), 2) <= room and _many_weak(simple, left, screen):
        for pair in combinations(simple, 2):
            room -= _add(terms, pair, 1)
    for place, group in enumerate(clear):
        share = room / min(len(clear) - place, 3)
        sizes = (size for size in range(MAX_SHAPES, 1, -1) if _width(group, size) <= share)
        if _width(group, size := next(sizes, 1)) <= room:
            room -= _add(terms, group, size)
            if len(group) == 2 and all(each.levels is None for each in group):
                points = np.array([each.values for each in group])
                rules = sharp_rules(points, screen.rows, left)
                terms.add_joint((group[0].name, group[1].name), RULES, rules)
                room -= RULES


def _left_over(terms: Terms, rows: Rows, values: Floats, binary: bool) -> Floats:
    """What the terms leave of the treatment, and what they and it leave of the outcome."""
    matrix = terms.at(rows)
    products = matrix.cross_products() + np.diag(first_penalty(terms.kinds, 1e-4))
    fitted = np.asarray(np.linalg.solve(products, matrix.against(values)), float)
    cause, effect = (values - matrix.times(fitted)).T
    effect = effect - cause * (cause @ effect) / max(cause @ cause, 1e-12)
    if binary and np.ptp(values[:, 0]):  # Or the logistic curve itself would look like a pattern.
        cause = values[:, 0] - rough_scores(matrix, terms.kinds, values[:, 0])
    return np.column_stack([cause, effect])


def _chance(statistics: Floats) -> float:
    """That of seeing so much in either column, spread over all the shapes or in a single one."""
    squares = statistics.reshape(len(statistics), -1) ** 2
    if not (size := squares.shape[1]):
        return 1.0
    return float(min(chdtrc(size, squares.sum(axis=1).max()), size * chdtrc(1, squares.max())))


def _singles(
    scores: list[_Variable], left: Floats, screen: Screen
) -> Iterator[tuple[float, _Group]]:
    for each in scores:
        yield (
            2 * _chance(screen.products(each.screened[1:], np.ones((1, len(left))), left)),
            (each,),
        )


def _pairs(
    variables: list[_Variable], left: Floats, screen: Screen
) -> Iterator[tuple[float, _Group]]:
    for place, one in enumerate(variables[:-1]):
        others = variables[place + 1 :]
        statistics = screen.products(
            np.vstack([each.screened for each in others]), one.screened, left
        )
        ends = np.cumsum([len(each.screened) for each in others])
        for other, part in zip(others, np.split(statistics, ends[:-1], axis=1), strict=True):
            yield _chance(part) * comb(len(variables), 2), (one, other)


def _triples(
    variables: list[_Variable], left: Floats, screen: Screen
) -> Iterator[tuple[float, _Group]]:
    """A triple comes with its pairs, whose own terms its product leaves out."""
    few = [each for each in variables if each.width(1) <= _SCREENED_SHAPES]
    for triple in combinations(few, 3):
        one, *others = (each.screened[: each.width(1)] for each in triple)
        chance = _chance(screen.products(one, _products(*others), left)) * comb(len(few), 3)
        yield from ((chance, group) for group in (triple, *combinations(triple, 2)))


def _many_weak(variables: list[_Variable], left: Floats, screen: Screen) -> bool:
    """Whether the products of two matter as a whole, though none may stand out."""
    lines = np.array([each.screened[0] for each in variables])
    above = np.triu_indices(len(lines), 1)
    squares = screen.products(lines, lines, left)[:, *above] ** 2
    return bool(chdtrc(squares.shape[1], squares.sum(axis=1).max()) < _LEVEL / 10)


def _width(group: _Group, size: int) -> int:
    return prod(each.width(size) for each in group)


def _add(terms: Terms, group: _Group, size: int) -> int:
    def surface(rows: Rows) -> Floats:
        return reduce(_products, (each.shapes(size, rows) for each in group))

    terms.add_joint(tuple(each.name for each in group), _width(group, size), surface)
    return _width(group, size)


def _products(one: Floats, other: Floats) -> Floats:
    return np.asarray((one[:, None] * other).reshape(-1, one.shape[1]))

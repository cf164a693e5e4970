"""A test of whether two groups of columns are related once a third is known.

Both sides are regressed on the known columns, and their residuals compared (Shah and Peters, 2020).
Whatever both regressions miss looks like a relation, and many rows make any miss significant. So a
relation must survive a second, much more flexible fit, where that fits better.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from math import prod

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import fdtrc, stdtr

from causal_core.inference.estimation.column_shapes import Shapes, spline
from causal_core.inference.estimation.covariates import Covariates
from causal_core.inference.estimation.design import SPARE_ROWS
from causal_core.inference.estimation.simulation import Floats

LEVEL = 0.05
MAX_TERMS = 300
"""For the curves and products of a fit. Each known column has at least one besides."""
MAX_CODES = 1_000
MAX_SECOND_FITS = 3
MAX_INTERACTING = 5
MAX_BENT = 20
"""Of a side with more columns, only the trends are tested."""
_ROWS_A_TERM = 15
_BEYOND_DOUBT = 1e-5
_TREND_SHARE = 0.9
"""The part of the level spent on trends. The rest goes to bends and to single codes."""
_SLACK, _SLACK_ROWS = 0.002, 10_000
"""A correlation this small may be left by even the second fit. Only many rows make it count."""

Columns = Sequence[Shapes]
_Term = Floats | pd.Series


@dataclass(frozen=True)
class Association:
    """The clearest pair of columns, its partial correlation, and the p-value of the whole."""

    pair: tuple[str, str]
    strength: float
    p_value: float


@dataclass(frozen=True)
class _Side:
    """The shapes of one side as a matrix, with the column of each and whether it is a trend."""

    matrix: Floats
    names: list[str]
    trends: Floats

    @classmethod
    def of(cls, columns: Columns) -> "_Side":
        bends = len(columns) <= MAX_BENT
        found = [(each.name, *shape) for each in columns for shape in _tested_shapes(each, bends)]
        matrix = np.array([values for _, values, _ in found]).reshape(-1, len(columns[0].codes))
        return cls(matrix.T, [name for name, _, _ in found], np.array([t for *_, t in found]) * 1.0)

    def predictions(self, shape: int, residuals: Floats) -> list[Floats]:
        """What a fit predicts of the shape's column as a whole, and of the shape itself."""
        places = dict.fromkeys([self.names.index(self.names[shape]), shape])
        return [self.matrix[:, place] - residuals[:, place] for place in places]


def association(first: Columns, second: Columns, given: Columns) -> Association | None:
    """None if the rows are too few, or if `given` leaves nothing of one side to test."""
    rows = len(first[0].codes)
    if rows <= SPARE_ROWS:
        return None
    one, other = _Side.of(first), _Side.of(second)
    room = min(MAX_TERMS, rows // _ROWS_A_TERM)
    terms = _additive(given, rows, room // 2)
    fit = _fit(terms, rows)
    if rows - fit.rank - 1 < SPARE_ROWS or not one.names or not other.names:
        return None
    left, right = fit.residuals(one.matrix), fit.residuals(other.matrix)
    shares = _shares(one.trends, other.trends, np.sign(np.outer(_spreads(left), _spreads(right))))
    if not shares.any():
        return None
    correlations, p_values = _compare(left, right, rows - fit.rank - 1)
    p_values = np.divide(p_values, shares, out=np.full(shares.shape, np.inf), where=shares > 0)
    # Many rows give many p-values of 0, so the stronger relation breaks the tie.
    order = np.lexsort((-np.abs(correlations).ravel(), p_values.ravel()))
    found: list[Association] = []
    for place in order[:MAX_SECOND_FITS]:
        a, b = np.unravel_index(place, shares.shape)
        strength, p_value = float(correlations[a, b]), float(p_values[a, b])
        if found and p_value >= min(LEVEL, *(each.p_value for each in found)):
            break
        if p_value < LEVEL and given:
            pair = np.column_stack([one.matrix[:, a], other.matrix[:, b]])
            fitted = [*one.predictions(a, left), *other.predictions(b, right)]
            closer = _fit([*terms, *_flexible(given, pair, fitted, room - len(terms))], rows)
            residuals = closer.residuals(pair)
            before, freedom = np.column_stack([left[:, a], right[:, b]]), rows - closer.rank - 1
            if _gains(before, residuals, closer.rank - fit.rank, freedom):
                again = _compare(residuals[:, :1], residuals[:, 1:], freedom)
                strength, p_value = again[0].item(), float(again[1].item() / shares[a, b])
        found.append(Association((one.names[a], other.names[b]), strength, min(1.0, p_value)))
        if p_value < _BEYOND_DOUBT:
            break
    return min(found, key=lambda each: each.p_value)


def _gains(before: Floats, after: Floats, terms: int, freedom: int) -> bool:
    """Whether more terms fit either side better. If not, they would only blur a weak relation."""
    ratio = (before**2).sum(axis=0) / (after**2).sum(axis=0).clip(1e-12)
    return bool(terms > 0 and fdtrc(terms, freedom, (ratio.max() - 1) * freedom / terms) < LEVEL)


def _tested_shapes(column: Shapes, bends: bool = True) -> Iterator[tuple[Floats, bool]]:
    if not column.is_number:
        yield from ((values, True) for values in column.indicators())
        return
    yield column.scores, True
    if bends and column.levels > 2:
        others = column.indicators(most=30) if column.is_coded else [np.abs(column.scores)]
        yield from ((values, False) for values in others)


def _shares(one: Floats, other: Floats, usable: Floats) -> Floats:
    """Bonferroni's weights for the pairs of shapes. They sum to 1."""
    trends = np.outer(one, other) * usable
    groups = [(trends, _TREND_SHARE), (usable - trends, 1 - _TREND_SHARE)]
    shares = usable * 0.0 + sum(part * share / max(1, part.sum()) for part, share in groups)
    return np.asarray(shares / (shares.sum() or 1))


def _spreads(residuals: Floats) -> Floats:
    """0 where the fit leaves nothing but rounding."""
    spreads = np.sqrt(np.einsum("ij,ij->j", residuals, residuals) / len(residuals))
    return np.asarray(spreads * (spreads > 1e-6))


def _compare(left: Floats, right: Floats, freedom: int) -> tuple[Floats, Floats]:
    """The correlation and the p-value of each pair of residuals.

    It takes the weaker of two statistics: the classical one errs when the spread varies, and the
    robust one when a level is rare.
    """
    scales = np.outer(_spreads(left), _spreads(right))
    scales[scales == 0] = np.inf
    correlation = (left.T @ right / len(left) / scales).clip(-1, 1)
    classical = (1 - correlation**2).clip(1e-12)
    robust = (left**2).T @ right**2 / len(left) / scales**2 - correlation**2
    excess = (np.abs(correlation) - _SLACK * min(1, len(left) / _SLACK_ROWS)).clip(0)
    statistic = excess * np.sqrt(freedom / np.maximum(classical, robust))
    return correlation, 2 * stdtr(freedom, -statistic)


def _fit(terms: Iterable[_Term], rows: int) -> Covariates:
    return Covariates((pd.Series(term, copy=False) for term in terms), rows)


def _category(codes: NDArray[np.intp], name: str = "") -> pd.Series:
    return pd.Series(
        pd.Categorical.from_codes(codes, pd.RangeIndex(int(codes.max()) + 1)), name=name
    )


def _additive(given: Columns, rows: int, room: int) -> list[_Term]:
    """An effect for each code while the rows allow it, and a curve for each other number."""
    found: list[_Term] = []
    curved, codes_left = [], min(MAX_CODES, rows // 4)
    for column in sorted(given, key=lambda column: (column.is_number, column.levels)):
        if not column.is_number or (column.is_coded and 2 < column.levels <= codes_left):
            found.append(_category(column.codes, column.name))
            codes_left -= column.levels - 1
        else:
            curved.append(column)
    for column in curved:
        found += column.curve(max(1, min(7, room // len(curved), column.levels - 1)))
    return found


def _flexible(given: Columns, pair: Floats, fitted: list[Floats], room: int) -> list[_Term]:
    """Up to `room` more terms, for what effects that add up cannot follow.

    Curves of the first fit's predictions follow a link such as the logistic one. Products of the
    columns that matter most follow their interactions.
    """
    found: list[_Term] = []

    def offer(terms: Sequence[_Term]) -> None:
        nonlocal room
        if len(terms) <= room:
            room -= len(terms)
            found.extend(terms)

    coded = [column.codes for column in given if column.is_coded]
    if coded[1:]:
        cells = coded[0]
        for codes in coded[1:]:
            cells = pd.factorize(cells * (codes.max() + 1) + codes)[0]
        if len(coded) == len(given) and cells.max() < min(2 * MAX_TERMS, len(cells) / _ROWS_A_TERM):
            return [_category(cells)]
    indexes = [Shapes(pd.Series(column.round(9))) for column in fitted]
    for index in indexes:
        offer(index.curve(min(10, max(2, room // 6))))
    for two in combinations(indexes, 2):
        offer(_products(*(spline(index.scores, 3 if room > 100 else 1) for index in two)))
    leading = sorted(given, key=lambda column: -_relevance(column, pair))[:MAX_INTERACTING]
    couples = list(combinations(leading, 2))
    finest = max(1, min(6, int((0.7 * room / max(1, len(couples))) ** 0.5)))
    for couple in couples:
        offer(_products(*(_factors(column, finest) for column in couple)))
    for column in leading:
        if not column.is_coded:
            offer(spline(column.scores, 16))
    for triple in combinations(leading, 3):
        offer(_products(*(_factors(column, 1) for column in triple)))
    return found


def _relevance(column: Shapes, pair: Floats) -> float:
    """How well the column predicts both of the pair, since only what they share does harm."""
    shapes = np.array([values for values, _ in _tested_shapes(column)]).reshape(-1, len(pair))
    return float(np.abs(shapes @ (pair - pair.mean(axis=0))).max(axis=0, initial=0).prod())


def _factors(column: Shapes, terms: int) -> list[Floats]:
    if not column.is_number or (column.is_coded and column.levels <= 2 * terms):
        return column.indicators(most=min(2 * terms, column.levels - 1))
    return spline(column.scores, terms)


def _products(*factors: Sequence[Floats]) -> list[Floats]:
    return [np.asarray(prod(each)) for each in product(*factors)]

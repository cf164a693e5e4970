"""The terms through which variables may act: lines, bends, indicators and products.

The matrix is built a few thousand rows at a time, so a million rows need little memory.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from causal_core.inference.estimation.contrast import is_binary
from causal_core.inference.estimation.covariates import Matrix, one_hot, standardised
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.fitting.screen import Screen
from causal_core.inference.estimation.simulation import Floats

Rows = NDArray[np.intp]

PLAIN, BEND, CODE, JOINT = range(4)
"""Kinds of term. Plain ones are always fitted in full; the others are shrunk kind by kind."""

MAX_INDICATORS = 10
"""A column with up to this many values gets an indicator for each."""
MAX_CODES = 100
"""Whole numbers with up to this many values may be labels, so they get indicators too."""
MAX_BENT, MAX_BENDS = 30, 120
MAX_PRODUCTS = 20
_CHUNK = 25_000
_CLUSTERS_A_BEND = 5
_CLEAR = 3.0
"""The test statistic from which a product is kept."""


@dataclass(frozen=True)
class _Block:
    kind: int
    owners: tuple[str, ...]
    width: int
    at: Callable[[Rows], Floats]
    """Gives one line for each term."""


class Terms:
    """With more than `MAX_BENT` numbers, only those bend that look most curved in `residuals`.

    A number that describes whole `clusters` gets only the bends that their count can bear.
    """

    def __init__(
        self,
        columns: Iterable[pd.Series],
        rows: int,
        residuals: Floats | None = None,
        clusters: Rows | None = None,
    ) -> None:
        self.rows = rows
        self._blocks = [_Block(PLAIN, (), 1, lambda rows: np.ones((1, len(rows))))]
        self._factors: list[_Block] = []
        """The single terms that products are made of."""
        self._levels: list[tuple[int, str, Rows, int]] = []
        listed = list(columns)
        numbers = [each for each in listed if column_type(each) == "number" and not is_binary(each)]
        if len(numbers) > MAX_BENT and residuals is not None:
            numbers = sorted(numbers, key=lambda each: -_curvature(each, residuals))[:MAX_BENT]
        knots = max(4, min(round(rows**0.4), 40, MAX_BENDS // max(len(numbers), 1)))
        bent = {each.name: knots for each in numbers}
        if clusters is not None:
            shared = [each.name for each in numbers if each.groupby(clusters).nunique().max() == 1]
            few = min(knots, (clusters.max() + 1) // (_CLUSTERS_A_BEND * max(len(shared), 1)))
            bent |= dict.fromkeys(shared, few if few > 2 else 0)
        for column in listed:
            if column_type(column) == "number":
                self._add_number(str(column.name), column.to_numpy(float), bent.get(column.name, 0))
            else:
                self._add_levels(PLAIN, str(column.name), pd.factorize(column)[0])

    def _add_number(self, name: str, raw: Floats, knots: int) -> None:
        values = standardised(raw)[0]
        line = _Block(PLAIN, (name,), 1, lambda rows: values[None, rows])
        self._blocks.append(line)
        self._factors.append(line)
        if not knots:
            return
        distinct, counts = np.unique(values, return_counts=True)
        if 2 < len(distinct) <= MAX_INDICATORS:
            self._add_levels(BEND, name, np.searchsorted(distinct, values))
        elif len(distinct) > MAX_INDICATORS:
            # Few values that are not whole describe groups, which a bend for each would single out.
            whole = (raw == raw.round()).all()
            knots = knots if whole else min(knots, max(4, len(distinct) // _CLUSTERS_A_BEND))
            self._add_bends(name, values, distinct, counts, knots)
            if len(distinct) <= min(MAX_CODES, self.rows / 20) and whole:
                self._add_levels(CODE, name, np.searchsorted(distinct, values))

    def _add_bends(
        self, name: str, values: Floats, distinct: Floats, counts: Rows, knots: int
    ) -> None:
        """Bends on the scale of normal scores, on which a skewed variable's logarithm is a line."""
        below = np.cumsum(counts) / self.rows
        wanted = ndtr(1.5 * ndtri(np.linspace(0, 1, knots)))
        chosen = np.unique(np.searchsorted(below, wanted).clip(max=len(distinct) - 1))
        places, scores = distinct[chosen], ndtri(below - counts / self.rows / 2)[chosen]

        scored = np.asarray(np.interp(values, places, scores))

        def score(rows: Rows) -> Floats:
            return scored[None, rows]

        def bends(rows: Rows) -> Floats:
            return np.asarray(np.maximum(score(rows) - scores[:-1, None], 0))

        self._blocks.append(_Block(BEND, (name,), len(scores) - 1, bends))
        if np.corrcoef(places, scores)[0, 1] < 0.95:
            self._factors.append(_Block(PLAIN, (name,), 1, score))
        if counts.max() > 0.1 * self.rows:  # Such as the zeros among earnings.
            mode = distinct[counts.argmax()]
            self._blocks.append(_Block(BEND, (name,), 1, lambda r: (values[None, r] == mode) * 1.0))

    def _add_levels(self, kind: int, name: str, codes: Rows) -> None:
        shares = np.bincount(codes) / self.rows
        if len(shares) > MAX_INDICATORS:
            self._levels.append((kind, name, codes, len(shares)))
            return

        def indicator(code: int) -> _Block:
            return _Block(kind, (name,), 1, lambda r: (codes[None, r] == code) - shares[code])

        indicators = [indicator(code) for code in range(len(shares))]
        self._blocks += indicators
        self._factors += indicators if len(shares) > 2 else indicators[:1]

    def add_products(
        self, residuals: Floats, screen: Screen, *, without: str | None = None
    ) -> None:
        """Keep the products of two variables that clearly predict a column of `residuals`."""
        factors = [each for each in self._factors if without not in each.owners]
        if len({each.owners for each in factors}) < 2:
            return
        lines = np.vstack([each.at(screen.rows) for each in factors])
        strength = np.abs(screen.products(lines, lines, residuals[screen.rows])).max(axis=0)
        # Among many pairs, some look clear by chance.
        pairs = np.argwhere(np.triu(strength) > max(_CLEAR, np.sqrt(2 * np.log(strength.size / 2))))
        clear = [
            (one, other) for one, other in pairs if factors[one].owners != factors[other].owners
        ]
        clear.sort(key=lambda pair: -strength[pair])
        for one, other in clear[: min(MAX_PRODUCTS, self.rows // 50)]:
            self._blocks.append(_product(factors[one], factors[other]))

    def add_joint(self, owners: tuple[str, ...], width: int, at: Callable[[Rows], Floats]) -> None:
        self._blocks.append(_Block(JOINT, owners, width, at))
        self.__dict__.pop("_whole", None)

    def add_modifier(self, name: str, values: Floats) -> None:
        """Let the other variables' slopes change with `values`, which stand for `name`."""
        modifier = _Block(PLAIN, (name,), 1, lambda rows: values[None, rows])
        others = [each for each in self._factors if name not in each.owners]
        self._blocks += [_product(modifier, each) for each in others]

    @property
    def dense(self) -> int:
        """How many terms come before the indicators of columns with many levels."""
        return sum(block.width for block in self._blocks)

    @property
    def kinds(self) -> Rows:
        parts = [(block.kind, block.width) for block in self._blocks]
        parts += [(kind, width) for kind, _, _, width in self._levels]
        return np.repeat(*np.array(parts).T)

    def involve(self, name: str) -> NDArray[np.bool_]:
        """For each term, whether it depends on this variable."""
        parts = [(name in block.owners, block.width) for block in self._blocks]
        parts += [(name == owner, width) for _, owner, _, width in self._levels]
        return np.repeat(*np.array(parts).T).astype(bool)

    def at(self, rows: Rows) -> Matrix:
        return self._whole.at(rows) if self.rows <= _CHUNK else self._build(rows)

    @cached_property
    def _whole(self) -> Matrix:
        return self._build(np.arange(self.rows))

    def _build(self, rows: Rows) -> Matrix:
        levels = [one_hot(codes[rows], width) for _, _, codes, width in self._levels]
        return Matrix(np.vstack([block.at(rows) for block in self._blocks]).T, levels)

    def chunks(self, rows: Rows | None = None) -> Iterator[tuple[Rows, Matrix]]:
        chosen = np.arange(self.rows) if rows is None else rows
        for start in range(0, len(chosen), _CHUNK):
            yield chosen[start : start + _CHUNK], self.at(chosen[start : start + _CHUNK])

    def times(self, coefficients: Floats) -> Floats:
        return np.concatenate([matrix.times(coefficients) for _, matrix in self.chunks()])

    def against(self, values: Floats) -> Floats:
        return np.asarray(sum(matrix.against(values[rows]) for rows, matrix in self.chunks()))

    def moments(self, rows: Rows, weights: Floats, values: Floats) -> tuple[Floats, Floats]:
        """X'WX and X'W`values`, over these rows."""
        width = len(self.kinds)
        products, right = np.zeros((width, width)), np.zeros((width, values.shape[1]))
        for part, matrix in self.chunks(rows):
            products += matrix.cross_products(weights[part])
            right += matrix.against(values[part] * weights[part, None])
        return products, right


def _curvature(column: pd.Series, residuals: Floats) -> float:
    distance = np.abs(standardised(column.to_numpy(float))[0])
    sizes = np.linalg.norm(residuals, axis=0).clip(1e-12)
    return float(np.abs(standardised(distance)[0] @ residuals / sizes).max())


def _product(one: _Block, other: _Block) -> _Block:
    return _Block(PLAIN, one.owners + other.owners, 1, lambda rows: one.at(rows) * other.at(rows))

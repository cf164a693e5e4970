"""A test of whether two groups of columns are related once a third is known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr

from causal_core.inference.estimation.covariates import Covariates, standardised
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.design import SPARE_ROWS
from causal_core.inference.estimation.simulation import Floats

Columns = Sequence[pd.Series]

_ROWS_PER_CURVE = 100
_MAX_LEVELS = 100


@dataclass(frozen=True)
class Association:
    """The strongest pair of columns, its partial correlation, and the p-value of the whole."""

    pair: tuple[str, str]
    strength: float
    p_value: float


def indicators(columns: Columns) -> tuple[Floats, list[str]]:
    """The numbers and each category's commoner levels, standardised, with the column of each."""
    found: list[tuple[str, Floats]] = []
    for column in columns:
        if column_type(column) == "number":
            found.append((str(column.name), column.to_numpy(float)))
            continue
        codes = pd.factorize(column)[0]
        sizes = np.bincount(codes)
        common = np.argsort(-sizes, kind="stable")[: 1 if len(sizes) == 2 else _MAX_LEVELS]
        found += [(str(column.name), (codes == code) * 1.0) for code in common if sizes[code] >= 5]
    matrix = np.array([standardised(values)[0] for _, values in found])
    return matrix.reshape(len(found), len(columns[0])).T, [name for name, _ in found]


def association(first: Columns, second: Columns, given: Columns) -> Association | None:
    """None if the rows are too few, or if `given` leaves nothing of one side to test.

    Each pair of columns gets the weaker of two statistics for its residuals: the classical one errs
    when their spread varies, the robust one (Shah and Peters, 2020) when a level is rare. The best
    pair is then corrected for the number of pairs.
    """
    rows = len(first[0])
    if rows <= SPARE_ROWS:
        return None
    covariates = Covariates(given, rows, curved=rows >= _ROWS_PER_CURVE * len(given))
    freedom = rows - covariates.rank - 1
    if freedom < SPARE_ROWS:
        return None
    (one, names), (other, partners) = (_left_over(side, covariates) for side in (first, second))
    if not names or not partners:
        return None
    correlation = (one.T @ other / rows).clip(-1, 1)
    classical = (1 - correlation**2).clip(1e-12)
    robust = (one**2).T @ other**2 / rows - correlation**2
    statistic = np.abs(correlation) * np.sqrt(freedom / np.maximum(classical, robust))
    best = np.unravel_index(statistic.argmax(), statistic.shape)
    p_value = min(1.0, float(2 * stdtr(freedom, -statistic[best]) * statistic.size))
    return Association((names[best[0]], partners[best[1]]), float(correlation[best]), p_value)


def _left_over(columns: Columns, covariates: Covariates) -> tuple[Floats, list[str]]:
    matrix, names = indicators(columns)
    residuals = covariates.residuals(matrix)
    spread = residuals.std(axis=0)
    varying = np.flatnonzero(spread > 1e-6)
    return residuals[:, varying] / spread[varying], [names[index] for index in varying]

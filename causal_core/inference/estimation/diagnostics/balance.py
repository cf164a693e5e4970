"""How unlike the compared rows are in each adjusted variable, before and after adjusting."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from causal_core.inference.estimation.covariates import standardised
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.simulation import Floats


@dataclass(frozen=True)
class Balance:
    """The size of a standardised difference in means, or for a dose of a correlation.

    A category counts by its worst level.
    """

    variable: str
    before: float
    after: float


def group_balance(design: Design, balancing: Floats) -> Iterator[Balance]:
    """`balancing` has the weights of the treated and of the others."""
    plain = np.array([design.treated, 1 - design.treated]) * design.weights
    plain, after = (each / each.sum(axis=1, keepdims=True) for each in (plain, balancing))
    for column in design.columns:
        mean = _averager(column)
        spread = np.sqrt(np.mean([mean(w, 2) - mean(w, 1) ** 2 for w in plain], axis=0).clip(0))
        yield _worst(column, mean(plain[0] - plain[1], 1), mean(after[0] - after[1], 1), spread)


def dose_balance(design: Design, expected: Floats) -> Iterator[Balance]:
    """After adjusting, what counts is the part of the dose that was not `expected`."""
    shares = design.weights / design.rows
    centred = [each - shares @ each for each in (design.treated, design.treated - expected)]
    before, after = (shares * each / np.sqrt(shares @ each**2) for each in centred)
    for column in design.columns:
        mean = _averager(column)
        spread = np.sqrt((mean(shares, 2) - mean(shares, 1) ** 2).clip(0))
        yield _worst(column, mean(before, 1), mean(after, 1), spread)


def _averager(column: pd.Series) -> Callable[[Floats, int], Floats]:
    """Gives the weighted sum of a power of the column, or of each of its indicators."""
    if column_type(column) == "category":
        codes = pd.factorize(column)[0]
        return lambda weights, _: np.bincount(codes, weights).astype(float)
    values = standardised(column.to_numpy(float))[0]
    return lambda weights, power: np.array([weights @ values**power])


def _worst(column: pd.Series, before: Floats, after: Floats, spread: Floats) -> Balance:
    spread = np.where(spread > 1e-6, spread, 1)
    return Balance(
        str(column.name), *(float(np.abs(gap / spread).max()) for gap in (before, after))
    )

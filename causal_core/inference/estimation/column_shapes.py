"""The shapes in which a column enters a test of independence."""

from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from causal_core.inference.estimation.covariates import standardised
from causal_core.inference.estimation.dataset import column_type
from causal_core.inference.estimation.simulation import Floats

MAX_LEVELS = 100
MIN_ROWS_A_LEVEL = 5
_ROWS_A_CODE = 8


class Shapes:
    """One column without gaps. Each shape is worked out once, since many tests share a column."""

    def __init__(self, column: pd.Series) -> None:
        self.name, self.is_number = str(column.name), column_type(column) == "number"
        self.codes, self._values = pd.factorize(column, sort=self.is_number)
        self._sizes = np.bincount(self.codes)
        self.levels = len(self._sizes)

    @property
    def is_coded(self) -> bool:
        """A category, or a number with so few values that each can have an effect of its own."""
        return not self.is_number or self.levels <= min(MAX_LEVELS, len(self.codes) / _ROWS_A_CODE)

    @cached_property
    def values(self) -> Floats:
        return standardised(np.asarray(self._values, dtype=float)[self.codes])[0]

    @cached_property
    def scores(self) -> Floats:
        """The ranks on a normal scale, so that a few extreme rows cannot decide a test."""
        middles = (np.cumsum(self._sizes) - self._sizes / 2) / len(self.codes)
        return standardised(ndtri(middles)[self.codes])[0]

    def indicators(self, most: int = MAX_LEVELS) -> list[Floats]:
        """For the commoner levels, standardised. Two levels need only one."""
        common = np.argsort(-self._sizes, kind="stable")[: 1 if self.levels == 2 else most]
        kept = (code for code in common if self._sizes[code] >= MIN_ROWS_A_LEVEL)
        return [standardised((self.codes == code) * 1.0)[0] for code in kept]

    def curve(self, terms: int) -> list[Floats]:
        """For a number: itself, and a spline of its scores, in `terms` columns in all."""
        return [self.values, *spline(self.scores, terms - 1)]


def spline(scores: Floats, terms: int) -> list[Floats]:
    """A natural cubic spline of values that have mean 0 and spread 1, the straight line first."""
    if terms < 2:
        return [scores][:terms]
    reach = 1.2 + terms / 8 if terms < 12 else 2.7
    knots = np.linspace(-reach, reach, terms + 1)
    beyond = np.maximum(scores - knots[:, None], 0)
    cubes = beyond * beyond * beyond
    slopes = (cubes[:-1] - cubes[-1]) / (knots[-1] - knots[:-1, None])
    return [scores, *(slopes[:-1] - slopes[-1])]

"""What a careful reader would ask about a column before trusting it. Nothing here changes one."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from causal_core.formats.data import label
from causal_core.formats.table import parse_number
from causal_core.inference.estimation.contrast import levels_of
from causal_core.inference.estimation.dataset import ColumnType, column_type
from causal_core.inference.estimation.fitting import MAX_INDICATORS
from causal_core.inference.estimation.simulation import Floats

MAX_CODED_LEVELS = 30
"""A category with more levels is a list of names or numbers, in which 99 is one like any other."""
_WILD = 8
_CODES = np.array(
    sorted(
        {
            sign * float(text)
            for digits in range(1, 10)
            for text in (
                *(digit * digits for digit in "789"),
                *("9" * digits + end for end in ("5", "6", "7", "8", ".9", ".99")),
            )
            for sign in (1, -1)
        }
        | {-1.0, -2.0, -3.0, -4.0, -5.0}
    )
)
_NO_ANSWER = re.compile(
    r"(?i)refus(ed|al)|(do ?n.?t|not) know(n)?|dk|unknown|missing|no (answer|response|data)"
    r"|not (applicable|asked|stated|ascertained|answered|reported)|prefer not to (say|answer)|\?|\."
)


@dataclass(frozen=True)
class ColumnReview:
    name: str
    type: ColumnType
    values: tuple[str, ...]
    """A category's levels; a number's lowest and highest value."""
    missing: int
    codes: tuple[tuple[str, int], ...]
    """Values that probably stand for a missing one, with their numbers of rows."""
    few_values: int
    """How many whole numbers it holds, if so few that they may be labels. Otherwise 0."""


def review_column(column: pd.Series) -> ColumnReview:
    name, missing = str(column.name), int(column.isna().sum())
    if column_type(column) == "category":
        levels, counts = levels_of(column), column.value_counts()
        codes = tuple((level, int(counts[level])) for level in _coded_levels(levels, counts))
        return ColumnReview(name, "category", tuple(levels), missing, codes, 0)
    values, sizes = np.unique(column.dropna().to_numpy(float), return_counts=True)
    coded = _coded(values, sizes)
    real = values[~coded]
    few = 2 < len(real) <= MAX_INDICATORS and (real == real.round()).all()
    return ColumnReview(
        name,
        "number",
        tuple(f"{end:,.6g}" for end in (*values[:1], *values[-1:])),
        missing,
        tuple((label(v), int(n)) for v, n in zip(values[coded], sizes[coded], strict=True)),
        len(real) if few else 0,
    )


def _coded_levels(levels: list[str], counts: pd.Series) -> list[str]:
    found = [level for level in levels if _NO_ANSWER.fullmatch(level)]
    numbers = {n: level for level in levels[:1000] if (n := parse_number(level)) is not None}
    if len(levels) <= MAX_CODED_LEVELS:
        values = np.array(sorted(numbers))
        sizes = np.array([counts[numbers[value]] for value in values])
        found += [numbers[value] for value in values[_coded(values, sizes)]]
    return found


def _coded(values: Floats, sizes: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Which of these sorted values have the look of a code, and stand apart or stand out."""
    # Single precision turns 99.9 into 99.90000153.
    looks = np.isin(values.astype(np.float32), _CODES.astype(np.float32)) & (np.abs(values) < 1e11)
    coded, others = np.zeros(len(values), bool), np.flatnonzero(~looks)
    if len(values) < 3 or not len(others):
        return coded
    for side, edge in ((1, others[-1]), (-1, others[0])):
        beyond = np.arange(edge + 1, len(values)) if side == 1 else np.arange(edge)[::-1]
        for place in beyond:
            inner = values[others[0] : place] if side == 1 else values[place + 1 : others[-1] + 1]
            if _apart(values[place], int(sizes[place]), inner, int(sizes[place - side])):
                coded[beyond[side * beyond >= side * place]] = True
                break
    for place in np.flatnonzero(looks & ~coded & (np.abs(values) >= 9)):
        # People round, so the whole numbers nearby count as neighbours too.
        near = np.isin(values[others] - values[place], [-2, -1, 1, 2])
        middle = np.searchsorted(others, place)
        near[max(middle - 4, 0) : middle + 4] = True
        around = sizes[others[near]]
        coded[place] = len(values) > MAX_INDICATORS and sizes[place] >= 4 + 4 * around.max(
            initial=0
        )
    coded[(~coded).argmax()] |= _zero_apart(values[~coded], sizes[~coded])
    return coded


def _zero_apart(values: Floats, sizes: NDArray[np.intp]) -> bool:
    """A few zeros far below a measurement that is never near 0, such as blood pressure."""
    if len(values) < 2 * MAX_INDICATORS or values[0] != 0:
        return False
    return bool(sizes[0] < 0.15 * sizes.sum() and values[1] > (values[-1] - values[1]) / 5)


def wild_values(column: pd.Series) -> Floats:
    """Values so far from all but a few that they look like slips of typing or of the unit."""
    if column_type(column) != "number":
        return np.empty(0)
    values = column.to_numpy(float)
    low, high = np.quantile(values, [0.01, 0.99], method="nearest")
    distance = np.maximum(values - high, low - values)
    # A long tail, as of costs, thins out step by step. A slip leaves a gap.
    tail = np.sort(distance[distance > 0]) + (high - low)
    gaps = tail[tail > _WILD * np.append(high - low, tail[:-1])]
    if high == low or not len(gaps):
        return np.empty(0)
    wild: Floats = values[distance + (high - low) >= gaps[0]]
    return wild


def _apart(value: float, rows: int, inner: Floats, neighbour_rows: int) -> bool:
    """Whether a value beyond all the `inner` ones is too far out, or too common, for a tail."""
    if len(inner) < 2:
        return abs(value) > 90 * max(abs(inner[0]), 1) - 1
    gap, span = min(abs(value - inner[0]), abs(value - inner[-1])), inner[-1] - inner[0]
    step = float(np.median(np.diff(inner)))
    if value < 0 <= inner[0]:
        return bool(gap > 1 or len(inner) > 6)
    if -7 < value < 0 or gap < 1.5 * step:
        return False
    common = rows >= 3 and (len(inner) < MAX_INDICATORS or rows > neighbour_rows)
    return bool(common or gap > span / 2)

"""Columns that show that the rows are not independent, such as villages or patients."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import fdtrc

from causal_core.formats.text import name_key
from causal_core.inference.estimation.dataset import column_type

MAX_ROWS = 20_000
MIN_GROUPS = 6
MAX_INFLATION = 1.5
"""A variance that is understated by this factor leaves a 95% interval 89% of its cases."""
_UNITS = re.compile(
    r"(cluster|psu|site|cent(er|re)|clinic|hosp(ital)?|ward|practice|facility|provider|doctor"
    r"|physician|surgeon|school|class(room)?|teacher|village|community|district|county|city|state"
    r"|household|hh|family|firm|company|store|farm|herd|litter|patient|subject|person|participant)"
    r"(id|no|nr|num|number|code|name)?|id"
)

_Codes = NDArray[np.intp]


@dataclass(frozen=True)
class Clustering:
    column: str
    whole: bool
    """Whether each group had one treatment, and not just similar ones."""


def likely_cluster(
    table: pd.DataFrame, treatment: pd.Series, outcome: pd.Series, in_use: Collection[str] = ()
) -> Clustering | None:
    """A column whose groups were treated as wholes, or are alike in treatment and outcome.

    Any cause of both makes its groups alike, so the second kind must be named like a unit, and not
    be `in_use`. Of several columns, the one with the fewest groups holds the others.
    """
    treatment, outcome = treatment.head(MAX_ROWS), outcome.head(MAX_ROWS)
    doses, known = pd.factorize(treatment)[0], set(map(name_key, in_use))
    found: dict[Clustering, int] = {}
    for name, column in table.head(MAX_ROWS).items():
        if column_type(column) == "number" and (column % 1 > 0).any():
            continue
        codes, key = pd.factorize(column)[0], name_key(str(name))
        unit = bool(_UNITS.fullmatch(key)) and key not in known
        if _treated_whole(codes, doses, 1 if unit else 3):
            found[Clustering(str(name), True)] = codes.max()
        elif unit and _alike(codes, treatment, outcome):
            found[Clustering(str(name), False)] = codes.max()
    return min(found, key=found.__getitem__, default=None)


def _treated_whole(codes: _Codes, doses: _Codes, least: int) -> bool:
    """It takes `least` groups for each dose, or the column may be just another form of it."""
    known = (codes >= 0) & (doses >= 0)
    groups, values = codes[known], doses[known]
    dose_of = np.zeros(len(codes), np.intp)
    dose_of[groups] = values
    if not known.any() or (dose_of[groups] != values).any():
        return False
    each = np.unique(dose_of[np.unique(groups)], return_counts=True)[1]
    return bool(
        len(each) > 1 and each.min() >= least and MIN_GROUPS <= each.sum() <= known.sum() / 2
    )


def _alike(codes: _Codes, treatment: pd.Series, outcome: pd.Series) -> bool:
    """Whether whole groups push the plain comparison one way, by more than chance and enough."""
    pair = pd.DataFrame({"t": treatment, "y": outcome})[codes >= 0].assign(group=codes[codes >= 0])
    pair = pair.dropna()
    groups = pd.factorize(pair.group)[0]
    if not MIN_GROUPS <= groups.max(initial=0) + 1 <= len(pair) / 2:
        return False
    cause, effect = (_centred(pair[name]) for name in "ty")
    influence = cause * (effect - cause * (cause @ effect) / (cause @ cause or 1))
    inflation = (np.bincount(groups, influence) ** 2).sum() / (influence @ influence or 1)
    return bool(inflation > MAX_INFLATION and fdtrc(groups.max(), len(pair), inflation) < 0.005)


def _centred(column: pd.Series) -> NDArray[np.float64]:
    """Ranks, so that no few rows decide. A category counts by its commonest level."""
    if column_type(column) == "category":
        column = column == column.mode().iloc[0]
    ranks = column.rank().to_numpy(float)
    return np.asarray(ranks - ranks.mean())

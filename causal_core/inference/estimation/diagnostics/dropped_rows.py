"""Whether the rows that lack a value differ from those that an estimate uses."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from causal_core.inference.estimation.dataset import column_type

MAX_LEVELS = 30
_CLEAR = 3.5
_MIN_SHIFT = 0.05
"""How far dropping the rows must move a variable's mean, in its standard deviations."""


def unlike_in(data: pd.DataFrame, names: Sequence[str]) -> str | None:
    """The variable whose mean the dropped rows change most, if that is clear and not slight."""
    dropped = data[list(names)].isna().any(axis=1)
    shifts: dict[str, float] = {}
    for name in names:
        column = data[name].dropna()
        gone = dropped.to_numpy()[data[name].notna()]
        if not gone.any() or gone.all():
            continue
        if column_type(column) == "number":
            shapes = [column]
        else:
            shapes = [column == level for level in column.value_counts().index[:MAX_LEVELS]]
        for values in (each.to_numpy(float) for each in shapes):
            gap = abs(values[gone].mean() - values[~gone].mean()) / (values.std() or np.inf)
            if gap * np.sqrt(gone.sum() * (1 - gone.mean())) > _CLEAR:
                shifts[name] = max(shifts.get(name, 0.0), gap * gone.mean())
    return max((n for n in shifts if shifts[n] > _MIN_SHIFT), key=shifts.__getitem__, default=None)

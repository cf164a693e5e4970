"""How far each summary's effect intervals overlap the original graph's, on data.

This module imports pandas and SciPy.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from causal_core.errors import InputError
from causal_core.experiments.causal_pairs import CausalPairs, causal_pairs
from causal_core.experiments.comparison.measures import most_pairs
from causal_core.graph import Edge, Graph
from causal_core.inference.estimation import (
    SPARE_ROWS,
    Interval,
    NoEstimateError,
    column_type,
    interval_overlap,
    is_binary,
    regression_interval,
    unobserved_in,
)
from causal_core.inference.identification import Names, minimal_adjustment_set
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Summary

_WELL_POSED = 1e-6


@dataclass(frozen=True)
class Overlaps:
    means: Mapping[str, float]
    """From 0 to 1 for each summary. Empty if the data gave no estimate on the graph."""
    used: int
    """How many of the pairs the means are over."""
    pairs: CausalPairs

    def note(self, data: str) -> str:
        """`data` says in a few words what the overlaps were measured on."""
        if not self.used:
            return (
                f"No causal pair has an estimate on {data}, so there is no overlap to measure. A "
                "pair needs an adjustment set, enough rows, and number or yes/no columns."
            )
        scope = self.pairs.scope(self.used, "that have an estimate on the graph")
        return f"Overlap, on {data}, is the mean over {scope}."


def effect_overlaps(
    graph: Graph,
    summaries: Mapping[str, Summary],
    data: pd.DataFrame,
    *,
    seed: int = 0,
    progress: Progress = silent,
) -> Overlaps:
    """By linear regression on minimal sets. A summary that gives no estimate overlaps by 0.

    `data` has its columns named like the variables, as `align_data` leaves it.
    """
    unobserved = unobserved_in(graph, data)
    pairs = causal_pairs(
        graph,
        most=most_pairs(graph),
        seed=seed,
        unobserved=unobserved,
        progress=portion(progress, 0.0, 0.1),
    )
    fits = Fits(data)
    scores: dict[str, list[float]] = {name: [] for name in summaries}
    used = 0
    for done, (pair, own) in enumerate(pairs.sets.items()):
        share, text = (
            0.1 + 0.9 * done / len(pairs.sets),
            f"Effect {done + 1:,} of {len(pairs.sets):,}",
        )
        progress(share, text)
        if (reference := fits.interval(pair, own)) is None:
            continue
        used += 1
        known: dict[Names | None, Interval | None] = {own: reference, None: None}
        for name, summary in summaries.items():
            progress(share, text)
            names = minimal_adjustment_set(summary, *pair, unobserved=unobserved)
            if names is not None and names not in known:
                known[names] = fits.interval(pair, names)
            interval = known[names]
            scores[name].append(interval_overlap(reference, interval) if interval else 0.0)
    means = {name: fmean(values) for name, values in scores.items() if values}
    return Overlaps(means, used, pairs)


class Fits:
    """Gives what `regression_interval` gives, for thousands of fits to one table.

    Where all columns are complete numbers and the fit is well posed, one correlation matrix
    serves, and the rows need not be read again.
    """

    def __init__(self, data: pd.DataFrame) -> None:
        self._data = data
        plain = [
            str(name)
            for name, column in data.items()
            if column_type(column) == "number" and np.isfinite(column).all() and column.std() > 0
        ]
        self._index = {name: position for position, name in enumerate(plain)}
        # A yes/no treatment is also checked for overlap between its groups, which needs the rows.
        self._continuous = {name for name in plain if not is_binary(data[name])}
        values = data[plain].to_numpy(dtype=float, copy=True)
        if plain:
            values -= values.mean(axis=0)
        self._spread = np.sqrt(np.einsum("ij,ij->j", values, values))
        values /= self._spread
        self._correlation = values.T @ values

    def interval(self, pair: Edge, adjusted: Names) -> Interval | None:
        """None where no estimate is justified."""
        if quick := self._from_correlations(pair, adjusted):
            return quick
        try:
            return regression_interval(self._data, *pair, adjusted)
        except (NoEstimateError, InputError):
            return None

    def _from_correlations(self, pair: Edge, adjusted: Names) -> Interval | None:
        names, freedom = (*adjusted, *pair), len(self._data) - len(adjusted) - 2
        if pair[0] not in self._continuous or freedom < SPARE_ROWS:
            return None
        if not all(name in self._index for name in names):
            return None
        columns = [self._index[name] for name in names]
        try:
            factor = np.linalg.cholesky(self._correlation[np.ix_(columns, columns)])
        except np.linalg.LinAlgError:
            return None
        if factor.diagonal().min() ** 2 < _WELL_POSED:
            return None
        # The factor's last corner holds what the adjusted variables leave of the last two.
        cause, shared, noise = factor[-2, -2], factor[-1, -2], factor[-1, -1]
        slope = float(shared / cause)
        margin = float(stdtrit(freedom, 0.975) * noise / cause / np.sqrt(freedom))
        unit = float(self._spread[columns[-1]] / self._spread[columns[-2]])
        return Interval(slope, slope - margin, slope + margin).scaled(unit)

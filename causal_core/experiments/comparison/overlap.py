"""How far each summary's effect intervals overlap the original graph's, on data.

This module imports pandas.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

import pandas as pd

from causal_core.errors import InputError
from causal_core.experiments.causal_pairs import CausalPairs, causal_pairs
from causal_core.graph import Edge, Graph
from causal_core.inference.estimation import (
    Interval,
    NoEstimateError,
    interval_overlap,
    regression_interval,
    unobserved_in,
)
from causal_core.inference.identification import Names, minimal_adjustment_set
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Summary

MAX_OVERLAP_PAIRS = 300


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
    most: int = MAX_OVERLAP_PAIRS,
    seed: int = 0,
    progress: Progress = silent,
) -> Overlaps:
    """By linear regression on minimal sets. A summary that gives no estimate overlaps by 0.

    `data` has its columns named like the variables, as `align_data` leaves it.
    """
    unobserved = unobserved_in(graph, data)
    pairs = causal_pairs(
        graph,
        most=most,
        seed=seed,
        unobserved=unobserved,
        progress=portion(progress, 0.0, 0.1),
    )
    scores: dict[str, list[float]] = {name: [] for name in summaries}
    used = 0
    for done, (pair, own) in enumerate(pairs.sets.items()):
        share, text = (
            0.1 + 0.9 * done / len(pairs.sets),
            f"Effect {done + 1:,} of {len(pairs.sets):,}",
        )
        progress(share, text)
        if (reference := _interval(data, pair, own)) is None:
            continue
        used += 1
        known: dict[Names | None, Interval | None] = {own: reference, None: None}
        for name, summary in summaries.items():
            progress(share, text)
            names = minimal_adjustment_set(summary, *pair, unobserved=unobserved)
            if names is not None and names not in known:
                known[names] = _interval(data, pair, names)
            interval = known[names]
            scores[name].append(interval_overlap(reference, interval) if interval else 0.0)
    means = {name: fmean(values) for name, values in scores.items() if values}
    return Overlaps(means, used, pairs)


def _interval(data: pd.DataFrame, pair: Edge, adjusted: Names) -> Interval | None:
    """None where no estimate is justified."""
    try:
        return regression_interval(data, *pair, adjusted)
    except (NoEstimateError, InputError):
        return None

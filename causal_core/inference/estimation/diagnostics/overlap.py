"""Whether each row has others like it that were treated differently."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.fitting import Propensity
from causal_core.inference.estimation.simulation import Floats

_BINS = 25


@dataclass(frozen=True)
class Overlap:
    """Two histograms, each summing to 1.

    For two groups they show the chance of treatment among the treated and among the others. For a
    dose they show the doses of the half that is expected to get more, and of the other half.
    """

    edges: tuple[float, ...]
    upper: tuple[float, ...]
    lower: tuple[float, ...]
    alone: int = 0
    """Rows with almost no counterpart in the other group."""
    alone_share: float = 0.0
    """Their share of those among whom the effect is asked for."""
    unexplained: float | None = None
    """The share of a dose's variance that the adjusted variables leave."""


def group_overlap(design: Design, propensity: Propensity) -> Overlap:
    alone = ~propensity.comparable(design.treated, design.analysis.among)
    histograms = _histograms(design, propensity.scores, design.treated == 1, 0, 1)
    return Overlap(*histograms, int(alone.sum()), float(design.target @ alone))


def dose_overlap(design: Design, expected: Floats) -> Overlap:
    doses, middle = design.treatment.values, np.median(expected)
    upper = expected > middle if (expected > middle).any() else expected >= middle
    low, high = np.quantile(doses, [0.005, 0.995])
    histograms = _histograms(design, doses.clip(low, high), upper, low, high)
    return Overlap(*histograms, unexplained=min(1.0, float(np.var(design.treated - expected))))


def _histograms(
    design: Design, values: Floats, upper: NDArray[np.bool_], low: float, high: float
) -> tuple[tuple[float, ...], tuple[float, ...], tuple[float, ...]]:
    edges = np.histogram_bin_edges(values, _BINS, (low, high))
    counts = [
        np.histogram(values, edges, weights=design.weights * half)[0] for half in (upper, ~upper)
    ]
    first, second = (tuple((each / (each.sum() or 1)).tolist()) for each in counts)
    return tuple(edges.tolist()), first, second

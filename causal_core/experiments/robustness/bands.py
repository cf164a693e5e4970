"""Means over independent trials, with 95% intervals."""

import math
from collections.abc import Sequence
from statistics import NormalDist, fmean, variance

from causal_core.inference.estimation import Interval


def mean_band(
    values: Sequence[float], *, least: float = -math.inf, most: float = math.inf
) -> Interval:
    """Student's interval, cut to what the mean can be. It needs two values."""
    from scipy.special import stdtrit

    mean = fmean(values)
    margin = float(stdtrit(len(values) - 1, 0.975)) * math.sqrt(variance(values) / len(values))
    return Interval(mean, max(least, mean - margin), min(most, mean + margin))


def share_band(shares: Sequence[float]) -> Interval:
    """Wilson's interval, for as many yes/no trials as would give this spread.

    Unlike Student's, it does not shrink to a point when every trial happens to succeed.
    """
    mean, trials = fmean(shares), float(len(shares))
    if spread := variance(shares):
        trials = max(trials, trials * mean * (1 - mean) / spread)
    pull = NormalDist().inv_cdf(0.975) ** 2 / trials
    middle = (mean + pull / 2) / (1 + pull)
    margin = math.sqrt(pull * mean * (1 - mean) + pull**2 / 4) / (1 + pull)
    return Interval(
        mean, max(0.0, min(mean, middle - margin)), min(1.0, max(mean, middle + margin))
    )

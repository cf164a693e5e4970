"""Linear regression without DoWhy's overhead, for the many fits of bounds and experiments."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.design import Design, make_design
from causal_core.inference.estimation.interval import Interval


def regression_interval(
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str],
    *,
    contrast: Contrast | None = None,
) -> Interval:
    """The treatment's coefficient with its 95% interval, or NoEstimateError."""
    return regress(make_design(data, treatment, outcome, adjusted, contrast or Contrast()))


def regress(design: Design) -> Interval:
    cause, effect = design.residuals.T
    slope = cause @ effect / (cause @ cause)
    noise = effect - slope * cause
    return around(design, slope, np.sqrt(noise @ noise / design.freedom / (cause @ cause)))


def around(design: Design, estimate: float, error: float) -> Interval:
    """The interval from a standard error, in the user's units."""
    margin = float(stdtrit(design.freedom, 0.975) * error)
    middle = float(estimate)
    return Interval(middle, middle - margin, middle + margin).scaled(design.unit)

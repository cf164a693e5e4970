"""The three estimators that adjust for a set, behind one call."""

from collections.abc import Iterable

import pandas as pd

from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.design import Design, make_design
from causal_core.inference.estimation.estimators.dose import fit_dose
from causal_core.inference.estimation.estimators.doubly_robust import augment
from causal_core.inference.estimation.estimators.fit import Fit, interval_of
from causal_core.inference.estimation.estimators.regression import regress
from causal_core.inference.estimation.estimators.weighting import weigh
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.methods import Method
from causal_core.progress import Progress, silent


def adjust(design: Design, method: Method, progress: Progress = silent) -> Fit:
    if method == "weighting":
        return weigh(design)
    if method == "regression":
        return fit_dose(design, flexible=False) if design.treatment.doses else regress(design)
    if design.treatment.binary:
        return augment(design, progress)
    progress(0.0, "Modelling the dose and the outcome")
    return fit_dose(design, flexible=True)


def fit_interval(
    data: pd.DataFrame, treatment: str, outcome: str, adjusted: Iterable[str], analysis: Analysis
) -> Interval:
    """The estimate alone, for work that takes many. `data` is aligned, and the set is trusted."""
    design = make_design(data, treatment, outcome, adjusted, analysis)
    return interval_of(design, adjust(design, analysis.method).effect).scaled(design.unit)


def regression_interval(
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str],
    *,
    contrast: Contrast | None = None,
) -> Interval:
    """The treatment's coefficient with its 95% interval, or NoEstimateError."""
    analysis = Analysis(contrast=contrast or Contrast())
    return fit_interval(data, treatment, outcome, adjusted, analysis)

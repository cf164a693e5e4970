"""Balance, overlap and sensitivity together, for one comparison."""

from dataclasses import dataclass

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.diagnostics.balance import (
    Balance,
    dose_balance,
    group_balance,
)
from causal_core.inference.estimation.diagnostics.overlap import (
    Overlap,
    dose_overlap,
    group_overlap,
)
from causal_core.inference.estimation.diagnostics.sensitivity import Sensitivity, sensitivity
from causal_core.inference.estimation.estimators import Fit, balancing_weights


@dataclass(frozen=True)
class Diagnostics:
    cause: str
    """What is compared: the treatment, or else the instrument or the mediator."""
    balance: tuple[Balance, ...]
    overlap: Overlap
    sensitivity: Sensitivity


def diagnose(design: Design, fit: Fit) -> Diagnostics:
    """Weighting is judged by its own scores, and the other estimators by the curved ones."""
    if design.treatment.binary:
        if design.analysis.method == "weighting":
            propensity = design.propensity
            weights = propensity.balancing(design.treated, design.analysis.among) * design.weights
        else:
            propensity, weights = design.curved_propensity, balancing_weights(design)
        balance = group_balance(design, weights if fit.kept is None else weights * fit.kept)
        overlap = group_overlap(design, propensity)
    else:
        expected = fit.expected_dose
        if expected is None:
            expected = design.treated - design.residuals[:, 0]
        balance, overlap = dose_balance(design, expected), dose_overlap(design, expected)
    return Diagnostics(design.name, tuple(balance), overlap, sensitivity(design, fit))

"""Weighting by the inverse of the propensity score."""

import numpy as np

from causal_core.inference.estimation import refusal
from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators.fit import Fit, Quantity, mean_of
from causal_core.inference.estimation.estimators.regression import inflated


def weigh(design: Design) -> Fit:
    """The difference of the weighted means, over the rows that have counterparts."""
    if not design.treatment.binary:
        raise refusal.weighting_a_dose(design.name)
    treated, among, propensity = design.treated, design.analysis.among, design.propensity
    scores, kept = propensity.scores, propensity.comparable(treated, among)
    if (share := float(design.target @ kept)) < 0.5:
        raise refusal.mostly_separated(design.name, design.adjusted, 1 - share)
    weights = propensity.balancing(treated, among) * kept * design.weights
    # How the logarithm of each group's weights moves with the log odds.
    rates = (np.zeros(1), np.ones(1)) if among == "treated" else (scores - 1, scores)
    spread = design.weights * (scores * (1 - scores)).clip(1e-10)
    arms = []
    for shares, rate in zip(weights / weights.sum(axis=1, keepdims=True), rates, strict=True):
        mean = mean_of(shares, design.response)
        # Fitted scores absorb chance imbalance, which narrows the interval.
        shift = design.covariates.solve(design.covariates.against(mean.influence * rate), spread)
        absorbed = design.covariates.times(shift) * design.weights * (treated - scores)
        arms.append(Quantity(mean.value, shares, inflated(design, mean.influence + absorbed)))
    noise = design.residuals @ np.array([arms[1].value - arms[0].value, 1])
    return Fit(arms[0] - arms[1], noise, (arms[0], arms[1]), kept=None if kept.all() else kept)

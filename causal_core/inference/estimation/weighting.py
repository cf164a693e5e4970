"""Weighting by the inverse of the propensity score, with a sandwich interval.

DoWhy offers only a bootstrap here, which takes hundreds of fits.
"""

import numpy as np

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.regression import around
from causal_core.wording import listing


def weigh(design: Design) -> Interval:
    """The difference of the weighted means, over the rows that have counterparts."""
    if not design.treatment.binary:
        raise NoEstimateError(
            "method",
            f"Propensity weighting compares two groups, and {design.name} is a number. "
            "Choose a threshold for it, or use regression.",
        )
    scores, kept = design.propensity.scores, design.propensity.comparable
    if kept.mean() < 0.5:
        raise NoEstimateError(
            "no overlap",
            f"No overlap for {1 - kept.mean():.0%} of the rows: given {listing(design.adjusted)}, "
            f"their {design.name} is all but certain. Weighting needs both groups throughout.",
        )
    treated, response = design.treated, design.response
    weights = np.array([treated / scores, (1 - treated) / (1 - scores)]) * kept
    weights /= weights.sum(axis=1, keepdims=True)
    means = weights @ response
    pulls = weights * (response - means[:, None])
    # Fitted scores absorb chance imbalance, which narrows the interval.
    sensitivity = design.covariates.against(pulls[0] * (1 - scores) + pulls[1] * scores)
    shift = design.covariates.solve(sensitivity, (scores * (1 - scores)).clip(1e-10))
    influence = pulls[0] - pulls[1] - design.covariates.times(shift) * (treated - scores)
    error = np.sqrt(influence @ influence * design.rows / design.freedom)
    return around(design, means[0] - means[1], error)

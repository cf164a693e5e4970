"""Augmented inverse-probability weighting, with curved models of treatment and outcome.

The estimate is right if either model is. It is a weighted sum of the outcomes, so its interval
can allow for what the outcome model extrapolates where the groups overlap poorly.
"""

import numpy as np
from scipy import sparse

from causal_core.inference.estimation.covariates import Sparse
from causal_core.inference.estimation.design import Design, require_counterparts
from causal_core.inference.estimation.estimators.fit import Fit, Quantity, mean_of
from causal_core.inference.estimation.fitting import FOLDS, JOINT, Ridge
from causal_core.inference.estimation.simulation import Floats
from causal_core.progress import Progress, silent

MAX_EXTRAPOLATED = 0.3
"""If a larger share of the rows has no counterparts, the effect is that among the rest."""
MAX_DIFFERING = 300
"""With more terms, the arms share all but their intercepts."""


def augment(design: Design, progress: Progress = silent) -> Fit:
    progress(0.0, "Modelling the treatment")
    terms, target, response = design.terms, design.target, design.response
    balancing, kept = balancing_weights(design), None
    comparable = design.curved_propensity.comparable(design.treated, design.analysis.among)
    if target @ comparable < 1 - MAX_EXTRAPOLATED:
        require_counterparts(design, comparable)
        kept, target, balancing = comparable, target * comparable, balancing * comparable
        target, balancing = target / target.sum(), balancing / balancing.sum(axis=1, keepdims=True)
    progress(0.4, "Modelling the outcome")
    lifts = _lifts(design)
    ridge = _outcome_model(design, lifts)
    progress(0.8, "Combining the two models")
    imbalance = terms.against((target - balancing).T).T
    repairs = ridge.solve(np.column_stack([imbalance[arm] @ lifts[arm] for arm in (0, 1)]))
    # One pass gives, for each arm: the fit, the two repairs, and each fold's held-out fit.
    wanted = np.hstack([ridge.coefficients, repairs, *ridge.held_out])
    both = terms.times(np.hstack([lift @ wanted for lift in lifts])).reshape(design.rows, 2, -1)
    rows, own = np.arange(design.rows), (1 - design.treated).astype(np.intp)
    noise, errors = response - both[rows, own, 0], response - both[rows, own, 3 + design.folds]
    arms = []
    for arm in (0, 1):
        predicted = mean_of(target, both[:, arm, 0])
        pulls = balancing[arm] + design.weights * both[rows, own, 1 + arm]
        value = predicted.value + float(balancing[arm] @ noise)
        arms.append(Quantity(value, pulls, predicted.influence + pulls * errors))
    return Fit(arms[0] - arms[1], noise, (arms[0], arms[1]), kept=kept)


def balancing_weights(design: Design) -> Floats:
    """For the treated and for the others, each summing to 1.

    The bound on the scores, from Gruber et al. (2022), loosens as the rows grow.
    """
    least = min(0.1, 5 / np.sqrt(design.rows) / np.log(design.rows))
    weights = design.curved_propensity.balancing(design.treated, design.analysis.among, least=least)
    weights *= design.weights
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _lifts(design: Design) -> list[Sparse]:
    """For each arm, what turns shared coefficients and the arms' differences into its own."""
    width, share = len(design.terms.kinds), design.treated.mean()
    differing = int((design.terms.kinds[: design.terms.dense] != JOINT).sum())
    differing = differing if differing <= MAX_DIFFERING else 1
    same, dense = sparse.eye_array(width), sparse.eye_array(width, differing)
    return [sparse.csr_array(sparse.hstack([same, dense * (arm - share)])) for arm in (1, 0)]


def _outcome_model(design: Design, lifts: list[Sparse]) -> Ridge:
    """One model for both arms, so that a small arm leans on the other until its rows object."""
    terms, width = design.terms, lifts[0].shape[1]
    products, right = np.zeros((FOLDS, width, width)), np.zeros((FOLDS, width, 1))
    for fold in range(FOLDS):
        for arm, lift in zip((1, 0), lifts, strict=True):
            rows = np.flatnonzero((design.folds == fold) & (design.treated == arm))
            square, column = terms.moments(rows, design.weights, design.response[:, None])
            products[fold] += lift.T @ square @ lift
            right[fold] += lift.T @ column
    kinds = terms.kinds
    differences = kinds[: width - len(kinds)] + kinds.max() + 1
    differences[0] = kinds[0]  # The effect itself is never shrunk.
    return Ridge.for_effects(products, right, np.append(kinds, differences))

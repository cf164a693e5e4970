"""Pearl's front-door formula: the treatment's effect on the mediators, carried on to the outcome.

DoWhy multiplies two slopes here, which is right only for one mediator that acts in a straight
line, whatever the treatment. This fit needs none of that.
"""

import numpy as np
import pandas as pd

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators.fit import Fit, Quantity, arms_around
from causal_core.inference.estimation.estimators.regression import slope
from causal_core.inference.estimation.fitting import Smoother, Terms


def through_mediators(design: Design) -> Fit:
    """The design's adjusted variables are the mediators."""
    name, weights, plain = design.name, design.weights, design.unadjusted()
    terms = Terms([*design.columns, pd.Series(design.treated, name=name)], design.rows)
    terms.add_products(design.residuals[:, 1:], design.screen, without=name)
    # With the treatment centred, averaging over it leaves just the mediators' own terms.
    centred = plain.residuals[:, 0]
    first_modified = terms.dense
    terms.add_modifier(name, centred)
    model = Smoother(terms, design.folds, weights, design.response[:, None], tuning=1)
    own, coefficients = ~terms.involve(name), model.ridge.coefficients[:, 0]
    carried = plain.covariates.residuals(terms.times(coefficients * own))
    pair = np.column_stack([centred, carried])
    first = slope(plain, pair, pair)[0]
    pulls = weights * terms.times(model.ridge.solve(terms.against(first.pulls) * own))
    influence = first.influence + pulls * model.errors[:, 0]
    # The mean of the treatment is itself estimated, which matters where it modifies the slopes.
    modified = np.zeros_like(coefficients)
    modified[first_modified : terms.dense] = coefficients[first_modified : terms.dense]
    influence += (
        design.target * centred * (weights @ terms.times(modified) / (weights @ centred**2))
    )
    effect = Quantity(first.value, pulls, influence)
    return Fit(effect, model.residuals[:, 0], arms_around(design, effect))

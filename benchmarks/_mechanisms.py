"""Simulated data from a graph, with links of many shapes."""

import random
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import expit

from causal_core.graph import Graph


def _scaled(values):
    return (values - values.mean()) / (values.std() or 1)


def _choice(scores, rng):
    return (scores + rng.gumbel(size=scores.shape)).argmax(axis=1) + 1.0


def linear(parents, weights, noise, rng):
    return parents @ weights + noise


def quadratic(parents, weights, noise, rng):
    return (parents + parents**2 / 2) @ weights + noise


def u_shaped(parents, weights, noise, rng):
    return parents**2 @ weights + noise


def logistic_curve(parents, weights, noise, rng):
    return 4 * expit(3 * parents) @ weights + noise


def yes_or_no(parents, weights, noise, rng):
    return (2 * parents @ weights > rng.logistic(size=len(noise))) * 1.0


def five_codes(parents, weights, noise, rng):
    return _choice(parents * weights @ rng.normal(size=(len(weights), 5)) * 1.5, rng)


def thirty_codes(parents, weights, noise, rng):
    return _choice(parents * weights @ rng.normal(size=(len(weights), 30)) * 1.5, rng)


def interacting(parents, weights, noise, rng):
    product = parents[:, 0] * parents[:, -1] if len(weights) > 1 else 0
    return parents @ weights + product + noise


def skewed(parents, weights, noise, rng):
    return np.exp(_scaled(np.arcsinh(parents) @ weights + noise))


def counts(parents, weights, noise, rng):
    return rng.poisson(np.exp(0.7 * _scaled(np.arcsinh(parents) @ weights))) * 1.0


def uneven_noise(parents, weights, noise, rng):
    return parents @ weights + noise * (0.3 + 2 * expit(2 * parents.sum(axis=1)))


KINDS = {
    "Straight lines": [linear],
    "Quadratic": [quadratic],
    "U-shaped": [u_shaped],
    "Logistic curves": [logistic_curve],
    "Yes/no variables, logistic": [yes_or_no],
    "Numbers and yes/no, logistic": [linear, yes_or_no],
    "Categories coded 1 to 5": [five_codes],
    "Numbers and categories coded 1 to 5": [linear, five_codes],
    "Numbers and categories coded 1 to 30": [linear, thirty_codes],
    "Interactions": [interacting],
    "Skewed": [skewed],
    "Counts": [counts],
    "Uneven noise": [uneven_noise],
}
KINDS["All of these mixed"] = list(dict.fromkeys(each for kind in KINDS.values() for each in kind))


def random_dag(seed, size=8, density=0.35):
    rng = random.Random(seed)
    names = [f"v{index}" for index in range(size)]
    edges = [pair for pair in combinations(names, 2) if rng.random() < density]
    return Graph(edges or [tuple(names[:2])], nodes=names)


def simulate(graph, kind, rows, seed, *, weak=None):
    """Each variable draws one of the kind's mechanisms. The edge `weak` has a fifth of its weight.

    A code acts through a random value for each of its levels, so its order means nothing.
    """
    rng = np.random.default_rng(seed)
    columns, acting = {}, {}
    for name in graph.order:
        causes = graph.parents(name)
        parents = np.array([acting[cause] for cause in causes]).reshape(-1, rows).T
        weights = rng.uniform(0.5, 1, len(causes)) * rng.choice([1, -1], len(causes))
        weights *= [0.2 if (cause, name) == weak else 1 for cause in causes]
        mechanism = KINDS[kind][rng.integers(len(KINDS[kind]))]
        values = columns[name] = mechanism(parents, weights, rng.normal(size=rows), rng)
        if mechanism in (five_codes, thirty_codes):
            values = rng.normal(size=31)[values.astype(int)]
        acting[name] = _scaled(values)
    return pd.DataFrame(columns)

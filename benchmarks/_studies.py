"""Simulated studies with a known effect, each with one feature that misleads a simple fit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from causal_core.graph import Graph
from causal_core.inference.estimation import Contrast


@dataclass(frozen=True)
class Study:
    """Every column named Z… is a confounder of T and Y. `truth` is that of the population."""

    table: pd.DataFrame
    truth: float
    options: dict[str, Any] = field(default_factory=dict)
    other_graph: Graph | None = None

    @property
    def confounders(self) -> list[str]:
        return [name for name in self.table if name.startswith("Z")]

    @property
    def graph(self) -> Graph:
        edges = [("T", "Y"), *((name, end) for name in self.confounders for end in "TY")]
        return self.other_graph or Graph(edges)


Make = Callable[[np.random.Generator, int], Study]
STUDIES: dict[str, Make] = {}
_GRID, _DENSITY = np.polynomial.hermite_e.hermegauss(60)
_DENSITY /= _DENSITY.sum()
"""Means over a standard normal variable are `_DENSITY @ f(_GRID)`."""


def study(title: str) -> Callable[[Make], Make]:
    return lambda make: STUDIES.setdefault(title, make)


def _coin(rng: np.random.Generator, odds: np.ndarray) -> np.ndarray:
    return (rng.random(len(odds)) < expit(odds)) * 1.0


def _table(z: np.ndarray, t: np.ndarray, y: np.ndarray, **more: np.ndarray) -> pd.DataFrame:
    confounders = {f"Z{n}": column for n, column in enumerate(np.atleast_2d(z))}
    return pd.DataFrame({**confounders, "T": t, "Y": y, **more}, dtype=float)


def _confounded(rng: np.random.Generator, z: np.ndarray, pull: np.ndarray) -> Study:
    """`pull` moves both the log odds of treatment and the outcome. The effect is 1."""
    t = _coin(rng, pull - pull.mean())
    return Study(_table(z, t, t + 2 * pull + rng.normal(size=len(t))), 1.0)


def clean_table(
    rng: np.random.Generator, rows: int, *, binary: bool, confounders: int = 0
) -> Study:
    """Straight lines and even noise, by default with 1 to 5 confounders. A third are 0 or 1."""
    z = rng.normal(size=(confounders or rng.integers(1, 6), rows))
    z[2::3] = z[2::3] > 0
    pull = rng.uniform(0.5, 1.3, len(z)) @ z / np.sqrt(len(z))
    t = _coin(rng, pull) if binary else pull + rng.normal(size=rows)
    return Study(_table(z, t, t + rng.normal(size=len(z)) @ z + rng.normal(size=rows)), 1.0)


@study("Linear")
def linear(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=(3, rows))
    return _confounded(rng, z, z.sum(axis=0) / 2)


@study("Triple noise among the 10% treated")
def uneven_noise(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t = _coin(rng, 0.7 * z - 2.4)
    return Study(_table(z, t, t + z + (1 + 2 * t) * rng.normal(size=rows)), 1.0)


@study("Rare binary outcome, 10% treated")
def rare_outcome(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t = _coin(rng, 0.7 * z - 2.4)
    truth = _DENSITY @ (expit(0.5 * _GRID - 3.5) - expit(0.5 * _GRID - 4.5))
    return Study(_table(z, t, _coin(rng, t + 0.5 * z - 4.5)), truth)


@study("The effect varies with a confounder")
def varying_effect(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t = _coin(rng, z - 1.5)
    return Study(_table(z, t, t * (1 + 2 * z) + z + rng.normal(size=rows)), 1.0)


@study("U-shaped confounder")
def u_shape(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    return _confounded(rng, z, 0.7 * z**2)


@study("Skewed confounder that acts by its logarithm")
def skewed(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    return _confounded(rng, np.exp(1.5 * z), z)


@study("Five regions coded 1 to 5")
def regions(rng: np.random.Generator, rows: int) -> Study:
    z = rng.integers(5, size=rows)
    return _confounded(rng, z + 1, np.array([0, 1, -1, 1, -0.5])[z])


@study("Treatment given to 40 whole villages")
def villages(rng: np.random.Generator, rows: int) -> Study:
    village, z = rng.integers(40, size=rows), rng.normal(size=rows)
    t = village % 2
    y = t + z + 0.5 * rng.normal(size=40)[village] + rng.normal(size=rows)
    return Study(_table(z, t, y, village=village), 1.0, {"cluster": "village"})


@study("40 villages of uneven size, whose wealth confounds")
def uneven_villages(rng: np.random.Generator, rows: int) -> Study:
    village, wealth = rng.choice(40, rows, p=rng.dirichlet([2] * 40)), rng.normal(size=40)
    t, z = _coin(rng, wealth)[village], wealth[village]
    y = t + z + 0.5 * rng.normal(size=40)[village] + rng.normal(size=rows)
    return Study(_table(z, t, y, village=village), 1.0, {"cluster": "village"})


@study("Two confounders act through their product")
def product(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=(4, rows))
    return _confounded(rng, z, 0.8 * z[0] * z[1] + 0.3 * z[2])


@study("Height and weight act through obesity")
def obesity(rng: np.random.Generator, rows: int) -> Study:
    z = np.array([rng.normal(1.7, 0.1, rows), rng.normal(78, 14, rows)])
    return _confounded(rng, z, 1.2 * (z[1] / z[0] ** 2 > 30))


@study("Two thresholds must both be passed")
def two_thresholds(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=(3, rows))
    return _confounded(rng, z, 1.5 * ((z[0] > 0.5) & (z[1] > 0)))


@study("Age bends one way in men and another in women")
def bend_by_group(rng: np.random.Generator, rows: int) -> Study:
    age, sex = rng.normal(size=rows), rng.integers(2, size=rows)
    return _confounded(rng, np.array([age, sex]), (sex - 0.5) * (age**2 - 1))


@study("Three confounders act through their product")
def triple(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=(3, rows))
    return _confounded(rng, z, 0.6 * z.prod(axis=0))


@study("A confounder acts in a step")
def step(rng: np.random.Generator, rows: int) -> Study:
    z = rng.uniform(20, 80, rows)
    return _confounded(rng, z, 1.2 * (z > 65))


@study("Forty regions coded 1 to 40")
def many_regions(rng: np.random.Generator, rows: int) -> Study:
    z = rng.integers(40, size=rows)
    return _confounded(rng, z + 1, 0.7 * rng.normal(size=40)[z])


@study("Twenty confounders, two of them curved")
def many_confounders(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=(20, rows))
    return _confounded(rng, z, 0.15 * z.sum(axis=0) + 0.4 * z[0] ** 2 + 0.6 * np.abs(z[1]))


@study("Poor overlap, and the effect varies")
def poor_overlap(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t = _coin(rng, 3 * z - 1)
    return Study(_table(z, t, t * (1 + z) + z + 0.3 * z**2 + rng.normal(size=rows)), 1.0)


@study("Heavy tails in the confounder and the outcome")
def heavy_tails(rng: np.random.Generator, rows: int) -> Study:
    z = rng.standard_t(3, rows)
    t = _coin(rng, np.tanh(z) - 1)
    return Study(_table(z, t, t + z + rng.lognormal(0, 1.2, rows)), 1.0)


@study("A tenth of the rows, and a U-shaped confounder")
def small(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=(3, rows // 10))
    return _confounded(rng, z, 0.5 * z[0] ** 2 + 0.4 * z[1])


@study("Among the treated, where the effect varies")
def among_treated(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t, treated = _coin(rng, z - 1.5), _DENSITY * expit(_GRID - 1.5)
    y = t * (1 + 2 * z) + z**2 + rng.normal(size=rows)
    return Study(_table(z, t, y), treated @ (1 + 2 * _GRID) / treated.sum(), {"among": "treated"})


@study("Survey weights, with one group oversampled")
def survey(rng: np.random.Generator, rows: int) -> Study:
    z, rare = rng.normal(size=rows), rng.integers(2, size=rows)
    t = _coin(rng, z)
    y = t * (1 + 2 * rare) + z + rng.normal(size=rows)
    return Study(_table(z, t, y, weight=np.where(rare, 1, 9)), 1.2, {"weights": "weight"})


@study("A dose, with a U-shaped confounder")
def dose(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t = z**2 + rng.normal(size=rows)
    return Study(_table(z, t, t + 2 * z**2 + rng.normal(size=rows)), 1.0)


@study("A dose that acts more strongly where it varies more")
def varying_slope(rng: np.random.Generator, rows: int) -> Study:
    z = rng.integers(2, size=rows)
    t = z + (0.5 + 1.5 * z) * rng.normal(size=rows)
    return Study(_table(z, t, 2 * z * t + rng.normal(size=rows)), 1.0)


@study("A dose and a yes-or-no outcome: 2 against 0")
def dose_risk(rng: np.random.Generator, rows: int) -> Study:
    z = rng.normal(size=rows)
    t, truth = z + rng.normal(size=rows), _DENSITY @ (expit(_GRID - 1) - expit(_GRID - 2))
    options = {"contrast": Contrast(levels=("2", "0"))}
    return Study(_table(z, t, _coin(rng, t / 2 + z - 2)), truth, options)


def _levelling_off(rng: np.random.Generator, rows: int) -> pd.DataFrame:
    z = rng.normal(size=rows)
    t = np.exp(0.4 * z + 0.3 * rng.normal(size=rows))
    return _table(z, t, 3 * np.log(t) + z + rng.normal(size=rows))


@study("A dose that levels off: the mean slope")
def mean_slope(rng: np.random.Generator, rows: int) -> Study:
    return Study(_levelling_off(rng, rows), 3 * np.exp(0.125))


@study("A dose that levels off: 2 against 0.7")
def two_doses(rng: np.random.Generator, rows: int) -> Study:
    options = {"contrast": Contrast(levels=("2", "0.7"))}
    return Study(_levelling_off(rng, rows), 3 * np.log(2 / 0.7), options)


@study("Instrument, with a U-shaped confounder of its own")
def instrument(rng: np.random.Generator, rows: int) -> Study:
    z, hidden = rng.normal(size=(2, rows))
    offer = _coin(rng, 0.7 * z**2 - 0.7)
    t = offer + hidden + rng.normal(size=rows)
    table = _table(z, t, t + z**2 + hidden + rng.normal(size=rows), I=offer)
    edges = [("I", "T"), ("T", "Y"), ("Z0", "I"), ("Z0", "Y")]
    return Study(table, 1.0, {"method": "instrument"}, Graph(edges, bidirected=[("T", "Y")]))


@study("Front door, with a curved mediator")
def front_door(rng: np.random.Generator, rows: int) -> Study:
    hidden = rng.normal(size=rows)
    t = _coin(rng, hidden - 0.5)
    m = t + rng.normal(size=rows)
    table = pd.DataFrame({"T": t, "M": m, "Y": m**2 + m * (1 + hidden) + rng.normal(size=rows)})
    graph = Graph([("T", "M"), ("M", "Y")], bidirected=[("T", "Y")])
    return Study(table, 2.0, {"method": "front-door"}, graph)

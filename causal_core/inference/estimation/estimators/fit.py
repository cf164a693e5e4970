"""What every estimator returns, and the one way in which intervals are made."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.simulation import Floats


@dataclass(frozen=True)
class Quantity:
    """An estimate in the design's own units."""

    value: float
    pulls: Floats
    """How much each row's outcome counts in it."""
    influence: Floats
    """Each row's share of its error."""

    def __add__(self, other: "Quantity") -> "Quantity":
        return Quantity(
            self.value + other.value, self.pulls + other.pulls, self.influence + other.influence
        )

    def __mul__(self, factor: float) -> "Quantity":
        return Quantity(self.value * factor, self.pulls * factor, self.influence * factor)

    def __sub__(self, other: "Quantity") -> "Quantity":
        return self + other * -1


@dataclass(frozen=True)
class Curve:
    """The change in the outcome when the treatment moves from `reference` to each dose."""

    reference: float
    doses: tuple[float, ...]
    changes: tuple[Interval, ...]


@dataclass(frozen=True)
class Fit:
    effect: Quantity
    noise: Floats
    """What the model leaves of the outcome."""
    arms: tuple[Quantity, Quantity] | None = None
    """The mean outcome with the treatment and without it."""
    curve: Curve | None = None
    """Only where a dose does not act in a straight line."""
    expected_dose: Floats | None = None
    """What a flexible model of the adjusted variables predicts for the dose."""
    kept: NDArray[np.bool_] | None = None
    """The rows with counterparts, if the others were left out."""
    modified: bool = False
    """Whether a dose's slope was found to vary with the adjusted variables."""


def by_cluster(design: Design, values: Floats) -> Floats:
    return values if design.clusters is None else np.bincount(design.clusters, values).astype(float)


def error_of(design: Design, quantity: Quantity) -> tuple[float, float]:
    """The sandwich standard error and its degrees of freedom.

    A row or cluster that carries much of the estimate also hides its own error, and leaves few
    degrees of freedom. Both follow from its share of the squared pulls.
    """
    squares = quantity.pulls**2
    shares = by_cluster(design, squares)
    shares = shares / (shares.sum() or 1)
    variance = by_cluster(design, quantity.influence) ** 2 @ (1 / (1 - shares.clip(max=0.9)))
    if design.outcome.binary:
        # A rare outcome can by chance show almost no spread. As in Agresti and Coull's interval,
        # two more events of the usual weight guard against that.
        variance += 2 * (squares @ squares) / (squares.sum() or 1)
    freedom = 1 / max(float(shares @ shares), 1 / len(shares)) - (design.clusters is not None)
    return float(np.sqrt(variance)), float(np.clip(freedom, 1, design.freedom))


def interval_of(design: Design, quantity: Quantity) -> Interval:
    error, freedom = error_of(design, quantity)
    margin, middle = float(stdtrit(freedom, 0.975) * error), float(quantity.value)
    return Interval(middle, middle - margin, middle + margin)


def mean_of(shares: Floats, values: Floats) -> Quantity:
    mean = float(shares @ values)
    return Quantity(mean, shares, shares * (values - mean))


def arms_around(design: Design, effect: Quantity) -> tuple[Quantity, Quantity] | None:
    """The two means that one effect for everybody implies."""
    if not design.treatment.binary:
        return None
    untreated = mean_of(design.target, design.response - effect.value * design.treated)
    share = float(design.target @ design.treated)
    without = untreated + Quantity(0, effect.pulls, effect.influence) * -share
    return without + effect, without


def disagree(design: Design, simple: Quantity, flexible: Quantity) -> bool:
    """Whether two estimates differ by more than chance, and by enough to matter."""
    gap = simple - flexible
    error, freedom = error_of(design, gap)
    own, other = error_of(design, simple)[0], error_of(design, flexible)[0]
    clear = abs(gap.value) > min(stdtrit(freedom, 0.995) * error, 4 * other)
    return bool(clear and abs(gap.value) > max(0.7 * min(own, other), 1e-6))

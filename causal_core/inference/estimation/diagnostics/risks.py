"""For a yes-or-no outcome: the two risks and their ratio."""

import math
from dataclasses import dataclass

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.estimators import Fit, interval_of
from causal_core.inference.estimation.interval import Interval

_NIL = 1e-6


@dataclass(frozen=True)
class Risks:
    treated: float
    untreated: float
    ratio: Interval | None
    """None if either risk is 0."""

    @property
    def e_value(self) -> float | None:
        """The risk ratio with both the treatment and the outcome that a hidden confounder needs
        to explain the ratio away (VanderWeele and Ding, 2017)."""
        if self.ratio is None:
            return None
        ratio = max(self.ratio.estimate, 1 / self.ratio.estimate)
        return ratio + math.sqrt(ratio * (ratio - 1))


def risks_of(design: Design, fit: Fit) -> Risks | None:
    if not design.outcome.binary or fit.arms is None:
        return None
    treated, untreated = fit.arms
    first, second = (min(max(float(arm.value), 0.0), 1.0) for arm in fit.arms)
    if min(treated.value, untreated.value) < _NIL or 0 in events(design):
        return Risks(first, second, None)
    margin = interval_of(design, treated * (1 / treated.value) - untreated * (1 / untreated.value))
    ratio, factor = first / second, math.exp(min(margin.high, 20))
    return Risks(first, second, Interval(ratio, ratio / factor, ratio * factor))


def events(design: Design) -> tuple[int, ...]:
    """How many rows have the outcome, in each group if there are two."""
    if not design.treatment.binary:
        return (int(design.response.sum()),)
    return int(design.response @ design.treated), int(design.response @ (1 - design.treated))

"""An estimate with its 95% interval."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Interval:
    estimate: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.show(self.estimate)} (95% interval {self.span})"

    @property
    def span(self) -> str:
        return f"{self.show(self.low)} to {self.show(self.high)}"

    def scaled(self, factor: float) -> "Interval":
        """In other units, by a positive factor."""
        return Interval(self.estimate * factor, self.low * factor, self.high * factor)

    def show(self, value: float) -> str:
        """A number with the decimals that this interval's width justifies."""
        width = max(self.high - self.low, abs(self.estimate) * 1e-5)
        decimals = max(0, 1 - math.floor(math.log10(width))) if width else 0
        if decimals > 8 or abs(value) >= 1e15:
            return f"{value:.3g}"
        return f"{value:z,.{decimals}f}"


def interval_overlap(first: Interval, second: Interval) -> float:
    """The length that both cover as a share of the length that either does, from 0 to 1."""
    shared = min(first.high, second.high) - max(first.low, second.low)
    joint = max(first.high, second.high) - min(first.low, second.low)
    return max(shared, 0.0) / joint if joint else 1.0

"""The error for an effect that the data cannot put a number on."""

from typing import Literal

from causal_core.errors import DagfoldError

Reason = Literal[
    "no adjustment set",
    "invalid set",
    "no overlap",
    "constant",
    "singular",
    "too few rows",
    "too many levels",
    "method",
]


class NoEstimateError(DagfoldError):
    """No number is justified. `adjustment` is the set that was tried, if there was one."""

    def __init__(
        self, reason: Reason, message: str, *, adjustment: tuple[str, ...] | None = None
    ) -> None:
        super().__init__(message)
        self.reason = reason
        self.adjustment = adjustment

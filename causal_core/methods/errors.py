"""The ways in which a request for a summary can fail."""

from causal_core.errors import DagfoldError, InputError
from causal_core.summary import Summary


class ConstraintError(InputError):
    """The constraints are malformed or contradict each other."""


class NoSetToKeepError(InputError):
    """The aim "question" has no question, or no valid adjustment set for it."""


class UnreachableKError(DagfoldError):
    """The method found no summary of k clusters.

    `summary` is the nearest that it found: the smallest, or the largest when keeping variables
    together leaves fewer than k clusters. `proven` is true only when there is none to be found.
    """

    def __init__(self, message: str, *, k: int, summary: Summary, proven: bool) -> None:
        super().__init__(message)
        self.k = k
        self.summary = summary
        self.proven = proven


class NoTransitSummaryError(UnreachableKError):
    """No k transit clusters were found. `proven` speaks of transit clusters only."""

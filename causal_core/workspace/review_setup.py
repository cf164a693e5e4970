"""How the review is run, apart from its verdicts."""

from dataclasses import dataclass

from causal_core.graph import Rename


@dataclass(frozen=True, kw_only=True)
class ReviewSetup:
    def renamed(self, rename: Rename) -> "ReviewSetup":
        return self

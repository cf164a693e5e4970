"""Where the user has put the summary's clusters, and which way its arrows run."""

from dataclasses import dataclass

from causal_core.graph import Rename


@dataclass(frozen=True, kw_only=True)
class Arrangement:
    def renamed(self, rename: Rename) -> "Arrangement":
        return self

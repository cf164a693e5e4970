"""How the user's table is read and analysed. The table itself is not part of the workspace."""

from dataclasses import dataclass

from causal_core.graph import Rename


@dataclass(frozen=True, kw_only=True)
class DataChoices:
    def renamed(self, rename: Rename) -> "DataChoices":
        return self

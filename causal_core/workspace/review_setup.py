"""How the review is run, apart from its verdicts."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from causal_core.errors import InputError
from causal_core.graph import Rename
from causal_core.merge import Cluster

MIN_CONSENSUS = 51


def level_key(members: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps(sorted(members)).encode()).hexdigest()[:16]


@dataclass(frozen=True, kw_only=True)
class ReviewSetup:
    consensus: int = 75
    """The percentage of a claim's reviewers who must give one answer for it to be the panel's."""
    panel: str = ""
    """Who the reviewers are, in the user's words."""
    set_reason: str = ""
    """Why an estimate adjusts for another set than the graph implies."""
    same_person: Mapping[str, bool] = field(default_factory=dict)
    """By reviewer's name: whether its verdicts from several devices are one person's."""
    levels: Mapping[str, tuple[Cluster, ...]] = field(default_factory=dict)
    """The parts into which opened clusters were folded, by `level_key`."""
    sent_names: Mapping[str, str] = field(default_factory=dict)
    """From a variable's name when claims went out to reviewers, to its name now."""
    sent_clusters: tuple[Cluster, ...] = ()
    """The summary whose claims went out last, to return to when the answers come back."""

    def __post_init__(self) -> None:
        if not MIN_CONSENSUS <= self.consensus <= 100:
            raise InputError(f"Consensus needs a share from {MIN_CONSENSUS} to 100 percent.")

    def renamed(self, rename: Rename) -> "ReviewSetup":
        levels = [
            tuple(tuple(map(rename, part)) for part in parts) for parts in self.levels.values()
        ]
        return replace(
            self,
            levels={level_key(name for part in parts for name in part): parts for parts in levels},
            sent_names={then: rename(now) for then, now in self.sent_names.items()},
            sent_clusters=tuple(tuple(map(rename, cluster)) for cluster in self.sent_clusters),
        )

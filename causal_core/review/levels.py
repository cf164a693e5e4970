"""A cluster opened into a summary of its own, so that a large graph is reviewed level by level."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.methods import Recipe
from causal_core.progress import Progress, silent
from causal_core.review.claims import Claim, claims_of
from causal_core.summary import Summary, unfolded
from causal_core.workspace import Workspace, names_of

INNER_CLUSTERS = 6


@dataclass(frozen=True)
class Level:
    workspace: Workspace
    summary: Summary

    @cached_property
    def names(self) -> tuple[str, ...]:
        return names_of(self.workspace, self.summary)

    @cached_property
    def claims(self) -> list[Claim]:
        return claims_of(self.summary, self.names)

    def open(self, cluster: Cluster, progress: Progress = silent) -> "Level":
        inner = self.summary.graph.subgraph(cluster).replace(positions={}, descriptions={})
        if len(cluster) <= INNER_CLUSTERS + 1:
            return Level(self.workspace, unfolded(inner))
        known = _known_summaries(inner)
        if not known:
            # A fixed size and seed, so that colleagues see the same levels whatever their settings.
            known.append(Recipe(k=INNER_CLUSTERS).summarize(inner, progress=progress))
        return Level(self.workspace, known[0])

    def down_to(self, variables: frozenset[str]) -> Iterator["Level"]:
        """This level, and each deeper one for as long as one cluster holds all these variables."""
        yield self
        for cluster in self.summary.clusters:
            if len(cluster) > 1 and variables.issubset(cluster):
                yield from self.open(cluster).down_to(variables)


@lru_cache(maxsize=256)
def _known_summaries(graph: Graph) -> list[Summary]:
    """A place for one summary. Caching the search itself would put its progress in the key."""
    return []

"""The way back to the clusters that were reviewed, after a change has reshuffled them."""

from contextlib import suppress
from dataclasses import dataclass

from causal_core.errors import InputError
from causal_core.merge import Cluster
from causal_core.review.levels import Level
from causal_core.summary import Summary


@dataclass(frozen=True)
class EarlierClusters:
    clusters: tuple[Cluster, ...]
    verdicts: int
    """How many are on their claims, and on none of the present ones."""


def earlier_clusters(top: Level) -> EarlierClusters | None:
    """Those that still fit the graph and have most verdicts, if that is more than apply now."""
    workspace, graph = top.workspace, top.workspace.graph
    now = _judged(top)
    if len(now) == len(workspace.verdicts):
        return None
    best, found = now, None
    for then in (workspace.review.sent_clusters, *(each.clusters for each in workspace.shown)):
        kept = [tuple(name for name in cluster if name in graph.bits.index) for cluster in then]
        placed = {name for cluster in kept for name in cluster}
        added = [(name,) for name in graph.nodes if name not in placed]
        with suppress(InputError):  # They have a cycle now, or are too many.
            summary = Summary(graph, [*filter(None, kept), *added])
            if placed and len(judged := _judged(Level(workspace, summary))) > len(best):
                best, found = judged, EarlierClusters(summary.clusters, len(judged - now))
    return found


def _judged(top: Level) -> set[int]:
    claimed = {claim.statement for claim in top.claims}
    return {n for n, verdict in enumerate(top.workspace.verdicts) if verdict.statement in claimed}

"""Variables and clusters as the options of a list."""

from collections.abc import Iterable

from causal_core.inference.identification import Names
from causal_core.ui.state import Current


def clusters(current: Current) -> dict[Names, str]:
    """Each cluster with its label."""
    pairs = zip(current.summary.clusters, current.names, strict=True)
    return {
        cluster: f"{name} (cluster of {len(cluster)})" if cluster[1:] else cluster[0]
        for cluster, name in pairs
    }


def variables_and_clusters(current: Current) -> dict[Names, str]:
    return {(name,): name for name in current.summary.graph.nodes} | clusters(current)


def members(groups: Iterable[Names]) -> Names:
    return tuple(dict.fromkeys(name for group in groups for name in group))

"""What the summary has cost, and where."""

from causal_core.drawing import called
from causal_core.graph import Edge
from causal_core.loss import block_size
from causal_core.summary import Summary
from causal_core.ui.state import Current
from causal_core.wording import count, shorten


def added_around(summary: Summary) -> list[int]:
    """For each cluster, the added edges that have an end in it."""
    size, graph = [len(cluster) for cluster in summary.clusters], summary.graph
    arrows, hidden = _between(summary, graph.edges), _between(summary, graph.bidirected)
    added = [0] * len(size)
    for one, other in (*((i, i) for i in range(len(size))), *summary.edges, *set(hidden)):
        for index in {one, other}:
            added[index] += block_size(size[one], size[other], inside=one == other)
    for ends in (*arrows, *hidden):
        for index in set(ends):
            added[index] -= 1
    return added


def costliest(summary: Summary) -> int:
    """The folded cluster with the most added edges around it."""
    added, clusters = added_around(summary), summary.clusters
    return max(range(len(added)), key=lambda i: (len(clusters[i]) > 1, added[i], len(clusters[i])))


def sentence(current: Current) -> str:
    summary = current.summary
    if len(summary.clusters) == len(summary.graph.nodes):
        return "Nothing is folded yet: each variable stands alone, so nothing is lost."
    if not summary.added_edges:
        return "Nothing is lost: the summary allows exactly the edges that your graph has."
    index = costliest(summary)
    name = called(summary.clusters[index], shorten(current.names[index], 50))
    share = added_around(summary)[index]
    where = f", {share:,} of them" if share < summary.added_edges else ", all" * (share > 1) or ","
    return (
        f"The summary keeps all your edges, but also allows {count(summary.added_edges, 'edge')} "
        f"that your graph rules out{where} involving {name}."
    )


def _between(summary: Summary, edges: tuple[Edge, ...]) -> list[tuple[int, ...]]:
    return [tuple(sorted(map(summary.cluster_of, edge))) for edge in edges]

"""What the summary has cost, and where."""

from math import comb

from causal_core.drawing import called
from causal_core.summary import Summary
from causal_core.ui.state import Current
from causal_core.wording import count, shorten


def added_around(summary: Summary) -> list[int]:
    """For each cluster, the added edges that have an end in it."""
    size, graph = [len(cluster) for cluster in summary.clusters], summary.graph
    added = [comb(members, 2) for members in size]
    for one, other in (*summary.edges, *summary.bidirected):
        added[one] += size[one] * size[other]
        added[other] += size[one] * size[other]
    for index in {a for a, b in _between(summary, graph.bidirected) if a == b}:
        added[index] += comb(size[index], 2)
    for ends in _between(summary, (*graph.edges, *graph.bidirected)):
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
    where = f"{share:,} of them" if share < summary.added_edges else "all" * (share > 1)
    return (
        f"The summary keeps every edge of your graph, but can no longer rule out "
        f"{count(summary.added_edges, 'other')}, " + f"{where} involving {name}.".lstrip()
    )


def _between(summary: Summary, edges: tuple[tuple[str, str], ...]) -> list[tuple[int, int]]:
    return [(summary.cluster_of(one), summary.cluster_of(other)) for one, other in edges]

"""Colours that the colour-blind can tell apart, from Okabe and Ito's and Paul Tol's sets."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.summary import Summary

PALETTE = (
    "#56B4E9",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#F0E442",
    "#4455BB",
    "#D55E00",
    "#999999",
    "#882255",
    "#99DDCC",
    "#8A7500",
    "#AA88EE",
)
TONES = {"focus": "#2B7BDB", "good": "#009E73", "bad": "#D55E00", "warn": "#C98A00"}
TONES |= {"added": "#CC4FA0", "absent": "#2B7BDB"}


def cluster_colours(summary: Summary) -> tuple[str, ...]:
    """One colour a cluster. A lone variable has none, so colour always means "folded".

    A cluster asks for its group's colour, or else for that of its best connected member. So it
    mostly keeps its colour when k or the graph changes.
    """
    uses = dict.fromkeys(PALETTE, 0)
    colours: dict[Cluster, str] = {}
    wishes = _wishes(summary.graph, [cluster for cluster in summary.clusters if len(cluster) > 1])
    for cluster, wish in wishes:
        if not uses[wish]:
            colours[cluster], uses[wish] = wish, 1
    for cluster, _ in wishes:
        if cluster not in colours:
            colours[cluster] = min(uses, key=uses.__getitem__)
            uses[colours[cluster]] += 1
    return tuple(colours.get(cluster, "") for cluster in summary.clusters)


def _wishes(graph: Graph, clusters: Sequence[Cluster]) -> list[tuple[Cluster, str]]:
    """The strongest claim comes first."""
    of_group = group_colours(graph)
    grouped = {name: of_group[title] for title, names in graph.groups.items() for name in names}
    degree = Counter(chain.from_iterable(graph.edges))
    rank = {name: place for place, name in enumerate(sorted(graph.nodes, key=lambda n: -degree[n]))}

    def claim(cluster: Cluster) -> tuple[int, int, Cluster, str]:
        hub = min(rank[name] for name in cluster)
        held = Counter(grouped[name] for name in cluster if name in grouped).most_common(1)
        colour, members = held[0] if held else (PALETTE[(len(of_group) + hub) % len(PALETTE)], 0)
        return -members, hub, cluster, colour

    return [(cluster, colour) for _, _, cluster, colour in sorted(map(claim, clusters))]


def group_colours(graph: Graph) -> dict[str, str]:
    return {title: PALETTE[rank % len(PALETTE)] for rank, title in enumerate(graph.groups)}


def mixed(colour: str, other: str, share: float) -> str:
    """`share` of one #RRGGBB colour, and the rest of the other."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return f"#{bytes(round(a * share + b * (1 - share)) for a, b in pairs).hex().upper()}"

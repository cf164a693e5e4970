"""Colours that the colour-blind can tell apart, from Okabe and Ito's and Paul Tol's sets."""

from collections.abc import Sequence

from causal_core.graph import Graph
from causal_core.merge import Cluster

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


def cluster_colours(clusters: Sequence[Cluster]) -> tuple[str, ...]:
    """One colour a cluster. A lone variable has none, so colour always means "folded"."""
    folded = [cluster for cluster in clusters if len(cluster) > 1]
    colours = {cluster: PALETTE[rank % len(PALETTE)] for rank, cluster in enumerate(folded)}
    return tuple(colours.get(cluster, "") for cluster in clusters)


def group_colours(graph: Graph) -> dict[str, str]:
    return {title: PALETTE[rank % len(PALETTE)] for rank, title in enumerate(graph.groups)}


def mixed(colour: str, other: str, share: float) -> str:
    """`share` of one #RRGGBB colour, and the rest of the other."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return f"#{bytes(round(a * share + b * (1 - share)) for a, b in pairs).hex().upper()}"

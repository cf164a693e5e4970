"""Scenes with the differences marked."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from causal_core.drawing import PALETTE, LinkKey, Scene, Tone, link_key
from causal_core.experiments import EdgeEdit
from causal_core.experiments.robustness import ClusterLink, Tried
from causal_core.methods import partners
from causal_core.summary import Summary
from causal_core.ui.state import Current

GONE: Tone = "bad"
NEW: Tone = "focus"


def key_of(source: str, target: str, bidirected: bool) -> LinkKey:
    return link_key(source, target, "bidirected" if bidirected else "directed")


def edit_marks(edits: Iterable[EdgeEdit]) -> dict[LinkKey, Tone]:
    """A reversed edge is one that goes and one that comes."""
    marks = {}
    for edit in edits:
        marks[key_of(*edit.edge, edit.bidirected)] = NEW if edit.action == "add" else GONE
        if edit.action == "reverse":
            marks[key_of(edit.target, edit.source, edit.bidirected)] = NEW
    return marks


def held_fixed(shown: Current, tried: Tried) -> Scene:
    ids = [cluster[0] for cluster in shown.summary.clusters]

    def marks(links: Iterable[ClusterLink], tone: Tone) -> dict[LinkKey, Tone]:
        return {key_of(ids[one], ids[other], both): tone for one, other, both in links}

    links = marks(tried.lost, GONE) | marks(tried.gained, NEW)
    nodes: dict[str, Tone] = {ids[shown.summary.cluster_of(name)]: "warn" for name in tried.cycle}
    return shown.scene.marked(nodes=nodes, links=links)


def refolded(before: Current, after: Current) -> tuple[Scene, Scene]:
    """Each new cluster takes the colour of the old one that it is most like."""
    old = {new: old for old, new in partners(before.summary, after.summary).items()}
    colours = [node.colour for node in before.scene.nodes]
    spare = chain((colour for colour in PALETTE if colour not in colours), PALETTE)
    nodes = []
    for number, node in enumerate(after.scene.nodes):
        inherited = colours[old[number]] if number in old else ""
        colour = node.colour and (inherited or next(spare, node.colour))
        nodes.append(replace(node, colour=colour))
    recoloured = replace(after.scene, nodes=tuple(nodes))
    return (
        _against(before.scene, before.summary, after.summary, GONE),
        _against(recoloured, after.summary, before.summary, NEW),
    )


def _against(scene: Scene, own: Summary, other: Summary, tone: Tone) -> Scene:
    """Marks the clusters that `other` lacks, and among the rest the edges that it lacks."""
    places = {frozenset(cluster): number for number, cluster in enumerate(other.clusters)}
    twin = {cluster[0]: places.get(frozenset(cluster), -1) for cluster in own.clusters}
    theirs = {(*link, "directed") for link in other.edges}
    theirs |= {(*ends, "bidirected") for link in other.bidirected for ends in (link, link[::-1])}
    links = {
        link.key: tone
        for link in scene.links
        if min(ends := (twin[link.source], twin[link.target])) >= 0
        and (*ends, link.kind) not in theirs
    }
    return scene.marked(nodes={id: "warn" for id, place in twin.items() if place < 0}, links=links)

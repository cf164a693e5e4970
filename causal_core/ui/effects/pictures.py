"""The original graph and the summary side by side, with paths and sets marked on both."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from causal_core.bitgraph import Path
from causal_core.drawing import LinkKey, Scene, Tone, graph_scene, link_key, path_links
from causal_core.inference.identification import PathColours
from causal_core.summary import Summary
from causal_core.ui.effects.asking import SIDES
from causal_core.ui.state import Current
from causal_core.ui.widgets import canvas

_WHOLE_UP_TO = 30
"""In half the page more variables are too small to read, so only the marked ones are drawn."""


@dataclass(frozen=True)
class Marks:
    """Tones by variable. Where several fall on one cluster or edge, the last one counts."""

    nodes: Mapping[str, Tone] = field(default_factory=dict)
    links: Mapping[LinkKey, Tone] = field(default_factory=dict)
    question: tuple[str, str] | None = None


def coloured(colours: PathColours) -> dict[LinkKey, Tone]:
    links: dict[LinkKey, Tone] = {link_key(*edge): "bad" for edge in colours.biasing}
    links |= {link_key(*edge, "bidirected"): "bad" for edge in colours.biasing_bidirected}
    return links | {link_key(*edge): "good" for edge in colours.causal}


def along(path: Path | None) -> dict[LinkKey, Tone]:
    return dict.fromkeys(path_links(path) if path else (), "bad")


def show(
    current: Current, side: str, marks: Marks, legend: Mapping[Tone, str], *, height: int = 410
) -> None:
    summary, caption = current.summary, SIDES[side]
    if side == "summary":
        scene, marks = current.scene, _on_clusters(summary, marks)
    else:
        scene = graph_scene(summary.graph, summary=summary)
    if marks.question:
        scene = _with_roles(scene, *marks.question)
    scene = scene.marked(nodes=marks.nodes, links=marks.links)
    involved = {*marks.nodes, *(marks.question or ()), *(e for key in marks.links for e in key[:2])}
    if involved and len(scene.nodes) > _WHOLE_UP_TO:
        part = scene.only(involved)
        if len(part.nodes) < len(scene.nodes) and canvas.is_readable(part):
            caption += f" ({len(part.nodes)} of {len(scene.nodes):,} shown)"
            scene = part
    used = {*marks.nodes.values(), *marks.links.values()}
    legend = {**legend, "added": legend.get("added", "some members only")}
    canvas.show(
        scene,
        key=f"effects-{side}",
        caption=caption,
        height=height,
        aspect=640 / height,
        legend={tone: text for tone, text in legend.items() if tone in used},
    )


def _on_clusters(summary: Summary, marks: Marks) -> Marks:
    def home(name: str) -> str:
        return summary.clusters[summary.cluster_of(name)][0]

    nodes = {home(name): tone for name, tone in marks.nodes.items()}
    for cluster in summary.clusters:
        # A cluster blocks a path only if all its members are held fixed.
        if nodes.get(cluster[0]) == "focus" and not marks.nodes.keys() >= set(cluster):
            nodes[cluster[0]] = "added"
    links: dict[LinkKey, Tone] = {}
    for (source, target, kind), tone in marks.links.items():
        if home(source) != home(target):
            links[link_key(home(source), home(target), kind)] = tone
    question = marks.question and (home(marks.question[0]), home(marks.question[1]))
    return Marks(nodes, links, question)


def _with_roles(scene: Scene, treatment: str, outcome: str) -> Scene:
    """The roles of the question at hand, in place of those saved with the graph."""
    asked = {"exposure": treatment, "outcome": outcome}
    nodes = (
        replace(
            node,
            roles=(
                *(role for role, holder in asked.items() if holder == node.id),
                *(role for role in node.roles if role not in asked),
            ),
        )
        for node in scene.nodes
    )
    return replace(scene, nodes=tuple(nodes))

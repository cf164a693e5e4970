"""The summary or the original graph, with paths and sets marked on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import streamlit as st

from causal_core.bitgraph import Path
from causal_core.drawing import LinkKey, Tone, graph_scene, is_readable, link_key, path_links
from causal_core.inference.identification import Model, PathColours
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.ui.state import Current
from causal_core.ui.widgets import canvas, fields

SIDES = {"summary": "Summary", "original": "Original graph"}
COLUMNS = (5, 3)
"""The widths of the picture and of what stands beside it."""
MAX_WHOLE = 30
"""More variables are too small to read, so only the marked ones are drawn."""


@dataclass(frozen=True)
class Marks:
    """Tones by variable. Where several fall on one cluster or edge, the last one counts."""

    nodes: Mapping[str, Tone] = field(default_factory=dict)
    links: Mapping[LinkKey, Tone] = field(default_factory=dict)
    question: Question | None = None


def models(current: Current) -> dict[str, Model]:
    return {"summary": current.summary, "original": current.summary.graph}


def choose_side(label: str = "Picture") -> str:
    side: str = st.segmented_control(
        label,
        SIDES,
        format_func=SIDES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **fields.kept("effects side", "summary", argument="default"),
    )
    return side


def coloured(colours: PathColours) -> dict[LinkKey, Tone]:
    links: dict[LinkKey, Tone] = {link_key(*edge): "bad" for edge in colours.biasing}
    links |= {link_key(*edge, "bidirected"): "bad" for edge in colours.biasing_bidirected}
    return links | {link_key(*edge): "good" for edge in colours.causal}


def along(path: Path | None) -> dict[LinkKey, Tone]:
    return dict.fromkeys(path_links(path) if path else (), "bad")


def show(
    current: Current, side: str, marks: Marks, legend: Mapping[Tone, str], *, height: int = 470
) -> None:
    summary, caption = current.summary, SIDES[side]
    if side == "summary":
        scene, marks = current.scene.marked(members=marks.nodes), _on_clusters(summary, marks)
    else:
        scene = graph_scene(summary.graph, summary=summary)
    involved = {*marks.nodes, *(end for key in marks.links for end in key[:2])}
    if question := marks.question:
        scene = scene.with_ends(question.treatments, question.outcomes)
        involved.update(question.treatments, question.outcomes)
    scene = scene.marked(nodes=marks.nodes, links=marks.links)
    if involved and side == "original" and len(scene.nodes) > MAX_WHOLE:
        part = scene.only(involved)
        if len(part.nodes) < len(scene.nodes) and is_readable(part):
            caption += f" ({len(part.nodes)} of {len(scene.nodes):,} shown)"
            scene = part
    used = {*marks.nodes.values(), *marks.links.values()}
    legend = {**legend, "added": legend.get("added", f"{legend.get('focus')}: some members")}
    canvas.show(
        scene,
        key=f"effects-{side}",
        caption=caption,
        height=height,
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
    return Marks(nodes, links, marks.question and marks.question.renamed(home))

"""A scene as a stand-alone page that can be dragged and zoomed, by pyvis."""

import json
import re

from pyvis.network import Network

from causal_core.drawing.geometry import along, points
from causal_core.drawing.labels import label_of
from causal_core.drawing.layout import Layout
from causal_core.drawing.palette import TONES, mixed
from causal_core.drawing.scene import Link, Scene

# pyvis links Bootstrap from a CDN even when told to inline everything.
_OUTSIDE_FILES = re.compile(
    r'<link\s[^>]*href="https?:[^>]*>|<script\s[^>]*src="[^>]*>\s*</script>'
)
_OPTIONS = {"physics": {"enabled": False}, "interaction": {"hover": True}}
_LINE, _PAPER = "#555555", "#FFFFFF"


def interactive_page(scene: Scene, layout: Layout) -> str:
    network = Network(height="95vh", width="100%", directed=True, cdn_resources="in_line")
    network.set_options(json.dumps(_OPTIONS))
    number = {node.id: position for position, node in enumerate(scene.nodes)}
    for node in scene.nodes:
        label, (x, y) = label_of(node), layout.places[node.id]
        tooltip = "\n".join(filter(None, [node.title, *node.members, node.note]))
        fill = node.colour or _PAPER
        network.add_node(
            number[node.id],
            label="\n".join([*label.title, *label.details, *[f"[{node.part}]"] * bool(node.part)]),
            # Tooltips are plain text, unless one holds "href": then pyvis shows all as HTML.
            title=tooltip.replace("href", "h\u2060ref"),
            shape="box",
            # Edges run below the boxes, and must show only through an opened cluster.
            color={
                "background": f"{fill}20" if node.open else mixed(fill, _PAPER, 0.42),
                "border": _LINE,
            },
            font={"size": 12},
            widthConstraint={"minimum": label.width - 10},
            heightConstraint={
                "minimum": label.height - 10,
                "valign": "top" if node.open else "middle",
            },
            x=x,
            y=y,
        )
    for link in scene.links:
        network.add_edge(
            number[link.source],
            number[link.target],
            arrows={"directed": "to", "bidirected": "to, from", "undirected": ""}[link.kind],
            dashes=link.kind == "bidirected" or link.tone == "added",
            color=TONES.get(link.tone, _LINE),
            label=f"{link.count:,}" if link.count else "",
            smooth=_curve(link, layout),
        )
    return _OUTSIDE_FILES.sub("", network.generate_html())


def _curve(link: Link, layout: Layout) -> dict[str, object]:
    """The page can draw only arcs. This is the one that bulges as far as the link's route."""
    start, end = (complex(*layout.places[id]) for id in (link.source, link.target))
    aside = ((along(points(layout.routes[link.key]), 9) - start) / (end - start or 1)).imag
    bulge = max(aside, key=abs)
    return {
        "enabled": bool(abs(bulge) > 0.03),
        "type": "curvedCCW" if bulge > 0 else "curvedCW",
        "roundness": round(min(1, 2.1 * abs(bulge)), 2),
    }

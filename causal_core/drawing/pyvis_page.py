"""A scene as a stand-alone page that can be dragged and zoomed, by pyvis."""

import json
import re

from pyvis.network import Network

from causal_core.drawing.labels import label_of
from causal_core.drawing.layout import Layout
from causal_core.drawing.palette import TONES
from causal_core.drawing.scene import Scene

# pyvis links Bootstrap from a CDN even when told to inline everything.
_OUTSIDE_FILES = re.compile(
    r'<link\s[^>]*href="https?:[^>]*>|<script\s[^>]*src="[^>]*>\s*</script>'
)
_OPTIONS = {
    "physics": {"enabled": False},
    "interaction": {"hover": True},
    "edges": {"smooth": {"type": "curvedCW", "roundness": 0.12}},
}
_SPREAD = 1.3


def interactive_page(scene: Scene, layout: Layout) -> str:
    network = Network(height="95vh", width="100%", directed=True, cdn_resources="in_line")
    network.set_options(json.dumps(_OPTIONS))
    number = {node.id: position for position, node in enumerate(scene.nodes)}
    for node in scene.nodes:
        label, (x, y) = label_of(node), layout.places[node.id]
        tooltip = "\n".join(filter(None, [node.title, *node.members, node.note]))
        network.add_node(
            number[node.id],
            label="\n".join([*label.title, *label.details]),
            # Tooltips are plain text, unless one holds "href": then pyvis shows all as HTML.
            title=tooltip.replace("href", "h\u2060ref"),
            shape="box",
            color={
                "background": f"{node.colour}70" if node.colour else "#FFFFFF",
                "border": "#555555",
            },
            x=x * _SPREAD,
            y=y * _SPREAD,
        )
    for link in scene.links:
        network.add_edge(
            number[link.source],
            number[link.target],
            arrows={"directed": "to", "bidirected": "to, from", "undirected": ""}[link.kind],
            dashes=link.kind == "bidirected" or link.tone == "added",
            color=TONES.get(link.tone, "#555555"),
        )
    return _OUTSIDE_FILES.sub("", network.generate_html())

"""Scenes in the form that the canvas reads."""

from typing import Any

from causal_core.drawing import Layout, Link, Node, Scene, label_of, line_width, pill_width


def node_data(node: Node) -> dict[str, Any]:
    label = label_of(node)
    shape = {"lines": label.title, "details": label.details, "w": label.width, "h": label.height}
    tag = {"partWidth": pill_width(node.part)} if node.part else {}
    return {name: value for name, value in vars(node).items() if value} | shape | tag


def scene_data(scene: Scene, layout: Layout | None) -> dict[str, Any]:
    """Without a layout, the browser places the nodes itself."""
    nodes = [node_data(node) for node in scene.nodes]
    links = [_link_data(link) for link in scene.links]
    if layout:
        for node in nodes:
            node["x"], node["y"] = layout.places[node["id"]]
        for link, data in zip(scene.links, links, strict=True):
            data["route"] = layout.routes.get(link.key)
            if link.key in layout.counts:
                data["countAt"] = layout.counts[link.key]
    return {"nodes": nodes, "links": links, "placed": layout is not None}


def _link_data(link: Link) -> dict[str, Any]:
    sizes = {"width": line_width(link.count), "countWidth": pill_width(f"{link.count:,}")}
    return {name: value for name, value in vars(link).items() if value} | (
        sizes if link.count else {}
    )

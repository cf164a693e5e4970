"""A graph as GraphML."""

import re

from causal_core.errors import InputError
from causal_core.formats.graph.writers.common import (
    decimal,
    edges_by_kind,
    group_by_name,
    roles_by_name,
)
from causal_core.graph import Graph

_KEYS = (
    *(("node", key, "string") for key in ("label", "role", "observed", "description", "group")),
    *(("node", key, "double") for key in "xy"),
    ("edge", "kind", "string"),
)
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(graph: Graph) -> str:
    """Other edges than directed ones are written both ways, so no tool takes them for a cause."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>'
            for owner, key, kind in _KEYS
        ),
        '  <graph edgedefault="directed">',
    ]
    ids = {name: _escaped(name) for name in graph.nodes}
    group_of = group_by_name(graph)
    for name, roles in roles_by_name(graph).items():
        values = {
            "label": name,
            "role": " ".join(roles),
            "observed": "no" if "latent" in roles else "",
            "description": graph.descriptions.get(name, ""),
            "group": group_of.get(name, ""),
            **dict(zip("xy", map(decimal, graph.positions.get(name, ())), strict=False)),
        }
        data = "".join(_data(key, value) for key, value in values.items() if value)
        lines.append(f'    <node id="{ids[name]}">{data}</node>')
    for source, target, kind in edges_by_kind(graph):
        if kind == "directed":
            lines.append(f'    <edge source="{ids[source]}" target="{ids[target]}"/>')
            continue
        for one, other in ((ids[source], ids[target]), (ids[target], ids[source])):
            lines.append(f'    <edge source="{one}" target="{other}">{_data("kind", kind)}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>\n"])


def _data(key: str, value: str) -> str:
    return f'<data key="{key}">{_escaped(value)}</data>'


def _escaped(text: str) -> str:
    if _FORBIDDEN.search(text):
        raise InputError(
            f"GraphML cannot hold the control character in {text[:40]!r}. "
            "Remove it or choose another format."
        )
    return re.sub('[&<>"\n\r\t]', lambda match: f"&#{ord(match[0])};", text)

"""A graph as DAGitty's model code."""

import re

from causal_core.formats.graph.writers.common import (
    decimal,
    edges_by_kind,
    group_by_name,
    roles_by_name,
)
from causal_core.graph import Graph

_ARROWS = {"directed": "->", "bidirected": "<->", "undirected": "--"}
_AS_ENTITY = re.compile(r"[\x00-\x1f\x7f]|&(?=#?\w+;)")
_KEYWORDS = ("graph", "subgraph", "node", "edge")


def write_dagitty(graph: Graph) -> str:
    written = {name: _name(name) for name in graph.nodes}
    lines, group_of = ["dag {"], group_by_name(graph)
    for name, attributes in roles_by_name(graph).items():
        if name in graph.positions:
            attributes.append(f'pos="{",".join(map(decimal, graph.positions[name]))}"')
        if name in graph.descriptions:
            attributes.append(f"description={_quoted(graph.descriptions[name])}")
        if name in group_of:
            attributes.append(f"group={_quoted(group_of[name])}")
        lines.append(f"{written[name]} [{','.join(attributes)}]" if attributes else written[name])
    for source, target, kind in edges_by_kind(graph):
        lines.append(f"{written[source]} {_ARROWS[kind]} {written[target]}")
    return "\n".join([*lines, "}\n"])


def is_dagitty_name(name: str) -> bool:
    return not _AS_ENTITY.search(name)


def _name(name: str) -> str:
    plain = re.fullmatch(r"[0-9A-Za-z_.]+", name) and name.lower() not in _KEYWORDS
    return name if plain else _quoted(name)


def _quoted(text: str) -> str:
    """DAGitty allows no control characters, and only a line continuation after a last backslash."""
    text = _AS_ENTITY.sub(lambda match: f"&#{ord(match[0])};", text)
    return '"' + text.replace('"', '\\"') + ('\\\n"' if text.endswith("\\") else '"')

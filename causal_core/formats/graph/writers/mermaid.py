"""A graph as a Mermaid flowchart."""

import re

from causal_core.formats.graph.writers.common import decimal, edges_by_kind
from causal_core.graph import Graph

_LINKS = {"directed": "-->", "bidirected": "<-.->", "undirected": "---"}
_ROLE_STYLES = {
    "exposure": "stroke:#0072b2,stroke-width:3px",
    "outcome": "stroke:#d55e00,stroke-width:3px",
    "latent": "stroke-dasharray:4 3",
    "adjusted": "stroke-width:3px",
    "selected": "stroke-width:3px",
}
# Signs that Mermaid takes for markup, and spaces that it would trim or join.
_ESCAPED = re.compile(r'["#&<>`\\%*$:\x00-\x1f]|[^\S ]|(?<!\S) | \Z')


def write_mermaid(graph: Graph) -> str:
    ids = {name: f"n{number}" for number, name in enumerate(graph.nodes, 1)}
    lines = [f'{node}["{_escaped(name)}"]' for name, node in ids.items()]
    for number, (title, members) in enumerate(graph.groups.items(), 1):
        lines.append(f'subgraph g{number}["{_escaped(title)}"]')
        lines += [*(f"  {ids[name]}" for name in members), "end"]
    lines += [f"{ids[a]} {_LINKS[kind]} {ids[b]}" for a, b, kind in edges_by_kind(graph)]
    for role, style in _ROLE_STYLES.items():
        if names := getattr(graph, role):
            lines.append(f"classDef {role} {style}")
            lines.append(f"class {','.join(ids[name] for name in names)} {role}")
    for name, text in graph.descriptions.items():
        lines.append(f"%% description {ids[name]} {_escaped(text)}")
    for name, place in graph.positions.items():
        lines.append(f"%% position {ids[name]} {','.join(map(decimal, place))}")
    return "flowchart TD\n" + "".join(f"  {line}\n" for line in lines)


def _escaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: f"#{ord(match[0])};", text)

"""A graph as the GML that DoWhy and networkx read."""

import re

from causal_core.formats.graph.readers import STAND_IN
from causal_core.formats.graph.writers.common import decimal, group_by_name, roles_by_name, unused
from causal_core.graph import Graph

# DoWhy takes a text with '.txt', '.dot' or '.gml' in it for a path, and one with braces for DOT.
_ESCAPED = re.compile(r'[^ -~]|["&{}]|\.(?=txt|dot|gml)')


def write_gml(graph: Graph) -> str:
    """A bidirected edge becomes a latent parent of its ends, an undirected one two edges."""
    ids = {name: number for number, name in enumerate(graph.nodes)}
    nodes = [_node(graph, name, ids[name], roles) for name, roles in roles_by_name(graph).items()]
    for name, title in group_by_name(graph).items():
        nodes[ids[name]] += f" group {_quoted(title)}"
    edges = [(ids[source], ids[target], "") for source, target in graph.edges]
    for number, pair in enumerate(graph.bidirected, len(ids)):
        label = unused(f"U{number - len(ids) + 1}", ids)
        nodes.append(f'id {number} label "{label}" observed "no" kind "{STAND_IN}"')
        edges += [(number, ids[end], "") for end in pair]
    for one, other in graph.undirected:
        edges += [(ids[a], ids[b], ' kind "undirected"') for a, b in ((one, other), (other, one))]
    lines = ["graph [", "  directed 1"]
    if len({edge[:2] for edge in edges}) < len(edges):
        lines.append("  multigraph 1")
    lines += [f"  node [ {node} ]" for node in nodes]
    lines += [f"  edge [ source {a} target {b}{kind} ]" for a, b, kind in edges]
    return "\n".join([*lines, "]\n"])


def _node(graph: Graph, name: str, number: int, roles: list[str]) -> str:
    parts = [f"id {number} label {_quoted(name)}"]
    if roles:
        parts.append(f'role "{" ".join(roles)}"')
    if "latent" in roles:
        parts.append('observed "no"')
    if name in graph.descriptions:
        parts.append(f"description {_quoted(graph.descriptions[name])}")
    if name in graph.positions:
        x, y = map(decimal, graph.positions[name])
        parts.append(f"graphics [ x {x} y {y} ]")
    return " ".join(parts)


def _quoted(text: str) -> str:
    return '"' + _ESCAPED.sub(lambda match: f"&#{ord(match[0])};", text) + '"'

"""A graph as Graphviz's DOT."""

import re

from causal_core.formats.graph.writers.common import decimal, edges_by_kind, roles_by_name, unused
from causal_core.graph import Graph

_EDGE_STYLES = {
    "directed": "",
    "bidirected": " [dir=both, style=dashed]",
    "undirected": " [dir=none]",
}
# Graphviz's reader gives up on a quoted string of more than 16,384 bytes.
_CHUNK = re.compile(r"(?s)(?:\\.|.){1,2000}")
_CONTROL = r"[\x00-\x08\x0b-\x1f]"
_ODD_SPACE = r"[^\S ]|(?<!\S) | \Z"
# An id cannot hold an odd backslash before a quote or an end, and Graphviz reserves a leading %.
_UNWRITABLE = re.compile(rf'\\(?="|\n|\Z)|\A%|{_CONTROL}')


def is_dot_id(name: str) -> bool:
    return not _UNWRITABLE.search(name)


def write_dot(graph: Graph) -> str:
    ids, taken = {}, set(graph.nodes)
    for name in graph.nodes:
        ids[name] = name
        if not is_dot_id(name):
            ids[name] = unused(re.sub(rf"[\\%]|{_CONTROL}", "_", name), taken)
            taken.add(ids[name])
    quoted = {name: _quoted(node) for name, node in ids.items()}
    labelled = {name for name in ids if ids[name] != name or re.search(r"\\|&#?\w+;", name)}
    # Once one node has a label, pygraphviz leaves the others blank without this default.
    lines = ["digraph {", '  node [label="\\N"];'] if labelled else ["digraph {"]
    for name, roles in roles_by_name(graph).items():
        attributes = {}
        if name in labelled:
            attributes["label"] = _shown(name, keep=_ODD_SPACE)
        if roles:
            attributes["role"] = " ".join(roles)
        if "latent" in roles:
            attributes |= {"observed": "no", "style": "dashed"}
        if name in graph.positions:
            x, y = graph.positions[name]
            attributes["pos"] = f"{decimal(x)},{decimal(-y)}"
        if name in graph.descriptions:
            attributes["tooltip"] = _shown(graph.descriptions[name], keep=rf"\n|{_CONTROL}")
        listed = ", ".join(f"{key}={_quoted(value)}" for key, value in attributes.items())
        lines.append(f"  {quoted[name]} [{listed}];" if listed else f"  {quoted[name]};")
    for number, (title, members) in enumerate(graph.groups.items(), 1):
        lines.append(f"  subgraph cluster_{number} {{")
        lines.append(f"    label={_quoted(_shown(title, keep=_ODD_SPACE))};")
        lines += [*(f"    {quoted[name]};" for name in members), "  }"]
    for source, target, kind in edges_by_kind(graph):
        lines.append(f"  {quoted[source]} -> {quoted[target]}{_EDGE_STYLES[kind]};")
    return "\n".join([*lines, "}\n"])


def _shown(text: str, *, keep: str) -> str:
    """Text that Graphviz shows as it is. What matches `keep` is spelled as an entity."""
    escaped = text.replace("\\", "\\\\").replace("&", "&amp;")
    return re.sub(f"{keep}|{_CONTROL}", lambda match: f"&#{ord(match[0])};", escaped)


def _quoted(text: str) -> str:
    return " + ".join(f'"{chunk}"' for chunk in _CHUNK.findall(text.replace('"', '\\"')))

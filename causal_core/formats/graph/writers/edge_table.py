"""A graph as CSV with one edge a row."""

from itertools import compress

from causal_core.formats.graph.writers.common import edges_by_kind, group_by_name, roles_by_name
from causal_core.formats.table import write_csv
from causal_core.graph import Graph


def write_edge_table(graph: Graph) -> str:
    """A variable with a role, a description, a group or no edges gets a row of its own."""
    rows = [[source, target, kind, "", "", ""] for source, target, kind in edges_by_kind(graph)]
    linked = {name for row in rows for name in row[:2]}
    group_of = group_by_name(graph)
    for name, roles in roles_by_name(graph).items():
        about = [" ".join(roles), graph.descriptions.get(name, ""), group_of.get(name, "")]
        if any(about) or name not in linked:
            rows.append([name, "", "", *about])
    needed = {
        "source": True,
        "target": True,
        "type": bool(graph.bidirected or graph.undirected),
        "role": any(row[3] for row in rows),
        "description": bool(graph.descriptions),
        "group": bool(graph.groups),
    }
    return write_csv(compress(row, needed.values()) for row in (list(needed), *rows))

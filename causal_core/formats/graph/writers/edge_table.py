"""A graph as CSV with one edge a row."""

from itertools import compress

from causal_core.formats.graph.writers.common import edges_by_kind, roles_by_name
from causal_core.formats.table import write_csv
from causal_core.graph import Graph


def write_edge_table(graph: Graph) -> str:
    """A variable with a role, a description or no edges also gets a row of its own."""
    rows = [[source, target, kind, "", ""] for source, target, kind in edges_by_kind(graph)]
    linked = {name for row in rows for name in row[:2]}
    for name, roles in roles_by_name(graph).items():
        if roles or name in graph.descriptions or name not in linked:
            rows.append([name, "", "", " ".join(roles), graph.descriptions.get(name, "")])
    needed = {
        "source": True,
        "target": True,
        "type": bool(graph.bidirected or graph.undirected),
        "role": any(row[3] for row in rows),
        "description": bool(graph.descriptions),
    }
    return write_csv(compress(row, needed.values()) for row in (list(needed), *rows))

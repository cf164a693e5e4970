"""What several writers need."""

from collections.abc import Container, Iterator
from decimal import Decimal

from causal_core.graph import ROLES, Graph


def roles_by_name(graph: Graph) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {name: [] for name in graph.nodes}
    for role in ROLES:
        for name in getattr(graph, role):
            roles[name].append(role)
    return roles


def group_by_name(graph: Graph) -> dict[str, str]:
    return {name: title for title, members in graph.groups.items() for name in members}


def edges_by_kind(graph: Graph) -> Iterator[tuple[str, str, str]]:
    """Each edge as (source, target, 'directed', 'bidirected' or 'undirected')."""
    yield from ((*pair, "directed") for pair in graph.edges)
    yield from ((*pair, "bidirected") for pair in graph.bidirected)
    yield from ((*pair, "undirected") for pair in graph.undirected)


def decimal(number: float) -> str:
    """Exact and without an exponent, which DAGitty and GML would misread."""
    text = format(Decimal(repr(number + 0.0)), "f")
    return text if "." in text else f"{text}.0"


def unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "_"
    return name

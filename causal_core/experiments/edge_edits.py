"""Single changes to a graph's edges, tried on a copy."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from causal_core.bitgraph import BitGraph
from causal_core.errors import InputError
from causal_core.graph import Edge, Graph

Action = Literal["delete", "reverse", "add"]
Table = list[tuple[object, ...]]
"""Rows for a CSV file or the report. The first is the header."""


@dataclass(frozen=True)
class EdgeEdit:
    """A reversal names the edge as it stands, before it is turned."""

    action: Action
    source: str
    target: str
    bidirected: bool = False

    @property
    def edge(self) -> Edge:
        return self.source, self.target

    @property
    def link(self) -> str:
        return f"{self.source} {'↔' if self.bidirected else '→'} {self.target}"

    def __str__(self) -> str:
        return f"{self.action.capitalize()} {self.link}"


def apply_edits(graph: Graph, edits: Iterable[EdgeEdit]) -> Graph:
    """The graph after these edits, in order. It may have a cycle."""
    directed, bidirected = dict.fromkeys(graph.edges), dict.fromkeys(graph.bidirected)
    for edit in edits:
        graph.bits.mask(edit.edge)
        if edit.source == edit.target:
            raise InputError(f"An edge needs two variables, but both ends are “{edit.source}”.")
        edges, edge = bidirected if edit.bidirected else directed, edit.edge
        if edit.bidirected and edge[::-1] in edges:
            edge = edge[::-1]
        if edit.action == "add":
            if edge in edges:
                raise InputError(f"The graph already has the edge {edit.link}.")
            edges[edge] = None
        elif edge not in edges:
            raise InputError(f"The graph has no edge {edit.link} to {edit.action}.")
        else:
            del edges[edge]
            if edit.action == "reverse":
                edges[edge[::-1]] = None
    return graph.replace(edges=directed, bidirected=bidirected)


def descendant_masks(graph: Graph) -> list[int]:
    """For each variable, itself and all that it causes."""
    return _closed(graph, reversed(graph.order), graph.edges)


def ancestor_masks(graph: Graph) -> list[int]:
    """For each variable, itself and all that causes it."""
    return _closed(graph, graph.order, (edge[::-1] for edge in graph.edges))


def _closed(graph: Graph, order: Iterable[str], steps: Iterable[Edge]) -> list[int]:
    index = graph.bits.index
    onward: dict[str, list[int]] = {name: [] for name in graph.nodes}
    for start, end in steps:
        onward[start].append(index[end])
    masks = [1 << position for position in range(len(index))]
    for name in order:
        for other in onward[name]:
            masks[index[name]] |= masks[other]
    return masks


def can_reverse(bits: BitGraph, ancestors: list[int], source: int, target: int) -> bool:
    """Turning an edge makes a cycle exactly when a second path runs beside it."""
    return bits.children[source] & ancestors[target] == 1 << target

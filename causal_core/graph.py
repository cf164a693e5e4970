"""The immutable causal graph."""

import hashlib
import json
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import chain
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from causal_core.bitgraph import BitGraph, Path, unknown_variable
from causal_core.errors import CycleError, InputError, LimitError, UndirectedEdgesError
from causal_core.ordering import find_cycle, topological_order

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[str, str]
Position = tuple[float, float]
Rename = Callable[[str], str]

MAX_VARIABLES = 5_000
MAX_EDGES = 200_000
ROLES = ("exposure", "outcome", "latent", "adjusted", "selected")


def check_size(variables: int, edges: int) -> None:
    """Refuse a graph past the limits. Readers call this while they count."""
    if variables > MAX_VARIABLES:
        raise LimitError(f"The graph has more than {MAX_VARIABLES:,} variables, the limit.")
    if edges > MAX_EDGES:
        raise LimitError(f"The graph has more than {MAX_EDGES:,} edges, the limit.")


@dataclass(frozen=True, init=False, repr=False)
class Graph:
    """Variables, edges and roles, each in the order given and without repeats.

    A graph may hold cycles and undirected edges, so that it can be loaded and mended; whatever
    needs a DAG calls `require_dag`. In `positions`, x grows rightwards and y downwards. `groups`
    are named themes; a variable is in one at most, and a group without members is dropped.
    """

    nodes: tuple[str, ...]
    edges: tuple[Edge, ...]
    bidirected: tuple[Edge, ...]
    undirected: tuple[Edge, ...]
    exposure: tuple[str, ...]
    outcome: tuple[str, ...]
    latent: tuple[str, ...]
    adjusted: tuple[str, ...]
    selected: tuple[str, ...]
    positions: Mapping[str, Position] = field(hash=False)
    descriptions: Mapping[str, str] = field(hash=False)
    groups: Mapping[str, tuple[str, ...]] = field(hash=False)

    def __init__(
        self,
        edges: Iterable[Edge] = (),
        *,
        nodes: Iterable[str] = (),
        bidirected: Iterable[Edge] = (),
        undirected: Iterable[Edge] = (),
        exposure: Iterable[str] = (),
        outcome: Iterable[str] = (),
        latent: Iterable[str] = (),
        adjusted: Iterable[str] = (),
        selected: Iterable[str] = (),
        positions: Mapping[str, Position] | None = None,
        descriptions: Mapping[str, str] | None = None,
        groups: Mapping[str, Iterable[str]] | None = None,
    ) -> None:
        pairs = {
            "edges": tuple(dict.fromkeys((source, target) for source, target in edges)),
            "bidirected": _unordered_pairs(bidirected),
            "undirected": _unordered_pairs(undirected),
        }
        known = dict.fromkeys(
            chain(distinct_names(nodes), *map(chain.from_iterable, pairs.values()))
        )
        for name in known:
            if not isinstance(name, str) or not name:
                raise InputError(f"A variable's name must be text and not empty, unlike {name!r}.")
        holders = (exposure, outcome, latent, adjusted, selected)
        roles = dict(zip(ROLES, map(distinct_names, holders), strict=True))
        places = {name: (float(x), float(y)) for name, (x, y) in (positions or {}).items()}
        texts = {name: text for name, text in (descriptions or {}).items() if text}
        themes = _disjoint_groups(groups or {})
        for name in chain(*roles.values(), places, texts, *themes.values()):
            if name not in known:
                raise unknown_variable(name, known)
        for name, place in places.items():
            if not all(map(math.isfinite, place)):
                raise InputError(f"The position of “{name}” is not a pair of finite numbers.")
        self.__dict__.update(
            pairs | roles,
            nodes=tuple(known),
            positions=MappingProxyType(places),
            descriptions=MappingProxyType(texts),
            groups=MappingProxyType(themes),
        )

    def __repr__(self) -> str:
        return f"<Graph of {len(self.nodes)} variables and {self.edge_count} edges>"

    def replace(self, **changes: Any) -> "Graph":
        """A copy with some of the constructor's arguments changed."""
        return Graph(**{part.name: getattr(self, part.name) for part in fields(self)} | changes)

    @classmethod
    def from_networkx(cls, graph: "nx.DiGraph[Any]") -> "Graph":
        """Nodes become their `str`. DoWhy's `observed="no"` marks a latent."""
        if not graph.is_directed():
            raise InputError("The networkx graph is undirected. Give a DiGraph.")
        check_size(graph.number_of_nodes(), graph.number_of_edges())
        if len({str(node) for node in graph}) < len(graph):
            raise InputError("Two nodes of the networkx graph have the same name as text.")
        return cls(
            [(str(source), str(target)) for source, target in graph.edges()],
            nodes=map(str, graph),
            latent=[str(n) for n, data in graph.nodes(data=True) if data.get("observed") == "no"],
        )

    def to_networkx(self) -> "nx.DiGraph[str]":
        """The variables and the directed edges."""
        import networkx as nx

        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        graph.add_nodes_from(self.latent, observed="no")
        graph.add_edges_from(self.edges)
        return graph

    @property
    def edge_count(self) -> int:
        """Edges of all three kinds."""
        return len(self.edges) + len(self.bidirected) + len(self.undirected)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for graphs that differ only in positions, descriptions and groups."""
        roles = [getattr(self, role) for role in ROLES]
        text = json.dumps([self.nodes, self.edges, self.bidirected, self.undirected, roles])
        return hashlib.sha256(text.encode()).hexdigest()[:20]

    @cached_property
    def bits(self) -> BitGraph:
        """The graph as bit masks, with bit i for `nodes[i]`. Undirected edges are left out."""
        index = {name: position for position, name in enumerate(self.nodes)}
        parents, children, spouses = ([0] * len(index) for _ in range(3))
        for source, target in self.edges:
            children[index[source]] |= 1 << index[target]
            parents[index[target]] |= 1 << index[source]
        for one, other in self.bidirected:
            spouses[index[one]] |= 1 << index[other]
            spouses[index[other]] |= 1 << index[one]
        return BitGraph(self.nodes, tuple(parents), tuple(children), tuple(spouses))

    @cached_property
    def _successors(self) -> list[list[int]]:
        index = self.bits.index
        successors: list[list[int]] = [[] for _ in self.nodes]
        for source, target in self.edges:
            successors[index[source]].append(index[target])
        return successors

    @cached_property
    def cycle(self) -> tuple[str, ...] | None:
        """One directed cycle, ending with the name it starts with, or None."""
        ring = find_cycle(self._successors)
        return None if ring is None else tuple(self.nodes[index] for index in ring)

    @property
    def is_dag(self) -> bool:
        return self.cycle is None and not self.undirected

    def require_dag(self) -> None:
        if self.cycle is not None:
            raise CycleError(self.cycle)
        if self.undirected:
            raise UndirectedEdgesError(self.undirected)

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The topological order that stays closest to `nodes`."""
        self.require_dag()
        return tuple(self.nodes[index] for index in topological_order(self._successors))

    def parents(self, name: str) -> tuple[str, ...]:
        return self._row(self.bits.parents, name)

    def children(self, name: str) -> tuple[str, ...]:
        return self._row(self.bits.children, name)

    def _row(self, table: tuple[int, ...], name: str) -> tuple[str, ...]:
        return self.bits.names_of(table[self.bits.mask([name]).bit_length() - 1])

    def subgraph(self, names: Iterable[str]) -> "Graph":
        """Only these variables, with their roles and the edges among them."""
        kept = set(self.bits.names_of(self.bits.mask(names)))
        parts: dict[str, Any] = {}
        for part in ("nodes", *ROLES):
            parts[part] = [name for name in getattr(self, part) if name in kept]
        for part in ("edges", "bidirected", "undirected"):
            parts[part] = [pair for pair in getattr(self, part) if kept.issuperset(pair)]
        for part in ("positions", "descriptions"):
            parts[part] = {n: value for n, value in getattr(self, part).items() if n in kept}
        parts["groups"] = {
            title: [name for name in members if name in kept]
            for title, members in self.groups.items()
        }
        return Graph(**parts)

    def renamed(self, rename: Rename) -> "Graph":
        """With every variable under the name that `rename` gives it."""
        parts: dict[str, Any] = {p: map(rename, getattr(self, p)) for p in ("nodes", *ROLES)}
        for part in ("edges", "bidirected", "undirected"):
            parts[part] = [(rename(one), rename(other)) for one, other in getattr(self, part)]
        for part in ("positions", "descriptions"):
            parts[part] = {rename(name): value for name, value in getattr(self, part).items()}
        parts["groups"] = {title: map(rename, members) for title, members in self.groups.items()}
        return Graph(**parts)

    def separated(
        self, first: Iterable[str], second: Iterable[str], *, given: Iterable[str] = ()
    ) -> bool:
        """Whether `given` d-separates the two sets of variables."""
        self.require_dag()
        return self.bits.separated(*self.bits.disjoint_masks(first, second, given))

    def open_path(
        self, first: Iterable[str], second: Iterable[str], *, given: Iterable[str] = ()
    ) -> Path | None:
        """A shortest path that `given` leaves open between the two sets, or None."""
        self.require_dag()
        return self.bits.open_path(*self.bits.disjoint_masks(first, second, given))


def distinct_names(names: Iterable[str]) -> tuple[str, ...]:
    if isinstance(names, str):
        raise InputError(f"Give a collection of names, such as [{names!r}], not one text.")
    return tuple(dict.fromkeys(names))


def _disjoint_groups(groups: Mapping[str, Iterable[str]]) -> dict[str, tuple[str, ...]]:
    if not isinstance(groups, Mapping):
        raise InputError("Give the groups by name, such as {'Lifestyle': ['Smoking', 'Diet']}.")
    listed = {title: distinct_names(members) for title, members in groups.items()}
    group_of: dict[str, str] = {}
    for title, members in listed.items():
        if not isinstance(title, str) or not title.strip():
            raise InputError(f"A group's name must be text and not empty, unlike {title!r}.")
        for name in members:
            if group_of.setdefault(name, title) != title:
                raise InputError(
                    f"“{name}” is in the groups “{group_of[name]}” and “{title}”. "
                    "A variable can be in only one."
                )
    return {title: members for title, members in listed.items() if members}


def _unordered_pairs(pairs: Iterable[Edge]) -> tuple[Edge, ...]:
    unique: dict[Edge, None] = {}
    for one, other in pairs:
        if one == other:
            raise InputError(f"“{one}” is joined to itself by an edge that needs two variables.")
        if (other, one) not in unique:
            unique[one, other] = None
    return tuple(unique)

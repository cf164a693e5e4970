"""Edits of the graph. Each gives the new graph and says in words what it did."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from causal_core.bitgraph import indices
from causal_core.drawing import ARROWS, Kind, LinkKey, graph_links, link_key
from causal_core.errors import CycleError, InputError
from causal_core.graph import ROLES, Graph, Position, check_size
from causal_core.ordering import shortest_path
from causal_core.wording import chain, listing

_PARTS: Mapping[Kind, str] = {
    "directed": "edges",
    "bidirected": "bidirected",
    "undirected": "undirected",
}


@dataclass(frozen=True)
class Edit:
    graph: Graph
    text: str = ""
    """Empty for an edit that only moves things, which the list of changes leaves out."""
    renamed: tuple[str, str] | None = None
    """A rename's old and new name. `graph` then still has the old one."""


def describe_link(link: LinkKey) -> str:
    return f"{link[0]} {ARROWS[link[2]]} {link[1]}"


def describe_rename(old: str, new: str) -> str:
    return f"Renamed {old} to {new}"


def add_variable(graph: Graph, name: str, *, position: Position | None = None) -> Edit:
    _check_free(graph, name)
    check_size(len(graph.nodes) + 1, 0)
    positions = {**graph.positions, **({name: position} if position else {})}
    return Edit(graph.replace(nodes=[*graph.nodes, name], positions=positions), f"Added {name}")


def rename(graph: Graph, old: str, new: str) -> Edit:
    graph.bits.mask([old])
    if new == old:
        return Edit(graph)
    _check_free(graph, new)
    return Edit(graph, describe_rename(old, new), renamed=(old, new))


def connect(graph: Graph, link: LinkKey) -> Edit:
    return Edit(_with_link(graph, link), f"Added {describe_link(link)}")


def replace_link(graph: Graph, old: LinkKey, new: LinkKey) -> Edit:
    """Reverse an edge, or change its kind."""
    changed = _with_link(_without_links(graph, [old]), new)
    return Edit(changed, f"Changed {describe_link(old)} to {describe_link(new)}")


def reverse(graph: Graph, link: LinkKey) -> Edit:
    return replace_link(graph, link, (link[1], link[0], "directed"))


def flip(graph: Graph) -> Edit:
    flipped = [(target, source) for source, target in graph.edges]
    return Edit(graph.replace(edges=flipped), "Reversed every arrow")


def delete(graph: Graph, *, names: Sequence[str] = (), links: Sequence[LinkKey] = ()) -> Edit:
    kept = graph.bits.names_of(graph.bits.everything & ~graph.bits.mask(names))
    text = f"Deleted {listing([*names, *map(describe_link, links)])}"
    return Edit(_without_links(graph, links).subgraph(kept), text)


def set_role(graph: Graph, names: Sequence[str], role: str | None) -> Edit:
    """Give these variables this one role, or none."""
    if role is not None and role not in ROLES:
        raise InputError(f"A role is {listing(ROLES)}, not “{role}”.")
    holders = {part: [n for n in getattr(graph, part) if n not in names] for part in ROLES}
    if role is None:
        return Edit(graph.replace(**holders), f"Cleared the role of {listing(names)}")
    holders[role] += names
    return Edit(graph.replace(**holders), f"Marked {listing(names)} as {role}")


def describe(graph: Graph, name: str, description: str) -> Edit:
    descriptions = {**graph.descriptions, name: description}
    return Edit(graph.replace(descriptions=descriptions), f"Described {name}")


def move(graph: Graph, positions: Mapping[str, Position]) -> Edit:
    return Edit(graph.replace(positions={**graph.positions, **positions}))


def tidy(graph: Graph) -> Edit:
    """Forget the positions, which leaves the layout to the canvas."""
    return Edit(graph.replace(positions={}))


def rewrite(graph: Graph, typed: Graph) -> Edit:
    """Take over a graph from the text view, which shows no positions or descriptions.

    If the only difference is one variable's name, this is a rename. A text without any group,
    such as one pasted from another program, leaves the groups as they are.
    """
    gone = [name for name in graph.nodes if name not in typed.bits.index]
    new = [name for name in typed.nodes if name not in graph.bits.index]
    after = _statements(typed)
    comparable = graph if typed.groups else graph.replace(groups={})
    if len(gone) == len(new) == 1:
        renamed = comparable.renamed(lambda name: new[0] if name == gone[0] else name)
        if _statements(renamed) == after:
            return rename(graph, gone[0], new[0])
    if typed.cycle and not graph.cycle:
        raise CycleError(typed.cycle)
    staying = [name for name in graph.nodes if name in typed.bits.index]
    kept, before = graph.subgraph(staying), _statements(comparable.subgraph(staying))
    parts = [
        ("added", [*new, *sorted(after - before)]),
        ("deleted", [*gone, *sorted(before - after)]),
    ]
    text = "; ".join(f"{verb} {listing(items)}" for verb, items in parts if items)
    if not text:
        return Edit(graph)
    merged = typed.replace(
        nodes=[*kept.nodes, *new],
        positions=typed.positions or kept.positions,
        descriptions={**kept.descriptions, **typed.descriptions},
        groups=typed.groups or kept.groups,
    )
    return Edit(merged, text[0].upper() + text[1:])


def _statements(graph: Graph) -> set[str]:
    links = (link_key(link.source, link.target, link.kind) for link in graph_links(graph))
    roles = (f"{holder} as {role}" for role in ROLES for holder in getattr(graph, role))
    members = (f"{name} in {title}" for title, names in graph.groups.items() for name in names)
    return {*map(describe_link, links), *roles, *members}


def _check_free(graph: Graph, name: str) -> None:
    if not name.strip():
        raise InputError("A variable needs a name.")
    if name in graph.bits.index:
        raise InputError(f"There is already a variable named “{name}”.")


def _with_link(graph: Graph, link: LinkKey) -> Graph:
    source, target, kind = link
    bits = graph.bits
    bits.mask([source, target])
    check_size(0, graph.edge_count + 1)
    if kind == "directed" and (source, target) not in graph.edges:
        successors = [list(indices(row)) for row in bits.children]
        if back := shortest_path(successors, [bits.index[target]], bits.index[source]):
            cycle = [source, *(bits.names[index] for index in back)]
            message = f"{describe_link(link)} would close the cycle {chain(cycle, arrow='→')}."
            raise CycleError(cycle, message=message)
    return graph.replace(**{_PARTS[kind]: [*getattr(graph, _PARTS[kind]), (source, target)]})


def _without_links(graph: Graph, links: Iterable[LinkKey]) -> Graph:
    gone = {link_key(*link) for link in links}
    for link in gone - {link.key for link in graph_links(graph)}:
        raise InputError(f"The graph has no edge {describe_link(link)}.")
    return graph.replace(
        **{
            part: [
                edge
                for edge in getattr(graph, part)
                if link_key(edge[0], edge[1], kind) not in gone
            ]
            for kind, part in _PARTS.items()
        }
    )

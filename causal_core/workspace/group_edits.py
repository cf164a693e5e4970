"""Edits of the graph's groups."""

from collections.abc import Iterable, Mapping, Sequence

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.wording import listing
from causal_core.workspace.edits import Edit


def set_groups(graph: Graph, groups: Mapping[str, Iterable[str]]) -> Edit:
    """These groups in place of all that the graph has."""
    changed = graph.replace(groups=groups)
    titles = listing(list(changed.groups))
    return Edit(changed, f"Set the groups to {titles}" if titles else "Removed the groups")


def group(graph: Graph, names: Sequence[str], title: str) -> Edit:
    """Move these variables into the group of this name, which may be new."""
    title = _title(title)
    staying = graph.groups.get(title, ())
    groups = {**_without(graph, names), title: [*staying, *names]}
    return Edit(graph.replace(groups=groups), f"Put {listing(names)} in the group {title}")


def ungroup(graph: Graph, names: Sequence[str]) -> Edit:
    graph.bits.mask(names)
    return Edit(graph.replace(groups=_without(graph, names)), f"Ungrouped {listing(names)}")


def rename_group(graph: Graph, old: str, new: str) -> Edit:
    """Taking the name of another group joins the two."""
    if old not in graph.groups:
        raise InputError(f"The graph has no group named “{old}”.")
    new = _title(new)
    if new in graph.groups:
        return group(graph, graph.groups[old], new)
    groups = {new if title == old else title: names for title, names in graph.groups.items()}
    return Edit(graph.replace(groups=groups), f"Renamed the group {old} to {new}")


def _title(typed: str) -> str:
    if not typed.strip():
        raise InputError("A group needs a name.")
    return typed.strip()


def _without(graph: Graph, names: Iterable[str]) -> dict[str, list[str]]:
    gone = set(names)
    return {title: [n for n in held if n not in gone] for title, held in graph.groups.items()}

"""Merges graphs in which a name already means the same variable on every side."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from causal_core.graph import ROLES, Graph
from causal_core.workspace.merging import sentences
from causal_core.workspace.merging.values import Clash, merge_parts

Facts = dict[tuple[str, ...], Any]
"""A graph taken apart. A key is the name of a part, and then the variables that it is about."""


def merge_graphs(base: Graph, ours: Graph, theirs: Graph) -> tuple[Graph, list[str]]:
    """The graph with both sides' edits, and a sentence for each edit that had to give way."""
    if base in (ours, theirs):
        return (theirs if ours == base else ours), []
    titles = _new_titles(base, theirs) | _new_titles(base, ours)
    old, mine, other = (_facts(graph, titles) for graph in (base, ours, theirs))
    needed = (_built_on(old, mine) - set(theirs.nodes)) | (_built_on(old, other) - set(ours.nodes))
    # A variable without its other arrows would be a claim that nobody made.
    for graph, facts in ((ours, mine), (theirs, other)):
        deleted = needed.difference(graph.nodes)
        facts.update({key: value for key, value in old.items() if deleted.intersection(key[1:])})
    clashes: list[Clash] = []
    merged = _graph(merge_parts((old, mine, other), clashes))
    said = [sentences.kept_variable(name) for name in sorted(needed)]
    for clash in clashes:
        if isinstance(key := clash.path[0], tuple) and key[0] != "position":
            said.append(sentences.overruled(f"the {key[0]} of {key[1]}", clash.theirs))
    # A cycle that one side had by itself is for the user to mend.
    while merged.cycle and not ours.cycle and not theirs.cycle:
        edge = next(edge for edge in pairwise(merged.cycle) if edge not in theirs.edges)
        said.append(sentences.left_out(edge, merged.cycle))
        edges = [kept for kept in merged.edges if kept != edge]
        turned_back = [edge[::-1]] if edge[::-1] in theirs.edges else []
        merged = merged.replace(edges=edges + turned_back)
    return merged, said


def _new_titles(base: Graph, side: Graph) -> dict[str, str]:
    """The groups that a side has renamed."""
    return {
        old: new
        for old in base.groups.keys() - side.groups.keys()
        for new in side.groups.keys() - base.groups.keys()
        if set(base.groups[old]) <= set(side.groups[new])
    }


def _built_on(old: Facts, side: Facts) -> set[str]:
    """The old variables that a side says something new about."""
    news = (key for key, value in side.items() if key[0] != "position" and old.get(key) != value)
    return {name for key in news for name in key[1:] if ("variable", name) in old}


def _facts(graph: Graph, titles: dict[str, str]) -> Facts:
    facts: Facts = {("variable", name): True for name in graph.nodes}
    facts |= {("edges", *edge): True for edge in graph.edges}
    for part in ("bidirected", "undirected"):
        facts |= {(part, *sorted(pair)): True for pair in getattr(graph, part)}
    for role in ROLES:
        for name in getattr(graph, role):
            facts["role", name] = (*facts.get(("role", name), ()), role)
    facts |= {("position", name): place for name, place in graph.positions.items()}
    facts |= {("description", name): text for name, text in graph.descriptions.items()}
    for title, members in graph.groups.items():
        facts |= {("group", name): titles.get(title, title) for name in members}
    return facts


def _graph(facts: Facts) -> Graph:
    parts: dict[str, dict[Any, Any]] = defaultdict(dict)
    for (part, *names), value in facts.items():
        if all(("variable", name) in facts for name in names):
            parts[part][names[0] if len(names) == 1 else tuple(names)] = value
    groups = defaultdict(list)
    for name, title in parts["group"].items():
        groups[title].append(name)
    roles: dict[str, Any] = {
        role: [name for name, held in parts["role"].items() if role in held] for role in ROLES
    }
    return Graph(
        parts["edges"],
        nodes=parts["variable"],
        bidirected=parts["bidirected"],
        undirected=parts["undirected"],
        positions=parts["position"],
        descriptions=parts["description"],
        groups=groups,
        **roles,
    )

"""From the pair of variables that a reviewer objects to, to the edit that would satisfy them."""

from collections import Counter
from collections.abc import Iterable

from causal_core.drawing import LinkKey
from causal_core.graph import Graph
from causal_core.workspace import Edit, Objection, Verdict, edits


def objections_to(one: str, other: str, links: Iterable[LinkKey]) -> list[Objection]:
    """What could be true of two variables in place of what these links say."""
    present = {link for link in links if {*link[:2]} == {one, other}}
    hidden = any(kind == "bidirected" for *_, kind in present)
    offered = {
        Objection(one, other, "no link"): bool(present),
        Objection(one, other, "causes"): (one, other, "directed") not in present,
        Objection(other, one, "causes"): (other, one, "directed") not in present,
        Objection(one, other, "hidden cause"): not hidden,
    }
    return [objection for objection, differs in offered.items() if differs]


def is_open(objection: Objection, graph: Graph) -> bool:
    """Whether the graph has both variables, and still says something else of them."""
    one, other = objection.one, objection.other
    known = one != other and graph.bits.index.keys() >= {one, other}
    return known and objection in objections_to(one, other, _links(graph, one, other))


def is_met(objection: Objection, graph: Graph) -> bool:
    known = graph.bits.index.keys() >= {objection.one, objection.other}
    return known and not is_open(objection, graph)


def open_objections(verdicts: Iterable[Verdict], graph: Graph) -> list[tuple[Objection, int]]:
    """Each with the number of verdicts that raise it, the most common first."""
    raised = Counter(_in_order(v.objection) for v in verdicts if v.objection)
    return [pair for pair in raised.most_common() if is_open(pair[0], graph)]


def grant(graph: Graph, objection: Objection) -> Edit:
    if not is_open(objection, graph):
        return Edit(graph)
    one, other = objection.one, objection.other
    present = _links(graph, one, other)
    if objection.instead == "no link":
        return edits.delete(graph, links=present)
    if objection.instead == "hidden cause":
        return edits.connect(graph, (one, other, "bidirected"))
    if (other, one, "directed") in present:
        return edits.reverse(graph, (other, one, "directed"))
    return edits.connect(graph, (one, other, "directed"))


def _in_order(objection: Objection) -> Objection:
    if objection.instead == "causes" or objection.one < objection.other:
        return objection
    return Objection(objection.other, objection.one, objection.instead)


def _links(graph: Graph, one: str, other: str) -> list[LinkKey]:
    links: list[LinkKey] = [(*edge, "directed") for edge in graph.edges if {*edge} == {one, other}]
    return links + [(*edge, "bidirected") for edge in graph.bidirected if {*edge} == {one, other}]

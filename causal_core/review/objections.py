"""From the pair of variables that a reviewer objects to, to the edit that would satisfy them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from causal_core.drawing import LinkKey
from causal_core.graph import Graph
from causal_core.review.consensus import Panel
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


def open_objections(panel: Panel, graph: Graph) -> dict[Objection, int]:
    """Each with the number of people who hold it, the most common first.

    An objection outlasts its claim, which an edit for another objection may have changed. Only
    its author's later verdict on the same two variables takes it back.
    """
    held: dict[Hashable, list[Verdict]] = defaultdict(list)
    for verdict in sorted(panel.verdicts, key=lambda verdict: (verdict.time, verdict.round)):
        own = held[panel.author(verdict), verdict.kind == "hidden cause"]
        own[:] = [earlier for earlier in own if not _takes_back(verdict, earlier)]
        if verdict.objection:
            own.append(verdict)
    holders = defaultdict(set)
    for verdict in (verdict for own in held.values() for verdict in own):
        if verdict.objection and is_open(verdict.objection, graph):
            holders[_in_order(verdict.objection)].add(panel.author(verdict))
    return {each: len(holders[each]) for each in sorted(holders, key=lambda o: -len(holders[o]))}


def _takes_back(later: Verdict, earlier: Verdict) -> bool:
    raised = earlier.objection
    if raised is None or not raised.is_between(later.first, later.second):
        return False
    # To disagree again without naming any pair is to stand by the one named before.
    return later.answer != "disagree" or later.objection is not None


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

"""The graphs of bnlearn, igraph, causaleffect, DiagrammeR and visNetwork."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

from causal_core.formats.graph.code.r_tables import Call, table_pairs
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    COMPUTED,
    Items,
    Step,
    Text,
    Unknown,
    Value,
    Version,
    cause_of,
    linking,
    model_of,
    name_of,
    names_of,
    unlinking,
)
from causal_core.formats.graph.draft import BIDIRECTED, DIRECTED, REVERSED, UNDIRECTED, Draft
from causal_core.formats.graph.readers import edge_columns

# Their arguments are igraph's own notation, such as A:B -+ C, and not R's.
LITERALS = ("graph_from_literal", "graph.formula")
_NAME = r"""[\w.]++|"[^"]++"|'[^']++'|`[^`]++`"""
_LITERAL_TOKEN = re.compile(rf"#.*|({_NAME})|([-+][-+\s]*+)")
_FROM_TABLE = (
    "graph_from_data_frame",
    "graph.data.frame",
    "graph_from_edgelist",
    "as_tidy_dagitty",
)


def changed(script: Script, version: Version, step: Step, line: int, *, owner: str) -> Version:
    """The graph after one more step. Under another name than its own, it is a new graph."""
    model = version.model
    if model.name not in ("", owner) or version.steps < len(model.steps):
        script.spend(items=version.steps)
        model = replace(model, steps=model.steps[: version.steps], line=line, name=owner)
        script.models.append(model)
    model.steps.append(step)
    return Version(model, len(model.steps))


def _empty_graph(call: Call) -> Value:
    model, names = call.script.model(call.line), names_of(call.get("nodes", 0))
    model.steps.append(lambda draft: [draft.node(name) for name in names or ()])
    model.counts = False  # Until it is given arcs.
    return Version(model, 1)


def _edit(call: Call) -> Value:
    """bnlearn's calls that set, drop or reverse one edge."""
    graph, script = call.get("x", 0), call.script
    one, other = (
        name_of(call.get("from", 1)),
        name_of(call.get("to", 1 + ("from" not in call.keys))),
    )
    if (model := model_of(graph)) is None:
        return Unknown()
    model.counts = True
    if not isinstance(graph, Version) or not one or not other or model.scope is not script.scope:
        script.doubt(model, script.scope.cause or cause_of(*call.values), call.line)
        return Unknown(model=model)

    def step(draft: Draft) -> None:
        ends = REVERSED if call.name == "reverse.arc" and (one, other) in draft.edges else DIRECTED
        unlinking([(one, other), (other, one)])(draft)
        if not call.name.startswith("drop"):
            draft.link(one, other, UNDIRECTED if call.name == "set.edge" else ends)

    return changed(script, graph, step, call.line, owner=call.owner)


def _from_tables(call: Call) -> Value:
    """A graph from a table of edges, whose ends may be rows or ids of a table of nodes."""
    if call.name in _FROM_TABLE:
        edges, nodes = call.get("d", 0), call.get("vertices")
    else:
        suffix = "_df" if call.name == "create_graph" else ""
        nodes, edges = call.matched(f"nodes{suffix}", f"edges{suffix}")
    if not isinstance(edges, Items) or not (pairs := table_pairs(edges)):
        return Unknown(cause_of(edges))
    if call.name == "as_tidy_dagitty" and not edge_columns(edges.keys):
        return Unknown()  # It also takes lists that are no tables.
    call.script.discard(edges)
    model = call.script.model(call.line)
    model.steps.append(linking(pairs, UNDIRECTED if call.get("directed") == 0 else DIRECTED))
    if isinstance(nodes, Items) and nodes.values:
        labels = names_of(nodes.get("label")) or []
        numbered = [str(number) for number in range(1, len(labels) + 1)]
        ids = names_of(nodes.values[0] if call.name in _FROM_TABLE else nodes.get("id"))
        ends = {end for pair in pairs for end in pair}
        ids = next((each for each in (ids, numbered, labels) if each and ends <= set(each)), [])
        model.steps.append(partial(_declare, ids, labels if len(labels) == len(ids) else []))
    return Version(model, len(model.steps))


def _declare(ids: list[str], labels: list[str], draft: Draft) -> None:
    for node in ids:
        draft.node(node)
    draft.labels |= {node: " ".join(text.split()) for node, text in zip(ids, labels, strict=False)}


def _literal(call: Call) -> Value:
    chains = [_chain(text.value) for text in call.unnamed if isinstance(text, Text)]
    directed = any("+" in link for _, links in chains for link in links)
    model = call.script.model(call.line)
    pairs: list[tuple[str, str]] = []
    for operands, links in chains:
        for (left, right), link in zip(pairwise(operands), links, strict=True):
            call.script.spend(items=len(left) * len(right))
            for one, other in product(left, right):
                pairs += [(one, other)] * (link.endswith("+") or not directed)
                pairs += [(other, one)] * link.startswith("+")
    names = [name for operands, _ in chains for operand in operands for name in operand]
    model.steps += [
        partial(_declare, names, []),
        linking(pairs, DIRECTED if directed else UNDIRECTED),
    ]
    model.sure = directed
    # Simplifying numbers the edges anew.
    model.numbered_edges = pairs if call.get("simplify") == 0 else []
    return Version(model, len(model.steps))


def _chain(text: str) -> tuple[list[list[str]], list[str]]:
    operands: list[list[str]] = [[]]
    links = []
    for name, link in _LITERAL_TOKEN.findall(text):
        if name:
            operands[-1].append(name.strip("\"'`"))
        elif link:
            links.append(link.strip())
            operands.append([])
    return operands, links


def _from_ends(call: Call) -> Value:
    """igraph's make_graph(c("a", "b", "b", "c")), where each two names are an edge."""
    listed = call.get("edges", 0)
    names = names_of(listed) if isinstance(listed, Items) else None
    if not names or len(names) % 2:
        return Unknown(cause_of(listed))
    model = call.script.model(call.line)
    model.numbered_edges = list(zip(names[::2], names[1::2], strict=True))
    ends = UNDIRECTED if call.get("directed") == 0 else DIRECTED
    model.steps.append(linking(model.numbered_edges, ends))
    return Version(model, 1)


def _edge_attribute(call: Call) -> Value:
    """causaleffect takes two opposite edges with the description "U" as a hidden common cause."""
    graph, name, index, value = call.matched("graph", "name", "index", "value")
    if not isinstance(graph, Version) or name_of(name) != "description":
        return graph
    edges = {str(number): edge for number, edge in enumerate(graph.model.numbered_edges, 1)}
    numbers = set(names_of(index) or ())
    hidden = [edge for number, edge in edges.items() if number in numbers]
    paired = len(hidden) == len(numbers) > 0 and set(hidden) == {(b, a) for a, b in hidden}
    if not paired or name_of(value) != "U" or graph.model.scope is not call.script.scope:
        call.script.doubt(graph.model, COMPUTED, call.line)
        return graph
    graph.model.numbered_edges = []  # A second such call is not followed.

    def step(draft: Draft) -> None:
        unlinking(hidden)(draft)
        linking([edge for number, edge in edges.items() if number not in numbers], DIRECTED)(draft)
        linking(hidden, BIDIRECTED)(draft)

    return changed(call.script, graph, step, call.line, owner=graph.model.name)


CALLS: dict[str, Callable[[Call], Value]] = {
    "empty.graph": _empty_graph,
    **dict.fromkeys(("set.arc", "drop.arc", "reverse.arc", "set.edge", "drop.edge"), _edit),
    **dict.fromkeys((*_FROM_TABLE, "create_graph", "visNetwork"), _from_tables),
    **dict.fromkeys(LITERALS, _literal),
    **dict.fromkeys(("make_graph", "make_directed_graph", "graph"), _from_ends),
    **dict.fromkeys(("set.edge.attribute", "set_edge_attr"), _edge_attribute),
}

"""JSON files: a graph, a saved workspace, a summary, or nodes and links as networkx lists them."""

import json
import re
from contextlib import suppress
from typing import Any

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import KINDS, Draft, Mark
from causal_core.formats.graph.json_graph import graph_from_json, load_json
from causal_core.formats.graph.readers.edge_header import edge_columns
from causal_core.formats.text import check_tokens, python_literal, require_whole_characters
from causal_core.graph import Graph, check_size

_EDGE_LISTS = {"directed": "edges", "bidirected": "bidirected", "undirected": "undirected"}
_ENDPOINTS = ("TAIL", "ARROW", "CIRCLE", "STAR", "NULL")


def read_json(text: str) -> tuple[Graph, tuple[str, ...]]:
    check_tokens(4 * (text.count("[") + text.count("{")))
    check_tokens(2 * text.count(","))
    value = load_json(_python_as_json(text))
    if isinstance(value, list):
        value = {"edges": value}
    if not isinstance(value, dict):
        return graph_from_json(value), ()
    inner = value.get("graph")
    if "edgesSet" in (
        tetrad := inner if isinstance(inner, dict) and "nodes" not in value else value
    ):
        return _tetrad(tetrad).finish()
    if isinstance(inner, dict) and not value.keys() & {"nodes", "edges"}:
        return graph_from_json(inner), ("Only the graph was taken from the file.",)
    if "clusters" in value:
        return _clusters(value), ("The file is a summary. Each cluster became one variable.",)
    lists = [value.get(key) for key in ("nodes", "edges", "links")]
    if any(isinstance(items, list) and items and isinstance(items[0], dict) for items in lists):
        return _node_link(value), (
            "Of each node and link, only names, groups and direction were kept.",
        )
    return graph_from_json(value), ()


def _python_as_json(text: str) -> str:
    """A dictionary as Python prints it has single quotation marks."""
    if re.match(r"\s*+\{\s*+'", text) and (value := python_literal(text)):
        with suppress(ValueError, TypeError):
            return json.dumps(value)
    return text


def _tetrad(value: dict[str, Any]) -> Draft:
    """Tetrad's JSON gives each choice by its name or, in older versions, by its number."""

    def choice(item: Any, names: tuple[str, ...]) -> str:
        return names[item["ordinal"]] if isinstance(item, dict) else str(item)

    draft = Draft()
    try:
        for node in value["nodes"]:
            name = draft.node(_id(node["name"]))
            if node.get("nodeType") in ("LATENT", {"ordinal": 1}):
                draft.give_roles(name, "latent")
            if node.get("centerX", -1) != -1:
                draft.place(name, str(node["centerX"]), str(node["centerY"]))
        for edge in value["edgesSet"]:
            marks = [choice(edge[f"endpoint{end}"], _ENDPOINTS) for end in "12"]
            if "NULL" not in marks:
                one, other = (_id(edge[f"node{end}"]["name"]) for end in "12")
                draft.link(one, other, (Mark[marks[0]], Mark[marks[1]]))
    except (LookupError, TypeError):
        raise FormatError(
            "This JSON from Tetrad lacks a name or an endpoint. In Tetrad, save the graph as text."
        ) from None
    return draft


def _clusters(value: dict[str, Any]) -> Graph:
    try:
        names = dict(enumerate(value["names"]))
        parts: dict[str, Any] = {
            key: [[names[one], names[other]] for one, other in value[key]]
            for key in ("edges", "bidirected")
        }
        members = dict(zip(names.values(), map(", ".join, value["clusters"]), strict=True))
    except (KeyError, TypeError, ValueError):
        raise FormatError(
            "Expected the summary's “names”, “clusters”, “edges” and “bidirected” to fit together."
        ) from None
    return graph_from_json(parts | {"nodes": list(names.values()), "descriptions": members})


def _node_link(value: dict[str, Any]) -> Graph:
    nodes, links = value.get("nodes", []), value.get("links", value.get("edges"))
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise FormatError("Expected lists under “nodes” and “edges” in the JSON.")
    check_size(len(nodes), len(links))
    known = ("nodes", "links", "edges", "directed", "multigraph", "graph")
    parts: dict[str, Any] = {key: item for key, item in value.items() if key not in known}
    records = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    ids = [_id(node.get("id", node.get("name"))) for node in records]
    labels = [_id(n.get("label") or n.get("name") or i) for n, i in zip(records, ids, strict=True)]
    names = dict(zip(ids, labels if len(set(labels)) == len(ids) else ids, strict=True))
    default = "undirected" if value.get("directed") is False else "directed"
    edges: dict[str, list[Any]] = {key: [] for key in _EDGE_LISTS.values()}
    for link in links:
        fields = link if isinstance(link, dict) else {}
        columns = (
            edge_columns(list(fields)) if "source" not in fields or "cause" in fields else None
        )
        keys = [list(fields)[column] for column in columns] if columns else ["source", "target"]
        ends = [_id(fields.get(key)) for key in keys]
        kind = str(fields.get("kind", fields.get("type"))).lower()
        edges[_EDGE_LISTS[kind if kind in KINDS else default]].append(
            [names.get(e, e) for e in ends]
        )
    hidden = [i for node, i in zip(records, ids, strict=True) if node.get("observed") == "no"]
    listed = {"nodes": list(names.values())} if names else {}
    filled = {key: pairs for key, pairs in edges.items() if pairs or key == "edges"}
    groups: dict[str, list[str]] = {}
    for node, group in {i: n.get("group") for n, i in zip(records, ids, strict=True)}.items():
        title = f"Group {group}" if type(group) is int else group
        if isinstance(title, str) and title.strip():
            groups.setdefault(title.encode(errors="replace").decode(), []).append(names[node])
    marks = {"latent": [names[i] for i in hidden], "groups": groups}
    return graph_from_json(marks | parts | filled | listed)


def _id(item: object) -> str:
    if type(item) not in (str, int):
        raise FormatError(
            "Expected an “id” for each node, and a “source” and “target” for each edge."
        )
    require_whole_characters(str(item))
    return str(item)

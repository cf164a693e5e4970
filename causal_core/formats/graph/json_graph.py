"""Dagfold's own JSON for a graph."""

import json
from typing import Any

from causal_core.errors import FormatError
from causal_core.formats.text import quoted, require_whole_characters
from causal_core.graph import ROLES, Edge, Graph, Position, check_size

EDGE_KEYS = ("edges", "bidirected", "undirected")
KEYS = ("nodes", *EDGE_KEYS, *ROLES, "positions", "descriptions", "groups")


def graph_to_json(graph: Graph) -> dict[str, Any]:
    return {
        "nodes": list(graph.nodes),
        **{key: [list(pair) for pair in getattr(graph, key)] for key in EDGE_KEYS},
        **{role: list(getattr(graph, role)) for role in ROLES},
        "positions": {name: list(place) for name, place in graph.positions.items()},
        "descriptions": dict(graph.descriptions),
        "groups": {title: list(members) for title, members in graph.groups.items()},
    }


def graph_from_json(value: object) -> Graph:
    """The graph that `graph_to_json` described. Keys may be absent, but none may be unknown."""
    if not isinstance(value, dict) or not value.keys() & {"nodes", "edges"}:
        raise FormatError("Expected the graph as a JSON object with “nodes” and “edges”.")
    if unknown := [str(key) for key in value if key not in KEYS]:
        raise FormatError(
            f"The graph has the unknown key {quoted(map(_printable, unknown))}. "
            f"Its keys can be {', '.join(KEYS)}."
        )
    check_size(len(_list(value, "nodes")), sum(len(_list(value, key)) for key in EDGE_KEYS))
    nodes = [_text(name, "nodes") for name in _list(value, "nodes")]
    pairs = {key: [_pair(pair, key) for pair in _list(value, key)] for key in EDGE_KEYS}
    graph = Graph(
        pairs["edges"],
        nodes=nodes,
        bidirected=pairs["bidirected"],
        undirected=pairs["undirected"],
        positions={name: _position(place) for name, place in _object(value, "positions").items()},
        descriptions={
            name: _text(text, "descriptions")
            for name, text in _object(value, "descriptions").items()
        },
        groups={title: _members(members) for title, members in _object(value, "groups").items()},
        **{role: [_text(name, role) for name in _list(value, role)] for role in ROLES},
    )
    if "nodes" in value and (strangers := graph.nodes[len(set(nodes)) :]):
        raise FormatError(f"An edge names {quoted(strangers)}, which “nodes” does not list.")
    check_size(len(graph.nodes), graph.edge_count)
    return graph


def load_json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        problem = error.msg.replace("Expecting", "expected").removesuffix(" at")
        raise FormatError(f"this is not valid JSON ({problem}).", line=error.lineno) from None
    except RecursionError:
        raise FormatError("The JSON is nested too deeply to be a graph.") from None
    except FormatError:
        raise
    except ValueError:
        raise FormatError("The JSON holds a number that is too long to read.") from None


def _without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in items:
        if key in found:
            raise FormatError(f"The JSON gives {quoted([_printable(key)])} twice. Keep one.")
        found[key] = value
    return found


def _list(value: dict[Any, Any], key: str) -> list[Any]:
    items = value.get(key, [])
    if not isinstance(items, list):
        raise _wrong(key, "a list", items)
    return items


def _object(value: dict[Any, Any], key: str) -> dict[str, Any]:
    items = value.get(key, {})
    if not isinstance(items, dict):
        raise _wrong(key, "an object with names as its keys", items)
    return {_text(name, key): item for name, item in items.items()}


def _text(item: object, key: str) -> str:
    if not isinstance(item, str):
        raise _wrong(key, "text in quotation marks", item)
    require_whole_characters(item)
    return item


def _pair(item: object, key: str) -> Edge:
    if not isinstance(item, list) or len(item) != 2:
        raise _wrong(key, 'pairs of names such as ["a", "b"]', item)
    return _text(item[0], key), _text(item[1], key)


def _members(item: object) -> list[str]:
    if not isinstance(item, list):
        raise _wrong("groups", "a list of variables for each group", item)
    return [_text(name, "groups") for name in item]


def _position(item: object) -> Position:
    if isinstance(item, list) and len(item) == 2:
        x, y = item
        if all(type(number) in (int, float) and abs(number) < 1e308 for number in item):
            return float(x), float(y)
    raise _wrong("positions", "pairs of finite numbers", item)


def _wrong(key: str, what: str, found: object) -> FormatError:
    kinds = {list: "a list", dict: "an object", type(None): "null"}
    shown = kinds.get(type(found)) or quoted([_printable(str(found))])
    return FormatError(f"Expected {what} under “{key}”, but found {shown}.")


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()

"""GML as networkx, DoWhy, igraph and yEd write it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import DIRECTED, UNDIRECTED, Draft, check_nesting
from causal_core.formats.graph.readers.records import Records, drawn_ends
from causal_core.formats.text import Tokens, line_at, resolve_entities, token_pattern

# DoWhy writes 'directed 1node[', so a number ends where a letter starts.
_TOKENS = token_pattern(
    skip=r"\s++|#[^\n]*+",
    token=r'"[^"]*+"|[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?|[+-]?[^\W\d]\w*+',
)
_KEY = re.compile(r"[^\W\d]")
_VALUE = re.compile(r'(?s)".|[+-]?\.?\w')


@dataclass
class _Entry:
    """A node or an edge, with nested keys joined as in 'graphics.x'."""

    values: dict[str, str]
    offset: int


def read_gml(text: str) -> Draft:
    tokens = Tokens(text, _TOKENS)
    while tokens.current.lower() != "graph":
        _read_value(tokens, _key(tokens, "“graph [”"), {}, 0)
    tokens.take()
    records, settings = Records(partial(line_at, text)), dict[str, str]()
    edges = []
    for key, entry in _entries(tokens, settings):
        if key == "edge":
            edges.append(entry)
            records.count_edge()
        else:
            _add_node(records, entry)
    directed = settings.get("directed", "0").lower() in ("1", "true")
    for edge in edges:
        ends = DIRECTED if directed else UNDIRECTED
        if "graphics.targetarrow" in edge.values or "graphics.sourcearrow" in edge.values:
            ends = drawn_ends(
                *(edge.values.get(f"graphics.{e}arrow") for e in ("source", "target"))
            )
        records.edge(edge.values, ends, edge.offset)
    draft = records.finish()
    if not directed and draft.undirected:
        draft.note("The file does not say “directed 1”, so its edges are undirected.")
    if tokens.current.lower() in ("node", "edge", "]"):
        raise tokens.error("nothing after the graph's closing “]”")
    draft.end = tokens.offset if tokens.current else None
    return draft


def _entries(tokens: Tokens, settings: dict[str, str]) -> Iterator[tuple[str, _Entry]]:
    tokens.expect("[")
    while not tokens.accept("]"):
        offset = tokens.offset
        key = _key(tokens, "“node”, “edge” or a closing “]”")
        if key not in ("node", "edge"):
            if tokens.current == "[" and key.startswith(("nod", "edg")):
                raise tokens.error("“node” or “edge” before the bracket")
            _read_value(tokens, key, settings, 1)
            continue
        entry = _Entry({}, offset)
        tokens.expect("[")
        _read_list(tokens, "", entry.values, 1)
        yield key, entry


def _read_list(tokens: Tokens, prefix: str, values: dict[str, str], depth: int) -> None:
    check_nesting(depth)
    while not tokens.accept("]"):
        if tokens.current in ("node", "edge") and not prefix:
            raise tokens.error("a closing “]”")
        _read_value(tokens, prefix + _key(tokens, "a key or a closing “]”"), values, depth)


def _read_value(tokens: Tokens, key: str, values: dict[str, str], depth: int) -> None:
    if tokens.accept("["):
        _read_list(tokens, f"{key[:100]}.", values, depth + 1)
        return
    if not _VALUE.match(tokens.current):
        raise tokens.error(f"a value for “{key[:40]}”")
    token = tokens.take()
    value = resolve_entities(token[1:-1]) if token[0] == '"' else token
    # networkx writes a list by repeating its key.
    values[f"{key}.next" if key in values else key] = value


def _key(tokens: Tokens, what: str) -> str:
    if not _KEY.match(tokens.current):
        raise tokens.error(what)
    return tokens.take().lower()


def _add_node(records: Records, entry: _Entry) -> None:
    values = entry.values
    node = values.get("id") or values.get("label")
    if not node:
        raise FormatError("expected an id for this node.", line=records.line(entry.offset))
    if values.get("isgroup") == "1":
        records.group(node, values)
        return
    for x, y in (("graphics.x", "graphics.y"), ("pos", "pos.next")):
        if x in values and y in values:
            values |= {"x": values[x], "y": values[y]}
    records.node(node, values, entry.offset)

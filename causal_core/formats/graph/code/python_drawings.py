"""Drawings made with graphviz, pygraphviz, pydot or daft. Each call stands for a line of DOT."""

import re
from dataclasses import replace
from functools import partial

from causal_core.formats.graph.code.python_builtins import Call, can_follow, pairs_of
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    CHANGES_EDGES,
    Items,
    Model,
    Unknown,
    Value,
    Version,
    model_of,
    name_of,
    names_of,
)
from causal_core.formats.graph.dispatch import read_draft
from causal_core.formats.graph.draft import Draft

_SAME_AS = {"add_node": "node", "add_edge": "edge", "add_edges_from": "edges"}
# A line of DOT, or the lines of a subgraph.
Lines = list["str | Lines"]


class Drawings:
    def __init__(self, script: Script) -> None:
        self.script = script
        self.lines: dict[Model, Lines] = {}
        # pydot and daft make a node or an edge first, and add it to a drawing later.
        self._parts: dict[Items, Call] = {}

    def function(self, call: Call) -> Value:
        """None if the call is not one of these libraries'."""
        if call.name in ("Node", "Edge"):
            self._parts[part := Items([Unknown()], self.script.scope)] = call
            return part
        if call.name not in ("Digraph", "Dot", "PGM", "AGraph"):
            return None
        if call.name == "AGraph" and call.get(0, "string", "filename") is not None:
            return None
        drawing = self._start(call)
        directed = call.options.get("directed", int(call.name != "AGraph"))
        if directed == 0 or name_of(call.get(None, "graph_type")) == "graph":
            self.lines[drawing.model].append("edge [dir=none]")
        return drawing

    def _start(self, call: Call) -> Version:
        lines: Lines = [f"subgraph {_quoted(name_of(call.get(0, 'name')) or '')} {{"]
        model = self.script.model(call.line, "code", lambda: read_draft("dot", self._dot(lines)))
        self.lines[model] = lines
        for key in ("graph", "node", "edge"):
            if isinstance(defaults := call.options.get(f"{key}_attr"), Items):
                lines.append(
                    key + _attributes(dict(zip(defaults.keys, defaults.values, strict=False)))
                )
        return Version(model)

    def _dot(self, lines: Lines) -> str:
        written, waiting = ["digraph {"], [iter(lines[1:])]
        while waiting:
            line = next(waiting[-1], None)
            self.script.spend(items=1)
            if isinstance(line, list):
                waiting.append(iter(line))
            else:
                written.append("}" if line is None and waiting.pop() else str(line))
        return "\n".join(written)

    def method(self, model: Model, call: Call) -> Value:
        lines, name, counts = self.lines[model], _SAME_AS.get(call.name, call.name), model.counts
        if isinstance(first := call.get(0), Items) and first in self._parts:
            call = replace(self._parts[first], line=call.line)
        if name == "subgraph":
            inner = model_of(call.get(0, "graph"))
            inner = inner if inner in self.lines else self._start(replace(call, values=[])).model
            if inner and inner is not model:
                inner.counts = False
                lines.append(self.lines[inner])
                model.steps.append(partial(self._check_part, inner))
                return Version(inner)
        elif name == "attr":
            lines.append(f"{name_of(call.get(0)) or 'graph'} {_attributes(call.options)}")
        elif name in ("node", "add_nodes_from"):
            label = call.get(1, "label", "content")
            # daft's labels are mostly formulas, which make worse names than the ids.
            formula = re.match(r"\$|\\[a-z]{2}", name_of(label) or "")
            attributes = _attributes(call.options | {"label": None if formula else label})
            nodes = call.get(0, "name", "node")
            lines += [f"{_quoted(node)} {attributes}" for node in names_of(nodes) or () if node]
        elif name in ("edge", "edges"):
            self._edges(model, call, several=name == "edges")
        elif name in ("body.append", "body.extend"):
            if can_follow(self.script, model, call, written := names_of(first)):
                lines += written or ()
        elif CHANGES_EDGES.match(name) or (name == "add_subgraph" and not names_of(first)):
            can_follow(self.script, model, call, None)
        model.counts = counts
        return Unknown()

    def _edges(self, model: Model, call: Call, *, several: bool) -> None:
        ends = [
            self._parts[end].get(0, "name")
            if isinstance(end, Items) and end in self._parts
            else end
            for end in (
                call.get(0, "tail_name", "name1", "src"),
                call.get(1, "head_name", "name2", "dst"),
            )
        ]
        listed = ends[0] if several else Items([Items(ends, model.scope)], model.scope)
        letters = names_of(listed) if several else None
        pairs = [list(p) for p in letters if len(p) == 2] if letters else pairs_of(listed)
        options = dict(call.options)
        if options.get("directed") == 0:
            options["arrowhead"] = self.script.text("none", call.line)
        unsure = any(isinstance(options.get(key), Unknown) for key in ("dir", "style"))
        self.script.discard(listed)
        if can_follow(self.script, model, call, None if unsure else pairs):
            self.lines[model] += [
                f"{_quoted(a)} -> {_quoted(b)} {_attributes(options)}" for a, b in pairs or ()
            ]

    def _check_part(self, part: Model, draft: Draft) -> None:
        self.script.require_known(part)
        for step in part.steps:
            step(draft)


def _attributes(options: dict[str, Value]) -> str:
    known = {key: text for key, value in options.items() if (text := name_of(value)) is not None}
    listed = (
        f"{_quoted(key)}={text if text[:2] + text[-2:] == '<<>>' else _quoted(text)}"
        for key, text in known.items()
    )
    return f"[{' '.join(listed)}]"


def _quoted(text: str) -> str:
    return '"' + text.rstrip("\\").replace('\\"', '"').replace('"', '\\"') + '"'

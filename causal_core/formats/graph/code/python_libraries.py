"""The graphs of networkx, pgmpy, DoWhy, graphviz and the libraries that copy their calls."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from causal_core.formats.graph.code.python_builtins import Call, pairs_of
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    Items,
    Model,
    Text,
    Unknown,
    Value,
    Version,
    cause_of,
    leaving_out,
    linking,
    model_of,
    name_of,
    names_of,
    noting,
    setting_role,
    unlinking,
)
from causal_core.formats.graph.dispatch import read_draft
from causal_core.formats.graph.draft import BIDIRECTED, DIRECTED, UNDIRECTED, Draft, Ends

_ONE_EDGE = ("add_edge", "add_arrow", "add_directed_edge", "remove_edge")
_EDGES = ("add_edges_from", "add_weighted_edges_from", "add_arrows", "remove_edges_from")
EDGE_METHODS = (*_ONE_EDGE, *_EDGES, "edge", "remove_node", "remove_nodes_from")
# For each constructor, what its arguments are when they have no names.
_CONSTRUCTORS = {
    **dict.fromkeys(
        (
            *("DiGraph", "MultiDiGraph", "nx.Graph", "networkx.Graph", "DAG", "make_DAG"),
            *("BayesianNetwork", "BayesianModel", "DiscreteBayesianNetwork", "StructureModel"),
            *("LinearGaussianBayesianNetwork", "FunctionalBayesianNetwork", "cc.Graph"),
        ),
        ("edges",),
    ),
    "CausalGraphicalModel": ("nodes", "edges", "bidirected"),
    "ADMG": ("nodes", "edges", "bidirected"),
    "DirectedAcyclicGraph": ("exposure", "outcome"),
}
_KEYWORDS = {
    "nodes": ("nodes", "vertices"),
    "edges": ("edges", "ebunch", "incoming_graph_data", "di_edges", "directed_ebunch", "DAG"),
    "bidirected": ("latent_edges", "bi_edges", "bidirected", "bidirected_ebunch"),
    "exposure": ("exposure", "exposures", "treatment"),
    "outcome": ("outcome", "outcomes"),
    "latent": ("latents", "latent"),
}
_NODES_LEFT_OUT = (
    "Variables that only the running code would add may be missing, if they have no edge."
)
# A line of DOT, or the lines of a subgraph.
Lines = list["str | Lines"]


class Libraries:
    def __init__(self, script: Script) -> None:
        self.script = script
        self._drawings: dict[Model, Lines] = {}
        self._ends: dict[Model, Ends] = {}
        self._asked: set[Model] = set()

    def function(self, call: Call) -> Value:
        script, first = self.script, call.get(0, "string")
        if call.name in _CONSTRUCTORS:
            return self._construct(call)
        if call.name == "Digraph":
            return self._drawing(call)
        if call.name in ("from_dagitty", "fastBN") and isinstance(first, Text):
            return Version(script.graph_text(first, "dagitty", call.line))
        if call.name == "CausalModel":
            self._ask(call)
        elif call.name == "add_path" and (model := model_of(first)):
            names = names_of(call.get(1))
            pairs = None if names is None else list(pairwise(names))
            if self._can_follow(model, call, pairs):
                model.steps.append(linking(pairs or (), self._ends.get(model, DIRECTED)))
        elif call.name in ("Model", "from_lavaan") and (model := model_of(first)):
            model.counts = model.counts or model.kind == "formulas"
        elif call.name == "relabel_nodes" and (model := model_of(first)):
            model.steps.append(noting("The code renames variables; they have their first names."))
        elif call.name == "parse_gml" and isinstance(first, Text) and first.model:
            return Version(first.model)
        elif call.name in ("dedent", "list", "tuple", "set", "sorted"):
            return first if call.values else Items([], script.scope)
        return Unknown(cause_of(*call.values))

    def method(self, model: Model, call: Call) -> Value:
        if model in self._drawings:
            return self._draw(model, call)
        name, pairs = call.name, None
        if name in _ONE_EDGE:
            one = name_of(call.get(0, "u", "u_of_edge", "source"))
            other = name_of(call.get(1, "v", "v_of_edge", "target", "endpoint"))
            pairs = None if one is None or other is None else [[one, other]]
        elif name in _EDGES:
            listed = call.get(0, "ebunch", "ebunch_to_add", "pairs")
            pairs = pairs_of(listed) if listed is not None else None
            self.script.discard(listed)
        if name in (*_ONE_EDGE, *_EDGES) and self._can_follow(model, call, pairs):
            adding = linking(pairs or (), self._ends.get(model, DIRECTED))
            model.steps.append(unlinking(pairs or ()) if name.startswith("remove") else adding)
        elif name in ("remove_node", "remove_nodes_from"):
            if self._can_follow(model, call, names := names_of(call.get(0))):
                model.steps.append(partial(Draft.remove, names=names or ()))
        elif name in ("add_node", "add_nodes_from"):
            self._add_nodes(model, call.get(0, "node", "nodes"), call)
        elif name in ("clear", "clear_edges", "update"):
            self._can_follow(model, call, None)
        elif name == "copy" and isinstance(call.owner, Version):
            return self._copy(model, call.line)
        return Unknown()

    def _copy(self, model: Model, line: int) -> Version:
        self.script.spend(items=len(model.steps))
        copy = replace(model, steps=list(model.steps), line=line, name="", scope=self.script.scope)
        copy.counts = False  # Until it is changed.
        self._ends[copy] = self._ends.get(model, DIRECTED)
        self.script.models.append(copy)
        return Version(copy)

    def _can_follow(self, model: Model, call: Call, known: object) -> bool:
        """Whether a change to the edges is certain. If not, the graph cannot be known."""
        script, model.counts = self.script, True
        given = (call.owner, *call.values, *call.options.values())
        if model.scope is not script.scope:
            script.doubt(model, script.scope.cause or model.scope.cause, call.line)
        elif known is None:
            script.doubt(model, cause_of(*given), call.line)
        return model.doubt is None

    def _construct(self, call: Call) -> Value:
        order = _CONSTRUCTORS[call.name]
        if call.name == "DAG" and len(call.values) > 1:
            order = _CONSTRUCTORS["ADMG"]
        given = {
            part: call.get(order.index(part) if part in order else None, *keys)
            for part, keys in _KEYWORDS.items()
        }
        if isinstance(given["edges"], Text):
            return Unknown()  # Another library's class of the same name.
        if isinstance(given["edges"], Version):
            return self._copy(given["edges"].model, call.line)
        model = self.script.model(call.line)
        self._ends[model] = UNDIRECTED if call.name in ("nx.Graph", "networkx.Graph") else DIRECTED
        model.sure = self._ends[model] == DIRECTED
        self._add_nodes(model, given["nodes"], call)
        for part, ends in (("edges", self._ends[model]), ("bidirected", BIDIRECTED)):
            if self._can_follow(model, call, pairs := pairs_of(given[part])):
                model.steps.append(linking(pairs or (), ends))
            if isinstance(given[part], Items):
                self.script.discard(given[part])
        roles = call.options.get("roles")
        for role in ("exposure", "outcome", "latent"):
            listed = [
                roles.get(k)
                for k in _KEYWORDS[role]
                if isinstance(roles, Items) and k in roles.keys
            ]
            if (value := next(iter(listed), given[role])) is not None:
                self._add_nodes(model, value, call)
                self._give_role(model, role, value)
        return Version(model)

    def _add_nodes(self, model: Model, nodes: Value, call: Call) -> None:
        listed = nodes.values if isinstance(nodes, Items) and not nodes.keys else [nodes]
        for node in filter(lambda node: node is not None, listed):
            # networkx takes a name with its attributes as a pair.
            described = isinstance(node, Items) and len(node.values) == 2 and not node.keys
            name, own = node.values if described and isinstance(node, Items) else (node, None)
            names = name.keys if isinstance(name, Items) and name.keys else names_of(name)
            if names is None or model.scope is not self.script.scope:
                model.steps.append(noting(_NODES_LEFT_OUT))
                continue
            options = (
                dict(zip(own.keys, own.values, strict=False)) if isinstance(own, Items) else {}
            )
            options |= call.options if call.name.startswith("add_") else {}
            attributes = {k: text for k, v in options.items() if (text := name_of(v)) is not None}
            model.steps.append(partial(_declare, names, attributes))

    def _give_role(self, model: Model, role: str, value: Value) -> None:
        names = names_of(value)
        step = leaving_out(role, cause_of(value)) if names is None else setting_role(role, names)
        model.steps.append(step)

    def _ask(self, call: Call) -> None:
        """DoWhy's CausalModel names the question. The first one for a graph counts."""
        graph = call.get(3, "graph")
        if isinstance(graph, Text | Version) and graph.model and graph.model not in self._asked:
            self._asked.add(graph.model)
            self._give_role(graph.model, "exposure", call.get(1, "treatment"))
            self._give_role(graph.model, "outcome", call.get(2, "outcome"))

    def _drawing(self, call: Call) -> Version:
        """graphviz's calls each stand for a line of DOT."""
        lines: Lines = [f"subgraph {_quoted(name_of(call.get(0, 'name')) or '')} {{"]
        model = self.script.model(call.line, "code", lambda: read_draft("dot", self._dot(lines)))
        self._drawings[model] = lines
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

    def _draw(self, model: Model, call: Call) -> Value:
        lines, options = self._drawings[model], call.options
        if call.name == "subgraph":
            inner = model_of(call.get(0, "graph"))
            inner = (
                inner if inner in self._drawings else self._drawing(replace(call, values=[])).model
            )
            if inner and inner is not model:
                inner.counts = False
                lines.append(self._drawings[inner])
                model.steps.append(partial(self._check_part, inner))
                return Version(inner)
        elif call.name == "attr":
            lines.append(f"{name_of(call.get(0)) or 'graph'} {_attributes(options)}")
        elif call.name == "node" and (name := name_of(call.get(0, "name"))):
            label = {"label": call.get(1, "label")}
            lines.append(f"{_quoted(name)} {_attributes(options | label)}")
        elif call.name in ("edge", "edges"):
            ends = [call.get(0, "tail_name"), call.get(1, "head_name")]
            listed = (
                Items([Items(ends, model.scope)], model.scope) if call.name == "edge" else ends[0]
            )
            letters = names_of(listed) if call.name == "edges" else None
            pairs = [list(p) for p in letters if len(p) == 2] if letters else pairs_of(listed)
            unsure = any(isinstance(options.get(key), Unknown) for key in ("dir", "style"))
            counts = model.counts
            self.script.discard(listed)
            if self._can_follow(model, call, None if unsure else pairs):
                lines += [
                    f"{_quoted(a)} -> {_quoted(b)} {_attributes(options)}" for a, b in pairs or ()
                ]
            model.counts = counts
        return Unknown()

    def _check_part(self, part: Model, draft: Draft) -> None:
        self.script.require_known(part)
        for step in part.steps:
            step(draft)


def _declare(names: list[str], attributes: dict[str, str], draft: Draft) -> None:
    for name in names:
        draft.node(name)
        for key, value in attributes.items():
            draft.attribute(name, key, value)


def _attributes(options: dict[str, Value]) -> str:
    known = {key: text for key, value in options.items() if (text := name_of(value)) is not None}
    listed = (
        f"{_quoted(key)}={text if text[:2] + text[-2:] == '<<>>' else _quoted(text)}"
        for key, text in known.items()
    )
    return f"[{' '.join(listed)}]"


def _quoted(text: str) -> str:
    return '"' + text.rstrip("\\").replace('\\"', '"').replace('"', '\\"') + '"'

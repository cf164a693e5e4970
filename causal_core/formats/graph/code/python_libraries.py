"""The graphs of networkx, pgmpy, DoWhy and the libraries that copy their calls."""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from causal_core.formats.graph.code.python_builtins import Call, can_follow, pairs_of
from causal_core.formats.graph.code.python_drawings import Drawings
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    CHANGES_EDGES,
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
from causal_core.formats.graph.draft import (
    BIDIRECTED,
    DIRECTED,
    KINDS,
    REVERSED,
    UNDIRECTED,
    Draft,
    Ends,
)

_OF_A_KIND = {
    **dict.fromkeys(("add_arrow", "add_diedge", "add_directed_edge"), DIRECTED),
    **dict.fromkeys(("add_biedge", "add_bidirected_edge"), BIDIRECTED),
    **dict.fromkeys(("add_udedge", "add_undirected_edge"), UNDIRECTED),
}
_DRAWN = {"forward": DIRECTED, "back": REVERSED, "both": BIDIRECTED, "none": UNDIRECTED}
_ONE_EDGE = ("add_edge", "remove_edge", *_OF_A_KIND)
_EDGES = ("add_edges_from", "add_weighted_edges_from", "add_arrows", "remove_edges_from")
EDGE_METHODS = (*_ONE_EDGE, *_EDGES, "edge", "remove_node", "remove_nodes_from")
# For each constructor, what its arguments are when they have no names.
_CONSTRUCTORS = {
    **dict.fromkeys(
        (
            *("DiGraph", "MultiDiGraph", "nx.Graph", "networkx.Graph", "DAG", "make_DAG"),
            *("BayesianNetwork", "BayesianModel", "DiscreteBayesianNetwork", "StructureModel"),
            *("LinearGaussianBayesianNetwork", "FunctionalBayesianNetwork", "cc.Graph"),
            "OutEdgeView",  # As networkx prints a directed graph's edges.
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
_NAMED_CAUSES = (
    "The code gives DoWhy no graph, so this is the one that DoWhy builds from its lists of common "
    "causes, instruments and effect modifiers."
)


class Libraries:
    def __init__(self, script: Script) -> None:
        self.script = script
        self._drawings = Drawings(script)
        self._mixed: set[Model] = set()
        self._ends: dict[Model, Ends] = {}
        self._asked: set[Model] = set()

    def function(self, call: Call) -> Value:
        script, first = self.script, call.get(0, "string")
        if call.name in _CONSTRUCTORS:
            return self._construct(call)
        if drawn := self._drawings.function(call):
            return drawn
        if call.name.endswith(("StructuralCausalModel", "ProbabilisticCausalModel")):
            return Unknown(model=model_of(call.get(0, "graph")))
        if call.name == "fastBN" and isinstance(first, Text):  # Brackets hold a variable's values.
            first = Text(re.sub(r"\[[^\[\]]*+\]|\{[^{}]*+\}", "", first.value), first.line)
        if call.name in ("from_dagitty", "fastBN") and isinstance(first, Text):
            return Version(script.graph_text(first, "dagitty", call.line))
        if call.name == "CausalModel":
            self._ask(call)
        elif call.name == "add_path" and (model := model_of(first)):
            names = names_of(call.get(1))
            pairs = None if names is None else list(pairwise(names))
            if can_follow(self.script, model, call, pairs):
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
        """A method of a part of the graph has that part's name in front, as 'latents.add'."""
        if model in self._drawings.lines:
            return self._drawings.method(model, call)
        name, pairs = call.name, None
        if name in _ONE_EDGE:
            one = name_of(call.get(0, "u", "u_of_edge", "source"))
            other = name_of(call.get(1, "v", "v_of_edge", "target", "endpoint"))
            pairs = None if one is None or other is None else [[one, other]]
        elif name in _EDGES:
            listed = call.get(0, "ebunch", "ebunch_to_add", "pairs")
            pairs = pairs_of(listed) if listed is not None else None
            self.script.discard(listed)
        if name in (*_ONE_EDGE, *_EDGES):
            ends = self._ends_given(model, call)
            if can_follow(self.script, model, call, ends and pairs):
                adding = linking(pairs or (), ends or DIRECTED)
                model.steps.append(unlinking(pairs or ()) if name.startswith("remove") else adding)
        elif name in ("remove_node", "remove_nodes_from"):
            if can_follow(self.script, model, call, names := names_of(call.get(0))):
                model.steps.append(partial(Draft.remove, names=names or ()))
        elif name in ("add_node", "add_nodes_from"):
            self._add_nodes(model, call.get(0, "node", "nodes"), call)
        elif name in ("latents.add", "latents.update", "latents.append", "latents.extend"):
            self._give_role(model, "latent", call.get(0), keep=True)
        elif name in ("clear", "clear_edges", "update") or CHANGES_EDGES.match(name):
            can_follow(self.script, model, call, None)
        elif name == "copy" and isinstance(call.owner, Version):
            return self._copy(model, call.line)
        elif name == "reverse" and isinstance(call.owner, Version):
            in_place = call.get(0, "copy") == 0 or not model.name
            if in_place:
                can_follow(self.script, model, call, True)
            result = call.owner if in_place else self._copy(model, call.line)
            result.model.steps.append(_reverse)
            return result
        return Unknown()

    def assign(self, model: Model, path: list[str | None], value: Value) -> None:
        """An assignment to a part of the graph, such as G.nodes["u"]["observed"]."""
        match path:
            case ["latents"]:
                self._give_role(model, "latent", value)
            case ["nodes", str() as node, str() as key] if model.scope is self.script.scope:
                if (text := name_of(value)) is not None:
                    model.steps.append(partial(_declare, [node], {key: text}))

    def _ends_given(self, model: Model, call: Call) -> Ends | None:
        """None if the call gives its edge a kind that cannot be known."""
        if (kind := call.get(2 if model in self._mixed else None, "edge_type")) is not None:
            known = KINDS.get(name_of(kind) or "")
            if known or model in self._mixed:
                return known
        drawn = _DRAWN.get(name_of(call.options.get("dir")) or "")
        return drawn or _OF_A_KIND.get(call.name) or self._ends.get(model, DIRECTED)

    def _copy(self, model: Model, line: int) -> Version:
        self.script.spend(items=len(model.steps))
        copy = replace(model, steps=list(model.steps), line=line, name="", scope=self.script.scope)
        copy.counts = False  # Until it is changed.
        self._ends[copy] = self._ends.get(model, DIRECTED)
        self.script.models.append(copy)
        return Version(copy)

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
        if call.name == "ADMG":
            self._mixed.add(model)
        self._add_nodes(model, given["nodes"], call)
        for part, ends in (("edges", self._ends[model]), ("bidirected", BIDIRECTED)):
            if can_follow(self.script, model, call, pairs := pairs_of(given[part])):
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

    def _give_role(self, model: Model, role: str, value: Value, *, keep: bool = False) -> None:
        names = names_of(value)
        known = None if names is None else setting_role(role, names, keep=keep)
        model.steps.append(known or leaving_out(role, cause_of(value)))

    def _ask(self, call: Call) -> None:
        """DoWhy's CausalModel names the question. The first one for a graph counts."""
        graph = call.get(3, "graph") or self._named_causes(call)
        if isinstance(graph, Text | Version) and graph.model and graph.model not in self._asked:
            self._asked.add(graph.model)
            self._give_role(graph.model, "exposure", call.get(1, "treatment"))
            self._give_role(graph.model, "outcome", call.get(2, "outcome"))

    def _named_causes(self, call: Call) -> Value:
        keys = ("treatment", "outcome", "common_causes", "instruments", "effect_modifiers")
        lists = [
            names_of(call.get(at, key)) for at, key in zip((1, 2, 4, 5, None), keys, strict=True)
        ]
        treatments, outcomes, common, instruments, modifiers = (names or [] for names in lists)
        if None in lists or not (treatments and outcomes and (common or instruments)):
            return None

        def step(draft: Draft) -> None:
            draft.link_all([*common, *instruments], treatments, DIRECTED)
            draft.link_all([*common, *treatments, *modifiers], outcomes, DIRECTED)
            draft.note(_NAMED_CAUSES)

        model = self.script.model(call.line)
        model.sure = False
        model.steps.append(step)
        return Version(model)


def _reverse(draft: Draft) -> None:
    draft.edges = {(effect, cause): None for cause, effect in draft.edges}


def _declare(names: list[str], attributes: dict[str, str], draft: Draft) -> None:
    for name in names:
        draft.node(name)
        for key, value in attributes.items():
            draft.attribute(name, key, value)

"""What R's functions give, for the few that make vectors, strings, edge tables and graphs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    FUNCTION,
    LOOP,
    Items,
    Model,
    Step,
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
    setting_role,
    unlinking,
)
from causal_core.formats.graph.draft import DIRECTED, REVERSED, UNDIRECTED, Draft
from causal_core.formats.graph.readers import add_formulas, edge_columns

ROLE_SETTERS = {
    "exposures": "exposure",
    "outcomes": "outcome",
    "latents": "latent",
    "adjustedNodes": "adjusted",
}
_PARSERS = {"dagitty": "dagitty", "as.dagitty": "dagitty", "model2network": "bnlearn"}
_UNCHANGED = (
    *("tidy_dagitty", "graphLayout", "node_status", "node_dconnected", "dag_label", "invisible"),
    *("as.formula", "formula", "as.character", "trimws", "unlist", "return", "print"),
)
_SEM = ("sem", "cfa", "lavaan", "growth", "lavaanify", "lavaanToGraph", "bsem", "simulateData")
_FROM_TABLE = (
    "graph_from_data_frame",
    "graph.data.frame",
    "graph_from_edgelist",
    "as_tidy_dagitty",
)


@dataclass
class Call:
    script: Script
    name: str
    keys: list[str]
    values: list[Value]
    line: int
    owner: str  # The name that the result is given, if any.

    @property
    def unnamed(self) -> list[Value]:
        return [value for key, value in zip(self.keys, self.values, strict=True) if not key]

    def get(self, key: str, position: int | None = None, default: Value = None) -> Value:
        if key in self.keys:
            return self.values[self.keys.index(key)]
        return (
            self.unnamed[position] if position is not None and self.unnamed[position:] else default
        )


def result(call: Call) -> Value:
    script, first = call.script, call.values[0] if call.values else None
    if call.name in _CALLS:
        return _CALLS[call.name](call)
    if call.name in _PARSERS and not isinstance(first, Version):
        model = script.graph_text(first, _PARSERS[call.name], call.line)
        # One text may make several graphs, each with its own roles.
        if model.steps:
            model = replace(model, steps=[], line=call.line, scope=script.scope)
            script.models.append(model)
        model.name, model.scope = "", script.scope
        return Version(model)
    if call.name in (*_UNCHANGED, *_PARSERS):
        return first
    if call.name in _SEM and isinstance(text := call.get("model", 0), Text) and text.model:
        text.model.counts = True
    if call.name in ("sprintf", "glue", "str_glue", "str_interp"):
        return script.filled_in(first, call.line)
    if call.name in _FROM_TABLE and isinstance(first, Items) and (pairs := _pairs(first)):
        script.discard(first)
        model = script.model(call.line)
        model.steps.append(linking(pairs, UNDIRECTED if call.get("directed") == 0 else DIRECTED))
        return Version(model, 1)
    return Unknown(LOOP if call.name.endswith("apply") else cause_of(*call.values))


def changed(script: Script, version: Version, step: Step, line: int, *, owner: str) -> Version:
    """The graph after one more step. Under another name than its own, it is a new graph."""
    model = version.model
    if model.name not in ("", owner) or version.steps < len(model.steps):
        script.spend(items=version.steps)
        model = replace(model, steps=model.steps[: version.steps], line=line, name=owner)
        script.models.append(model)
    model.steps.append(step)
    return Version(model, len(model.steps))


def setter_step(script: Script, setter: str, value: Value, model: Model, line: int) -> Step | None:
    if setter in ("coordinates", "label"):
        return _placing(value, upward=False) if setter == "coordinates" else _labelling(value)
    if setter == "modelstring":
        model.counts = False  # The string is a graph of its own.
    elif setter in ("arcs", "amat"):
        pairs = _pairs(value) if setter == "arcs" and isinstance(value, Items) else None
        if pairs is not None and model.scope is script.scope:
            script.discard(value)
            model.counts = True
            return partial(_replace_arcs, pairs)
        model.counts = True
        script.doubt(model, cause_of(value), line)
    return None


def _replace_arcs(pairs: list[tuple[str, str]], draft: Draft) -> None:
    draft.edges.clear()
    linking(pairs, DIRECTED)(draft)


def offer_edge_table(script: Script, table: Items, line: int) -> None:
    if edge_columns(table.keys) and (pairs := _pairs(table)):
        table.model = script.model(line)
        table.model.sure = False
        table.model.steps.append(linking(pairs, DIRECTED))


def _pairs(table: Items) -> list[tuple[str, str]] | None:
    if table.doubt or len(table.values) < 2:
        return None
    causes, effects = (names_of(table.values[c]) for c in edge_columns(table.keys) or (0, 1))
    if not causes or not effects or not all(isinstance(c, Items) for c in table.values[:2]):
        return None
    return list(zip(causes, effects, strict=True)) if len(causes) == len(effects) else None


def _vector(call: Call) -> Value:
    vector = Items([], call.script.scope)
    for key, value in zip(call.keys, call.values, strict=True):
        if isinstance(value, Items):
            call.script.spend(items=len(value.values))
            vector.values += value.values
            vector.keys += value.keys
            vector.doubt = vector.doubt or value.doubt
        elif value is not None:
            vector.values.append(value)
            vector.keys.append(key)
    return vector


def _list(call: Call) -> Value:
    for key, value in zip(call.keys, call.values, strict=True):
        if key and isinstance(value, Version) and not value.model.name:
            value.model.name = key
    return Items(call.values, call.script.scope, call.keys)


def _columns(call: Call, keys: list[str], columns: list[list[Value]]) -> Items:
    scope = call.script.scope
    return Items([Items(column, scope, [""] * len(column)) for column in columns], scope, keys)


def _tribble(call: Call) -> Value:
    heads = [
        v.value[1:].strip(" `") for v in call.values if isinstance(v, Text) and v.value[:1] == "~"
    ]
    cells = call.values[len(heads) :]
    return _columns(call, heads, [cells[column :: len(heads)] for column in range(len(heads))])


def _matrix(call: Call) -> Value:
    cells = call.get("data", 0)
    if not isinstance(cells, Items) or cells.doubt or call.get("ncol") != 2:
        return Unknown(cause_of(cells))
    values, half = cells.values, len(cells.values) // 2
    columns = (
        [values[::2], values[1::2]] if call.get("byrow") == 1 else [values[:half], values[half:]]
    )
    names = call.get("dimnames")
    keys = names_of(names.values[-1]) if isinstance(names, Items) and names.values else None
    return _columns(call, keys if keys and len(keys) == 2 else ["", ""], columns)


def _paste(call: Call) -> Value:
    script, line = call.script, call.line
    glue = call.get("sep", default=Text(" " if call.name == "paste" else "", line))
    columns = [
        [*v.values, *([Unknown(v.doubt)] if v.doubt else [])] if isinstance(v, Items) else [v]
        for v in call.unnamed
    ]
    columns = [column for column in columns if column and column != [None]]

    def join(parts: list[Value], between: Value) -> Value:
        script.spend(items=len(parts))
        return script.joined([piece for part in parts for piece in (between, part)][1:], line)

    size = max(map(len, columns), default=0)
    rows = [join([column[n % len(column)] for column in columns], glue) for n in range(size)]
    if (collapse := call.get("collapse")) is not None:
        return join(rows, collapse)
    return rows[0] if size == 1 else Items(rows, script.scope, [""] * size)


def _dagify(call: Call) -> Value:
    script, line = call.script, call.line
    formulas = [f for v in call.unnamed for f in (v.values if isinstance(v, Items) else [v])]
    texts = [formula for formula in formulas if isinstance(formula, Text)]
    if call.name == "DAG" and not any("~" in text.value for text in texts):
        return Unknown()

    def start() -> Draft:
        draft, pieces, reached = Draft(), [], 1
        for text in texts:  # Line ends are kept, so that an error names the right line.
            pieces += ["\n" * (text.line - reached), text.value, ";"]
            reached = max(reached, text.line) + text.value.count("\n")
        add_formulas(draft, "".join(pieces), lavaan=False)
        return draft

    script.spend(length=sum(len(text.value) for text in texts))
    model = script.model(line, "formulas", start)
    if len(texts) < len(formulas) or any(isinstance(v, Items) and v.doubt for v in call.unnamed):
        script.doubt(model, cause_of(*call.unnamed, *formulas), line)
        model.sure = script.scope.cause != FUNCTION
    for text in texts:
        script.discard(text)
    for key, value in zip(call.keys, call.values, strict=True):
        if key in ("exposure", "outcome", "latent"):
            names = names_of(value)
            at = value.line if isinstance(value, Text) else line
            known = None if names is None else setting_role(key, names, line=at)
            model.steps.append(known or leaving_out(key, cause_of(value)))
        elif key in ("labels", "coords"):
            model.steps.append(
                _labelling(value) if key == "labels" else _placing(value, upward=True)
            )
    return Version(model, len(model.steps))


def _named(value: Value) -> dict[str, str]:
    pairs = zip(value.keys, value.values, strict=False) if isinstance(value, Items) else ()
    return {key: name for key, item in pairs if (name := name_of(item)) is not None}


def _labelling(value: Value) -> Step:
    labels = _named(value)
    return lambda draft: draft.descriptions.update(
        {name: text for name, text in labels.items() if name in draft.nodes}
    )


def _placing(value: Value, *, upward: bool) -> Step:
    """ggdag plots y upwards, DAGitty downwards."""
    xs, ys = dict[str, str](), dict[str, str]()
    if isinstance(value, Items):
        names = names_of(value.get("name"))
        xs, ys = (
            dict(zip(names, names_of(axis) or (), strict=False)) if names else _named(axis)
            for axis in (value.get("x"), value.get("y"))
        )

    def step(draft: Draft) -> None:
        for name in draft.nodes:
            if name in xs and name in ys:
                draft.place(name, xs[name], ys[name], upward=upward)

    return step


def _status(call: Call) -> Value:
    graph, status, value = (call.get(key, n) for n, key in enumerate(("x", "status", "value")))
    role = {"adjustedNode": "adjusted"}.get(name := name_of(status) or "", name)
    if not isinstance(graph, Version) or role not in ROLE_SETTERS.values():
        return graph
    names = names_of(value) if graph.model.scope is call.script.scope else None
    step = leaving_out(role, cause_of(value)) if names is None else setting_role(role, names)
    return changed(call.script, graph, step, call.line, owner=call.owner)


def _empty_graph(call: Call) -> Value:
    model, names = call.script.model(call.line), names_of(call.get("nodes", 0))
    model.steps.append(lambda draft: [draft.node(name) for name in names or ()])
    model.counts = False  # Until it is given arcs.
    return Version(model, 1)


def _edit(call: Call) -> Value:
    """bnlearn's set.arc, drop.arc and reverse.arc."""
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
        if call.name != "drop.arc":
            draft.link(one, other, ends)

    return changed(script, graph, step, call.line, owner=call.owner)


_CALLS: dict[str, Callable[[Call], Value]] = {
    "c": _vector,
    "tribble": _tribble,
    "matrix": _matrix,
    "setVariableStatus": _status,
    "empty.graph": _empty_graph,
    **dict.fromkeys(("list", "data.frame", "tibble", "data.table", "create_edge_df"), _list),
    **dict.fromkeys(("paste", "paste0", "str_c"), _paste),
    **dict.fromkeys(("dagify", "DAG"), _dagify),
    **dict.fromkeys(("set.arc", "drop.arc", "reverse.arc"), _edit),
}

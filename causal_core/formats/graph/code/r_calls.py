"""What R's functions give, for the few that make strings and graphs."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from causal_core.formats.graph.code import r_networks, r_tables
from causal_core.formats.graph.code.r_networks import changed
from causal_core.formats.graph.code.r_tables import Call, is_adjacency, table_pairs
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    CHANGED_LATER,
    CHANGES_EDGES,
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
    noting,
    setting_role,
)
from causal_core.formats.graph.draft import DIRECTED, Draft
from causal_core.formats.graph.readers import add_formulas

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
    *("as.matrix", "as.data.frame", "as_tibble"),
)
_SEM = ("sem", "cfa", "lavaan", "growth", "lavaanify", "lavaanToGraph", "bsem", "simulateData")
# Plotting, tidying or fitting a graph does not change what it claims.
_KEEPS_CLAIMS = re.compile(
    r"gg|node_|dag_|pull_dag|as[._]|.*(?i:plot|draw|render|layout|attr|theme|fit|mutate|_join)"
)


def result(call: Call) -> Value:
    script, first = call.script, call.values[0] if call.values else None
    if call.name in _CALLS:
        return _CALLS[call.name](call)
    kind = _PARSERS.get(call.name)
    if call.name == "make_model" and isinstance(first, Text) and re.search("->|<-", first.value):
        kind = "dagitty"  # CausalQueries
    if kind and not isinstance(first, Version):
        model = script.graph_text(first, kind, call.line)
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
    if isinstance(first, Version) and _may_change(call, first.model):
        first.model.steps.append(noting(CHANGED_LATER))
    return Unknown(LOOP if call.name.endswith("apply") else cause_of(*call.values))


def _may_change(call: Call, model: Model) -> bool:
    """Whether a call that is not followed gives another graph in place of this one."""
    if not model.name:
        return bool(CHANGES_EDGES.match(call.name))
    return call.owner == model.name and not _KEEPS_CLAIMS.match(call.name)


def setter_step(script: Script, setter: str, value: Value, model: Model, line: int) -> Step | None:
    if setter in ("coordinates", "label"):
        return _placing(value, upward=False) if setter == "coordinates" else _labelling(value)
    if setter == "nodes":
        return noting(CHANGED_LATER)
    if setter == "modelstring":
        model.counts = False  # The string is a graph of its own.
    elif setter in ("arcs", "amat"):
        fitting = is_adjacency(value) == (setter == "amat")
        pairs = table_pairs(value) if fitting and isinstance(value, Items) else None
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


def _model_set(call: Call) -> Value:
    """phylopath's rival models, each with the formulas that all share."""
    for key, formulas in zip(call.keys, call.values, strict=True):
        if key != ".common":
            parts: list[Value] = [
                part for part in (formulas, call.get(".common")) if part is not None
            ]
            if model := model_of(_dagify(replace(call, keys=[""] * len(parts), values=parts))):
                model.name = key
    return Unknown()


_CALLS: dict[str, Callable[[Call], Value]] = {
    **r_tables.CALLS,
    **r_networks.CALLS,
    "setVariableStatus": _status,
    "define_model_set": _model_set,
    **dict.fromkeys(("paste", "paste0", "str_c"), _paste),
    **dict.fromkeys(("dagify", "DAG"), _dagify),
}

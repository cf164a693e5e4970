"""A graph inside R or Python code: a call to dagify, or a string in another format."""

from collections.abc import Callable, Mapping

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import Draft
from causal_core.formats.graph.readers.formulas import add_formulas
from causal_core.formats.graph.readers.script import Script, Term, named
from causal_core.formats.text import in_place, quoted

_SETTERS = {
    "exposures": "exposure",
    "outcomes": "outcome",
    "latents": "latent",
    "adjustedNodes": "adjusted",
    "coordinates": "coordinates",
}


def read_code(
    text: str,
    format_of: Callable[[str], str | None],
    readers: Mapping[str, Callable[[str], Draft]],
) -> tuple[str, Draft]:
    """The first graph in the code and its format. `format_of` tells which strings are graphs."""
    script = Script(text)
    found = _graphs(script, format_of)
    if not found:
        raise FormatError("The code holds no graph as quoted text or as a call to dagify.")
    kind, term = found[0]
    if kind == "dagify":
        kind, draft = "formulas", _read_dagify(script, term)
    else:
        draft = readers[kind](script.in_place(term))
    if len(found) > 1:
        draft.note("The code holds more than one graph. Only the first was read.")
    until = found[1][1].start if len(found) > 1 else len(text)
    for call, sign, value in zip(script.terms, script.terms[1:], script.terms[2:], strict=False):
        if call.token in _SETTERS and sign.token in ("<-", "=") and call.start < until:
            _apply(script, draft, _SETTERS[call.token], [value])
    draft.note("The graph was taken out of program code, which was not run.")
    return kind, draft


def _graphs(script: Script, format_of: Callable[[str], str | None]) -> list[tuple[str, Term]]:
    found: dict[int, tuple[str, Term]] = {}
    for term in script.walk():
        if term.token == "dagify" and term.arguments:
            found[term.start] = ("dagify", term)
        elif term.token == "dagitty" and term.arguments:
            model = script.resolve(named(term.arguments[0])[1][0])
            if not model.is_string:
                raise FormatError(
                    "expected the model as one quoted text inside “dagitty(”.",
                    line=script.line(term),
                )
            kind = format_of(model.value)
            found[model.start] = (kind if kind == "old-dagitty" else "dagitty", model)
        elif term.is_string and term.start not in found and (kind := format_of(term.value)):
            found[term.start] = (kind, term)
    graphs = [found[start] for start in sorted(found)]
    # Beside a real graph, a quoted formula belongs to a regression.
    return [graph for graph in graphs if graph[0] != "formulas"] or graphs


def _read_dagify(script: Script, call: Term) -> Draft:
    draft, text = Draft(), script.text
    arguments = [named(argument) for argument in call.arguments or ()]
    formulas, end = [in_place(text, call.start, "")], call.start
    for terms in (terms for name, terms in arguments if not name):
        # Line ends are kept, so that an error names the right line.
        formulas += ["\n" * text.count("\n", end, terms[0].start), ";"]
        end = terms[-1].end
        formulas.append(text[terms[0].start : end])
    add_formulas(draft, "".join(formulas), lavaan=False)
    for name, terms in arguments:
        if name:
            _apply(script, draft, name, terms)
    return draft


def _apply(script: Script, draft: Draft, setting: str, terms: list[Term]) -> None:
    value = script.resolve(terms[0])
    if setting in ("exposure", "outcome", "latent", "adjusted") and value.token != "NULL":
        items = [[value]] if value.token != "c" else value.arguments or []
        if len(terms) > 1 or not all(len(item) == 1 and item[0].is_string for item in items):
            draft.remark("Ignored {}, which is not given as plain names.", setting)
            return
        for name in (item[0].value for item in items):
            if name not in draft.nodes:
                raise FormatError(
                    f"the {setting} {quoted([name])} is not a variable of the graph.",
                    line=script.line(value),
                )
            draft.give_roles(name, setting)
    elif setting == "labels" and (labels := _entries(script, value)):
        draft.descriptions |= {n: term.value for n, term in labels.items() if n in draft.nodes}
    elif setting in ("coords", "coordinates") and {"x", "y"} <= _entries(script, value).keys():
        xs, ys = (_entries(script, _entries(script, value)[axis]) for axis in "xy")
        for name in (name for name in draft.nodes if name in xs and name in ys):
            # ggdag plots y upwards, DAGitty downwards.
            draft.place(name, xs[name].value, ys[name].value, upward=setting == "coords")
    elif value.token != "NULL":
        draft.remark("Ignored the setting {}.", setting)


def _entries(script: Script, call: Term) -> dict[str, Term]:
    """The named, simple values of c(...) or list(...)."""
    pairs = map(named, call.arguments or ()) if call.token in ("c", "list") else ()
    return {name: script.resolve(terms[0]) for name, terms in pairs if name and len(terms) == 1}

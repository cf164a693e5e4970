"""What the methods of Python's strings and lists give."""

from dataclasses import dataclass
from string import Formatter

from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    COMPUTED,
    Items,
    Model,
    Text,
    Unknown,
    Value,
    cause_of,
    linking,
    name_of,
    names_of,
)
from causal_core.formats.graph.draft import DIRECTED


@dataclass
class Call:
    """`owner` is the value before the dot."""

    name: str
    owner: Value
    values: list[Value]
    options: dict[str, Value]
    line: int

    def get(self, position: int | None, *keys: str) -> Value:
        if position is not None and position < len(self.values):
            return self.values[position]
        return next((self.options[key] for key in keys if key in self.options), None)


def can_follow(script: Script, model: Model, call: Call, known: object) -> bool:
    """Whether a change to the edges is certain. If not, the graph cannot be known."""
    model.counts = True
    if model.scope is not script.scope:
        script.doubt(model, script.scope.cause or model.scope.cause, call.line)
    elif known is None:
        script.doubt(model, cause_of(call.owner, *call.values, *call.options.values()), call.line)
    return model.doubt is None


def pairs_of(value: Value) -> list[list[str]] | None:
    """The edges of a list of pairs, or of a dictionary of each node's children."""
    if value is None:
        return []
    if not isinstance(value, Items) or value.doubt:
        return None
    pairs = []
    for key, item in zip(value.keys, value.values, strict=False):
        children = item.keys or names_of(item) if isinstance(item, Items) else None
        if children is None:
            return None
        pairs += [[key, child] for child in children]
    for item in () if value.keys else value.values:
        if not isinstance(item, Items) or item.doubt or item.keys or len(item.values) not in (2, 3):
            return None
        one, other = map(name_of, item.values[:2])
        if one is None or other is None:
            return None
        pairs.append([one, other])
    return pairs


def offer_pairs(script: Script, items: Items, line: int) -> None:
    """A list of pairs of names, which is a likely graph until the code makes a sure one of it."""
    first = items.values[0] if items.values else None
    if not isinstance(first, Items) or not all(isinstance(v, Text) for v in first.values[:2]):
        return
    if pairs_of(items) and (len(first.values) == 2 or not isinstance(first.values[2], Text)):
        items.model = script.likely_edges(
            line, lambda draft: linking(pairs_of(items) or (), DIRECTED)(draft)
        )


def cast_doubt(script: Script, items: Items, cause: str, line: int) -> None:
    items.doubt = items.doubt or script.scope.cause or cause
    if items.model:
        script.doubt(items.model, items.doubt, line)


def extend(script: Script, items: Items, more: Value, line: int) -> None:
    script.discard(more if isinstance(more, Items) else None)
    if not isinstance(more, Items) or more.doubt or more.keys or items.scope is not script.scope:
        cast_doubt(script, items, cause_of(more), line)
        if isinstance(more, Items) and items.scope is script.scope:
            items.values += more.values[:1]  # It may be the opening of a graph's text.
    else:
        script.spend(items=len(more.values))
        items.values += more.values
        if items.model and pairs_of(more) is None:
            cast_doubt(script, items, COMPUTED, line)


def list_method(script: Script, items: Items, call: Call) -> Value:
    if call.name == "copy":
        script.spend(items=len(items.values))
        return Items(list(items.values), script.scope, list(items.keys), items.doubt)
    if call.name in ("append", "add"):
        extend(script, items, Items(call.values, script.scope), call.line)
    elif call.name in ("extend", "update"):
        extend(script, items, call.get(0), call.line)
    elif call.name in ("remove", "pop", "insert", "clear", "discard", "setdefault"):
        cast_doubt(script, items, COMPUTED, call.line)
    return Unknown()


def string_method(script: Script, text: Text, call: Call) -> Value:
    names = [name_of(value) for value in call.values]
    if call.name in ("strip", "lstrip", "rstrip") and not names:
        return text if text.model else Text(getattr(text.value, call.name)(), text.line)
    if call.name == "replace" and len(names) == 2:
        old, new = names
        if not old or new is None:
            return script.filled_in(text, call.line)
        if text.model and not (old + new).strip(" \t\n;"):
            return text  # DoWhy's examples take out the line ends.
        script.spend(length=len(text.value) + text.value.count(old) * len(new))
        return script.text(text.value.replace(old, new), text.line)
    if call.name == "join":
        items = call.get(0)
        if not isinstance(items, Items):
            return Unknown(cause_of(items))
        parts = [*items.values, *([Unknown(items.doubt)] if items.doubt else [])]
        script.spend(items=len(parts))
        return script.joined([piece for part in parts for piece in (text, part)][1:], call.line)
    if call.name == "format":
        return _formatted(script, text, call)
    if call.name == "split" and not text.model and None not in names and "" not in names[:1]:
        script.spend(items=len(text.value))
        words = text.value.split(names[0] if names else None) if len(names) < 2 else []
        return (
            Items([Text(word, text.line) for word in words], script.scope) if words else Unknown()
        )
    return Unknown()


def _formatted(script: Script, template: Text, call: Call) -> Value:
    parts: list[Value] = []
    try:
        fields = list(Formatter().parse(template.value))
    except ValueError:
        return script.filled_in(template, call.line)
    script.spend(items=len(fields))
    following = iter(call.values)
    numbered = {str(number): value for number, value in enumerate(call.values)} | call.options
    for literal, key, style, conversion in fields:
        parts.append(Text(literal, template.line))
        if key is not None:
            value = numbered.get(key, Unknown()) if key else next(following, Unknown())
            parts.append(Unknown() if style or conversion else value)
    whole = script.joined(parts, template.line)
    if not isinstance(whole, Text):
        return script.filled_in(template, call.line)
    script.discard(template)
    return whole

"""Groups as JSON, which may be slightly broken and may stand among other text."""

import json
import re
from collections.abc import Iterator
from itertools import islice

from causal_core.formats.groups.headings import MEMBER_HEADINGS, TITLE_HEADINGS, find_heading
from causal_core.formats.groups.mentions import Entry, Variables
from causal_core.formats.text import python_literal

MAX_ATTEMPTS = 50
MAX_DEPTH = 8


def json_readings(text: str, variables: Variables) -> Iterator[list[Entry]]:
    """One reading for each JSON value in the text."""
    end = 0
    for opening in islice(re.finditer(r"""\{\s*+["'“]|\[\s*+[\[{]""", text), MAX_ATTEMPTS):
        if opening.start() >= end and (found := _value(text[opening.start() :])):
            end = opening.start() + found[1]
            yield list(_entries(found[0], "", variables, 0))
        elif not end:
            return  # A part of damaged JSON would pass for the whole.


def _value(text: str) -> tuple[object, int] | None:
    """The value that the text starts with, and about how long it is."""
    mended = re.sub(r",(?=\s*+[\]}])", " ", re.sub(r"(?m)(?<=[\s,])//[^\n\"]*+$", "", text))
    decoder = json.JSONDecoder(object_pairs_hook=_merged, strict=False)
    for attempt in (text, mended, re.sub("[“”]", '"', mended)):
        try:
            return decoder.raw_decode(attempt)
        except (ValueError, RecursionError):
            continue
    end = text.rfind("}" if text[0] == "{" else "]") + 1
    literal = python_literal(text[:end])
    return None if literal is None else (literal, end)


def _merged(items: list[tuple[str, object]]) -> dict[str, object]:
    """A group that is listed twice has the members of both lists."""
    found: dict[str, object] = {}
    for key, value in items:
        found[key] = [found[key], value] if key in found else value
    return found


def _entries(value: object, title: str, variables: Variables, depth: int) -> Iterator[Entry]:
    if depth > MAX_DEPTH:
        return
    if isinstance(value, dict):
        yield from _object({str(k): item for k, item in value.items()}, title, variables, depth + 1)
    elif isinstance(value, list | tuple):
        if not title and len(value) == 2 and isinstance(value[0], str):
            yield from _object({value[0]: value[1]}, "", variables, depth + 1)
            return
        for number, item in enumerate(value, 1):
            unnamed = not title and isinstance(item, list) and _all_known(item, variables)
            yield from _entries(item, f"Group {number}" if unnamed else title, variables, depth + 1)
    elif title and _is_plain(value):
        yield Entry(title, str(value))


def _object(
    value: dict[str, object], title: str, variables: Variables, depth: int
) -> Iterator[Entry]:
    keys, items = list(value), list(value.values())
    plain = [key if _is_plain(item) else "" for key, item in value.items()]
    named = find_heading(plain, (*TITLE_HEADINGS, "name", "title", "label", "id"))
    others = ["" if index == named else key for index, key in enumerate(keys)]
    members = find_heading(others, MEMBER_HEADINGS)
    if named is not None and members is not None:
        yield from _entries(items[members], _title(items[named]), variables, depth)
    elif named is not None and title and variables.find(str(items[named])):
        yield Entry(title, str(items[named]))
    elif (inner := find_heading(keys, ("groups", "clusters"))) is not None and not plain[inner]:
        yield from _entries(items[inner], title, variables, depth)
    elif title and members is not None and not plain[members]:
        yield from _entries(items[members], title, variables, depth)
    elif _is_by_variable(value, variables):
        yield from (Entry(_title(item), key) for key, item in value.items() if _is_plain(item))
    else:
        for key, item in value.items():
            yield from _entries(item, key, variables, depth)


def _is_by_variable(value: dict[str, object], variables: Variables) -> bool:
    """Whether it is {variable: group}, not {group: variable}."""
    plain = {key: str(item) for key, item in value.items() if _is_plain(item)}
    on_the_right = sum(bool(name) for text in plain.values() for _, name in variables.listed(text))
    on_the_left = sum(bool(variables.find(key)) for key in plain)
    return len(plain) * 2 > len(value) and on_the_left >= max(on_the_right, 1)


def _all_known(items: list[object], variables: Variables) -> bool:
    return all(_is_plain(item) and variables.find(str(item)) for item in items)


def _is_plain(item: object) -> bool:
    return type(item) in (str, int, float)


def _title(item: object) -> str:
    return item if isinstance(item, str) else f"Group {item}"

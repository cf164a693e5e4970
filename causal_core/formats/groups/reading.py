"""Reading groups for a graph from a file, or from a language model's reply."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches

from causal_core.errors import FormatError, InputError, LimitError
from causal_core.formats.graph import group_title, parse_graph
from causal_core.formats.groups.json_groups import json_readings
from causal_core.formats.groups.mentions import Entry, Variables
from causal_core.formats.groups.table_groups import headed_entries, table_readings
from causal_core.formats.groups.typed_groups import typed_readings
from causal_core.formats.table import Table, Workbook, is_workbook, read_table, sheet_table
from causal_core.formats.text import check_length, decode, name_key, quoted
from causal_core.graph import Graph
from causal_core.wording import count, listing, shorten

MAX_GROUPS_BYTES = 2_000_000
MAX_ITEMS = 30_000
_NO_GROUP = ("", "-", "–", "na", "n/a", "nan", "none", "null", "nogroup", "ungrouped", "unassigned")
_HOW = (
    "Write one group a line, such as “Lifestyle: Smoking, Diet”, or give a table with the "
    "columns “variable” and “group”."
)


@dataclass(frozen=True)
class ImportedGroups:
    """Groups that fit the graph, with what was understood and what did not fit."""

    groups: Mapping[str, tuple[str, ...]]
    understood: str
    notes: tuple[str, ...]


@dataclass
class _Match:
    """What one reading of the text comes to."""

    group_of: dict[str, str] = field(default_factory=dict)
    unknown: dict[str, None] = field(default_factory=dict)
    repeated: dict[str, None] = field(default_factory=dict)

    @property
    def quality(self) -> tuple[int, int, int]:
        groups = len(set(self.group_of.values()))
        return len(self.group_of), -len(self.unknown) - len(self.repeated), groups


def import_groups(content: bytes | str, graph: Graph) -> ImportedGroups:
    """Groups from a table, typed lines, JSON or a graph's file, under the graph's own names."""
    check_length(content, limit=MAX_GROUPS_BYTES)
    variables, assumptions = Variables(graph), tuple[str, ...]()
    if isinstance(content, bytes) and is_workbook(content):
        tiers = _sheet_tiers(Workbook(content), variables)
    else:
        decoded = decode(content)
        assumptions = decoded.assumptions
        tiers = _text_tiers(decoded.text, variables)
    strangers: dict[str, None] = {}
    for readings in tiers:
        matches = [_match(entries, variables) for entries in readings]
        best = max(matches, key=lambda match: match.quality, default=_Match())
        if best.group_of:
            return _report(best, graph, assumptions)
        strangers = strangers or next((match.unknown for match in matches if match.unknown), {})
    if strangers:
        raise FormatError(
            f"No group holds a variable of the graph: it has {quoted(graph.nodes)}, "
            f"but the groups name {quoted(strangers)}. {_HOW}"
        )
    raise FormatError(f"No groups were recognised. {_HOW}")


def _text_tiers(text: str, variables: Variables) -> Iterator[list[list[Entry]]]:
    """Readings, the most explicit first. Within a tier, the one that fits best counts."""
    text = text.rpartition("</think>")[2]
    _check_items(sum(map(text.count, "\n,;|\t")))
    yield list(json_readings(text, variables))
    if re.search(r"(?i)subgraph|group", text) and re.search(r"->|<graphml|graph\s*+\[", text):
        with suppress(InputError):
            groups = parse_graph(text).groups
            yield [[Entry(title, name) for title, names in groups.items() for name in names]]
    if re.match(r"""\s*+(?:```\w*+\s*+)?[\[{]\s*+["{]""", text) and not re.search(
        r"[\]}]\s*+(?:```|\Z)", text
    ):
        raise FormatError("The JSON is cut short. Copy all of it, up to its last bracket.")
    readings: list[list[Entry]] = []
    barred = "\n".join(re.findall(r"(?m)^[ \t]*+\|.*", text))
    fenced = re.search(r"(?s)```\w*+\n(.*?)```", text)
    with suppress(FormatError):
        headed, readings = _table_tiers(
            read_table(barred or (fenced[1] if fenced else text)), variables
        )
        yield headed
    yield [*typed_readings(text, variables), *readings]


def _table_tiers(table: Table, variables: Variables) -> Iterator[list[list[Entry]]]:
    yield [headed_entries(table, variables)]
    yield list(table_readings(table))


def _sheet_tiers(book: Workbook, variables: Variables) -> Iterator[list[list[Entry]]]:
    """The groups may be on any sheet, also beside the graph's edges."""
    _check_items(sum(xml.count(b"</c>") for xml in book.sheets.values()) // 4)
    tables = filter(None, (sheet_table(book, title) for title in book.sheets))
    for tier in zip(*(_table_tiers(table, variables) for table in tables), strict=True):
        yield [reading for readings in tier for reading in readings]


def _check_items(number: int) -> None:
    if number > MAX_ITEMS:
        raise LimitError(f"The groups have more than {MAX_ITEMS:,} lines and cells, the limit.")


def _match(entries: list[Entry], variables: Variables) -> _Match:
    match, spellings = _Match(), dict[str, str]()
    for entry in entries:
        key = name_key(entry.title)
        if key in _NO_GROUP or re.fullmatch(r"variables?(?:\W\w++)?\W*+", key):
            continue
        title = spellings.setdefault(key, group_title(entry.title))
        for written, name in variables.listed(entry.text):
            if name is None:
                match.unknown[written] = None
            elif match.group_of.setdefault(name, title) != title:
                match.repeated[name] = None
    return match


def _report(match: _Match, graph: Graph, assumptions: tuple[str, ...]) -> ImportedGroups:
    groups: dict[str, list[str]] = {}
    for name, title in match.group_of.items():
        groups.setdefault(title, []).append(name)
    free = [name for name in graph.nodes if name not in match.group_of]
    notes = list(assumptions)
    if match.unknown:
        notes.append(f"Left out what is not a variable of the graph: {_unknown(match, free)}.")
    if match.repeated:
        notes.append(f"Listed in several groups, and kept in the first: {quoted(match.repeated)}.")
    if free:
        notes.append(f"In no group: {quoted(free, most=6)}.")
    understood = (
        f"Read {count(len(groups), 'group')} with {len(match.group_of):,} of the "
        f"{count(len(graph.nodes), 'variable')}."
    )
    return ImportedGroups(
        {title: tuple(names) for title, names in groups.items()}, understood, tuple(notes)
    )


def _unknown(match: _Match, free: list[str]) -> str:
    by_key = {name_key(name[:80]): name for name in free}
    shown = [f"“{shorten(text, 40)}”" for text in match.unknown]
    for index, text in enumerate(list(match.unknown)[:7]):
        if close := get_close_matches(name_key(text[:80]), by_key, n=1, cutoff=0.75):
            shown[index] += f" (did you mean {quoted([by_key[close[0]]])}?)"
    return listing(shown)

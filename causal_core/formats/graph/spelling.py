"""Slips in the names of an imported graph, which would split one variable in two."""

import re
import unicodedata
from collections.abc import Iterator

from causal_core.formats.text import lookalikes, quoted
from causal_core.graph import Graph
from causal_core.wording import count


def check_spelling(graph: Graph, *, typed: bool) -> tuple[Graph, tuple[str, ...]]:
    """Where names are `typed` anew for each edge, spellings that look the same become one."""
    first: dict[str, str] = {}
    spelling = {name: first.setdefault(_appearance(name), name) for name in graph.nodes}
    notes = []
    if typed and len(first) < len(spelling):
        graph = _respelled(graph, spelling)
        joined = dict.fromkeys(kept for name, kept in spelling.items() if name != kept)
        notes.append(f"Joined spellings of {quoted(joined)} that differ only invisibly.")
    return graph, (*notes, *_doubts_about_names(graph, typed=typed))


def _appearance(name: str) -> str:
    if name != name.strip():
        return name  # Readers trim names, so these spaces were put there on purpose.
    return re.sub("[ \xa0\u202f]+", " ", unicodedata.normalize("NFC", name).replace("\u200b", ""))


def _respelled(graph: Graph, spelling: dict[str, str]) -> Graph:
    """Of two spellings in different groups, the first keeps its group."""
    group_of: dict[str, str] = {}
    groups = {
        title: [name for name in members if group_of.setdefault(spelling[name], title) == title]
        for title, members in graph.groups.items()
    }
    return graph.replace(groups=groups).renamed(spelling.__getitem__)


def _doubts_about_names(graph: Graph, *, typed: bool) -> Iterator[str]:
    """Names that look different may be meant to, so these are only pointed out."""
    alike = [group for group in lookalikes(graph.nodes) if len(group[0]) > 1]
    if alike:
        more = f", as do {count(len(alike) - 1, 'more group')} of names" if alike[1:] else ""
        yield (
            f"{quoted(alike[0])} differ only in case, spaces or underscores{more}. "
            "They were kept as separate variables."
        )
    known = set(graph.nodes)
    if joined := [name for name in graph.nodes if typed and _joins_others(name, known)]:
        yield (
            f"Read {quoted(joined)} as one name each, though other variables' names are in them. "
            "If that is wrong, give one edge a line and nothing else."
        )


def _joins_others(name: str, known: set[str]) -> bool:
    """As in 'Age and Sex', 'M M' or 'Stroke (strong)'."""
    parts = [part.strip() for part in re.split(r"[,;&+(]| and | [-–—] |\.$", name)]
    words = name.split()
    if len(parts) > 1:
        return any(part in known for part in parts)
    return len(words) > 1 and (known.issuperset(words) or len(set(words)) == 1)

"""Finding the variables that a piece of typed text means."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from causal_core.formats.text import name_key
from causal_core.graph import Graph

MAX_PIECES_IN_A_NAME = 8
_SEPARATOR = re.compile(r"([,;|\t，、；]|<br ?/?>|\s(?:and|&|\+)\s)")
_REMARK = re.compile(r"\s*+(?:\(|:\s|\s#\s|(?<=\s)[-–—]{1,2}\s)")
_DECORATION = " \t*`\"'“”‘’„[]{}"


class Entry(NamedTuple):
    """A group's name, and text that names one or several of its members."""

    title: str
    text: str


def undecorated(text: str) -> str:
    """Without the quotation marks, brackets and Markdown round it."""
    return text.replace("\\_", "_").replace("**", "").strip(_DECORATION)


def _letters(name: str) -> str:
    """Signs such as + and < tell names apart, so only the joining ones are dropped."""
    return re.sub(r"""[-–—.,'’"“”*`\\()\[\]]""", "", name_key(name))


class Variables:
    """Looks names up exactly, then ever more loosely, but never where two variables would fit."""

    def __init__(self, graph: Graph) -> None:
        self.find = cache(self._find)
        self._exact = set(graph.nodes)
        pieces = (len(_SEPARATOR.findall(name)) + 2 for name in graph.nodes)
        self._most_pieces = min(max(pieces, default=1), MAX_PIECES_IN_A_NAME)
        self._indexes: list[tuple[Callable[[str], str], dict[str, str | None]]] = []
        spellings = [(name, name) for name in graph.nodes]
        described = [(text, name) for name, text in graph.descriptions.items()]
        for key, pairs in ((name_key, spellings), (_letters, spellings), (name_key, described)):
            index: dict[str, str | None] = {}
            for text, name in pairs:
                index[key(text)] = None if key(text) in index else name
            self._indexes.append((key, index | {"": None}))

    def _find(self, text: str) -> str | None:
        forms = dict.fromkeys((text, text.strip(), undecorated(text)))
        if exact := next((form for form in forms if form in self._exact), None):
            return exact
        found = (index.get(key(form)) for key, index in self._indexes for form in forms)
        return next(filter(None, found), None)

    def listed(self, text: str) -> Iterator[tuple[str, str | None]]:
        """Each item of a list such as 'Age, sex and BMI (kg/m²)', and its variable or None."""
        if name := self.find(text):
            yield text, name
            return
        parts = _parts(text)
        start = 0
        while start < len(parts):
            # A name may hold commas or 'and', so the longest run of pieces is tried first.
            ends = range(min(len(parts), start + 2 * self._most_pieces - 1), start, -2)
            runs = ((end, self.find("".join(parts[start:end]))) for end in ends)
            end, name = next((run for run in runs if run[1]), (start + 1, None))
            item = undecorated(parts[start])
            if name is None and (remark := _REMARK.search(item, 1)):
                name = self.find(item[: remark.start()])
                if name and not start and "(" not in remark[0] and not _only(self, parts[2::2]):
                    yield item, name  # The rest explains it, commas and all.
                    return
            if name or re.search(r"\w", item):
                yield item, name
            start = end + 1


def _only(variables: Variables, pieces: list[str]) -> bool:
    return all(variables.find(_REMARK.split(piece.strip())[0]) for piece in pieces)


def _parts(text: str) -> list[str]:
    """Pieces and the separators between them, in turn. Round brackets are not split."""
    parts, depth = [""], 0
    for index, part in enumerate(_SEPARATOR.split(text)):
        if index % 2 and depth <= 0:
            parts += [part, ""]
        else:
            parts[-1] += part
            depth += part.count("(") - part.count(")")
    return parts if depth <= 0 else _SEPARATOR.split(text)

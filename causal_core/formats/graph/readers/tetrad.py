"""The text that Tetrad and causal-learn print for a graph."""

import re

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import Draft, ends_of
from causal_core.formats.text import check_tokens, expected, filled_lines

HEADING = re.compile(r"(?im)^[ \t]*+graph (nodes|edges):")
_MARK = re.compile(r"\s([<o-]-[>o-]|\.\.\.)\s")
_NUMBER = re.compile(r"\d++\.\s++")
_OTHER_HEADING = re.compile(r"[A-Za-z][\w ]*+(?:\([^()]*+\))?:(?:\s.*)?|={3,}")


def read_tetrad(text: str) -> Draft:
    check_tokens(2 * (text.count(";") + text.count(",")))
    draft, section, seen = Draft(), "", set()
    for number, line in filled_lines(text):
        if heading := HEADING.match(line):
            section, line = heading[1].lower(), line[heading.end() :].strip()
            if section in seen:
                draft.end = len("\n".join(text.split("\n", number - 1)[:-1]))
                break
            seen.add(section)
        elif section and not _MARK.search(line) and _OTHER_HEADING.fullmatch(line):
            section = ""
        if section == "nodes":
            for name in filter(None, map(str.strip, line.split(";" if ";" in line else ","))):
                _declare(draft, name)
        elif section == "edges" and line:
            _read_edge(draft, line, number, listed="nodes" in seen)
    if "edges" not in seen:
        raise FormatError("Expected a line “Graph Edges:” below the variables, but found none.")
    return draft


def _declare(draft: Draft, written: str) -> str:
    name = draft.node(_bare(written))
    if name != written:
        draft.give_roles(name, "latent")
    return name


def _bare(name: str) -> str:
    return name[1:-1] if re.fullmatch(r"\([^()]++\)", name) else name


def _read_edge(draft: Draft, line: str, number: int, *, listed: bool) -> None:
    if prefix := _NUMBER.match(line):
        line = line[prefix.end() :]
    mark = _MARK.search(line)
    if mark is None:
        raise expected("an edge such as “1. a --> b”", line, line=number)
    left, rest = line[: mark.start()].strip(), line[mark.end() :].strip()
    right = rest
    if _bare(right) not in draft.nodes:
        # Tags and probabilities may follow, and causal-learn's names may hold spaces.
        words = rest.split(maxsplit=20)
        starts = (" ".join(words[:size]) for size in range(len(words), 0, -1))
        right = next((start for start in starts if _bare(start) in draft.nodes), words[0])
        if right != rest:
            draft.note("The tags and probabilities after edges were ignored.")
    for name in (left, right):
        if listed and _bare(name) not in draft.nodes:
            raise expected("one of the names under “Graph Nodes:”", name, line=number)
    one, other = _declare(draft, left), _declare(draft, right)
    if mark[1] != "...":
        draft.link(one, other, ends_of(mark[1]))

"""DAGitty's old model code: a list of variables, a blank line, and their children or a matrix."""

import re
from collections.abc import Iterator
from itertools import product
from urllib.parse import unquote

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import BIDIRECTED, Draft
from causal_core.formats.text import expected, filled_lines

VARIABLE_LINE = re.compile(r"(\S++(?: \S++){0,7}?)[ \t]++([EOAU\d]++)(?:[ \t]++@(\S+?),(\S++))?")
_FLAGS = {"E": "exposure", "O": "outcome", "A": "adjusted", "U": "latent"}


def read_old_dagitty(text: str) -> Draft:
    draft, lines = Draft(), list(filled_lines(text))
    placed = bool(lines) and "@" in lines[0][1]
    declared = 0
    for number, line in lines:
        match = VARIABLE_LINE.fullmatch(line[:2000])
        if declared and number > lines[declared - 1][0] + 1 and not (placed and match and match[3]):
            break
        if match is None:
            raise expected("a variable such as “Age 1 @0,0”", line, line=number)
        name = draft.node(unquote(match[1]))
        draft.give_roles(name, " ".join(_FLAGS.get(flag, "") for flag in match[2]))
        if match[3]:
            draft.place(name, match[3], match[4])
        declared += 1
    rest = lines[declared:]
    if rest and all(re.fullmatch(r"[01\s]++", line) for _, line in rest) and "0" not in draft.nodes:
        _read_matrix(draft, rest)
    else:
        for number, line in rest:
            names = _names(line, draft, number)
            parent = next(names, "")
            for child in names:
                draft.link(parent, child)
    for one, other in list(draft.edges):
        if one != other and (other, one) in draft.edges and (one, other) in draft.edges:
            del draft.edges[one, other], draft.edges[other, one]
            draft.link(one, other, BIDIRECTED)
            draft.remark("Read edges both ways as a hidden common cause: {}.", f"{one} <-> {other}")
    return draft


def _names(line: str, draft: Draft, number: int) -> Iterator[str]:
    """The earliest files did not encode spaces, so words are joined until they make a name."""
    pending = ""
    for word in line.split():
        if not word.startswith("@"):
            pending = f"{pending} {unquote(word)}" if pending else unquote(word)
            if pending in draft.nodes:
                yield pending
                pending = ""
            elif len(pending) > 1000:
                break
    if pending:
        raise expected("one of the variables listed above", pending, line=number)


def _read_matrix(draft: Draft, lines: list[tuple[int, str]]) -> None:
    cells = [cell for _, line in lines for cell in line.split()]
    size = len(draft.nodes)
    if len(cells) != size * size:
        raise FormatError(f"expected a matrix of {size} rows and columns.", line=lines[0][0])
    for (parent, child), cell in zip(product(draft.nodes, repeat=2), cells, strict=True):
        if cell != "0":
            draft.link(parent, child)

"""The text inside a node, and the box that it needs."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from causal_core.drawing.scene import Node
from causal_core.wording import shorten

TITLE_SIZE, TITLE_LINE = 15.0, 17
DETAIL_SIZE, DETAIL_LINE = 12.5, 15
PART_SIZE, PART_HEIGHT = 13.0, 18
_PADDING = 12
_MAX_TITLE_LINES, _MAX_MEMBER_LINES, _MEMBER_COLUMNS = 4, 3, 31
_MAX_LISTED, _MAX_UNBROKEN, _MIN_LINE = 24, 24, 3
_WORDS = re.compile(r"(?<= )(?<!\+ )(?!more$|variables\)|…)")
_SYLLABLES = re.compile(r"(?<=[_/\-])|(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Label:
    title: tuple[str, ...]
    details: tuple[str, ...]
    width: int
    height: int

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height


def label_of(node: Node) -> Label:
    if node.open:
        return Label((heading(node.title, node.open[0]),), (), *node.open)
    # A lone variable's part already says that it is the exposure or the outcome.
    said = ("exposure", "outcome") if node.part and not node.members else ()
    roles = tuple(role for role in node.roles if role not in said)
    label = _label(node.title, node.members, roles, node.brief, bool(node.within))
    if not node.part:
        return label
    width = max(label.width, pill_width(node.part) + 12)
    return replace(label, width=width, height=label.height + PART_HEIGHT + 2)


def heading(title: str, width: int) -> str:
    """An opened cluster's title, on one line beside its button."""
    text = " ".join(title.split())
    fitting = (shorten(text, most) for most in range(min(len(text), width), 3, -1))
    return next((line for line in fitting if _width(line) * TITLE_SIZE < width - 40), text[:4])


def pill_width(text: str) -> int:
    """For a part's label or an arrow's count."""
    return max(PART_HEIGHT, round(_width(text) * PART_SIZE) + 10)


@lru_cache(maxsize=20_000)
def _label(
    title: str, members: tuple[str, ...], roles: tuple[str, ...], brief: bool, is_part: bool
) -> Label:
    details: list[str] = []
    if brief:
        lines = _wrap(title, 13 if len(title) <= 30 else 17)
        details = _size_line(title, members) if is_part else []
        full = _label(title, members, (), False, False)
        if len(lines) * TITLE_LINE + _PADDING > full.height:
            # Places are found for the full box, so the brief one must fit inside it.
            lines = full.title
    elif members:
        lines = _wrap(title, 25)
        details = [] if title == ", ".join(members) else _member_lines(title, members)
    else:
        lines = _wrap(title, 22 if roles or len(title) > 36 else 13)
    if roles:
        held = [f"holds the {r}" if members and r in ("exposure", "outcome") else r for r in roles]
        details.append(f"({', '.join(held)})")
    widths = [_width(line) * TITLE_SIZE for line in lines]
    widths += [_width(line) * DETAIL_SIZE for line in details]
    height = len(lines) * TITLE_LINE + len(details) * DETAIL_LINE + _PADDING
    return Label(lines, tuple(details), max(40, round(max(widths)) + 16), height)


def _size_line(title: str, members: tuple[str, ...]) -> list[str]:
    size = f"{len(members):,} variables"
    return [] if size in title else [size]


def _member_lines(title: str, members: tuple[str, ...]) -> list[str]:
    """All the names if they fit. A few out of very many would say little, so those are counted."""
    if len(members) > _MAX_LISTED:
        return _size_line(title, members)
    names = [shorten(" ".join(member.split()), _MEMBER_COLUMNS - 3) for member in members]
    if len(lines := _packed(names)) <= _MAX_MEMBER_LINES:
        return lines
    for shown in range(len(names) - 1, 1, -1):
        lines = _packed([*names[: shown - 1], f"{names[shown - 1]} + {len(names) - shown} more"])
        if len(lines) < _MAX_MEMBER_LINES and len(lines[-1]) <= _MEMBER_COLUMNS:
            return lines
    return [names[0], f"+ {len(names) - 1} more"]


def _packed(names: list[str]) -> list[str]:
    lines = names[:1]
    for name in names[1:]:
        if len(lines[-1]) + len(name) + 2 <= _MEMBER_COLUMNS:
            lines[-1] += f", {name}"
        else:
            lines[-1:] = [f"{lines[-1]},", name]
    return lines


def _wrap(text: str, columns: int) -> tuple[str, ...]:
    lines = [""]
    for word in _WORDS.split(" ".join(text.split())):
        pieces = _pieces(word) if len(word.rstrip()) > columns + 3 else [word]
        for number, piece in enumerate(pieces):
            # A broken word starts on a line of its own.
            fits = len(lines[-1]) + len((piece if number else word).rstrip()) <= columns
            if not fits and not _is_stub(lines[-1]):
                lines.append("")
            lines[-1] += piece
    if len(lines) > 1 and _is_stub(lines[-1]):
        lines[-2:] = [lines[-2] + lines[-1]]
    if len(lines) > _MAX_TITLE_LINES:
        # Long names often differ only at the end, so that stays.
        lines[_MAX_TITLE_LINES - 2 : -1] = [lines[_MAX_TITLE_LINES - 2].rstrip() + "…"]
    return tuple(lines)


def _pieces(word: str) -> list[str]:
    """Names are often identifiers, which break at underscores and capitals, or else evenly."""
    pieces = []
    for run in _SYLLABLES.split(word):
        cuts = math.ceil(len(run) / _MAX_UNBROKEN)
        pieces += [run[len(run) * n // cuts : len(run) * (n + 1) // cuts] for n in range(cuts)]
    return pieces


def _is_stub(line: str) -> bool:
    """Too little to stand on a line of its own."""
    return len(line.strip(" _/-()[].,")) < _MIN_LINE


def _width(text: str) -> float:
    """In ems, a little generous for common sans-serif fonts."""

    def em(character: str) -> float:
        if unicodedata.east_asian_width(character) in "WF" or character in "mwMW@%":
            return 0.95
        if character in "iljtfr.,:;'()| ":
            return 0.34
        return 0.66 if character.isupper() else 0.56

    return sum(map(em, text.rstrip()))


def line_width(count: int) -> float:
    """An arrow grows a little with the number of edges that it stands for."""
    return round(min(3, 1.3 + 0.3 * math.log2(max(count, 1))), 1)

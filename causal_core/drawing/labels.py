"""The text inside a node, and the box that it needs."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from causal_core.drawing.scene import Node
from causal_core.wording import shorten

TITLE_SIZE, TITLE_LINE = 15.0, 17
DETAIL_SIZE, DETAIL_LINE = 12.5, 15
_MAX_TITLE_LINES, _MAX_MEMBER_LINES, _MEMBER_COLUMNS = 4, 2, 42
_MAX_LISTED = 24
_PIECES = re.compile(r"(?<=[ _/\-])(?<!\+ )(?!more$)|(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Label:
    title: tuple[str, ...]
    details: tuple[str, ...]
    width: int
    height: int


def label_of(node: Node) -> Label:
    return _label(node.title, node.members, node.roles)


@lru_cache(maxsize=20_000)
def _label(title: str, members: tuple[str, ...], roles: tuple[str, ...]) -> Label:
    if len(members) > _MAX_LISTED:
        # A few names out of so many would say little, and make the picture small.
        lines, details = _wrap(title, 22), [f"{len(members):,} variables"]
    elif members:
        # Summaries are deep and narrow, so a cluster is drawn wide and low.
        lines = _wrap(title, _MEMBER_COLUMNS)
        details = [] if title == ", ".join(members) else _member_lines(members)
    else:
        lines, details = _wrap(title, 22 if roles or len(title) > 36 else 13), []
    if roles:
        held = [f"holds the {r}" if members and r in ("exposure", "outcome") else r for r in roles]
        details.append(f"({', '.join(held)})")
    widths = [_width(line) * TITLE_SIZE for line in lines]
    widths += [_width(line) * DETAIL_SIZE for line in details]
    height = len(lines) * TITLE_LINE + len(details) * DETAIL_LINE + 12
    return Label(lines, tuple(details), max(40, round(max(widths)) + 16), height)


def _member_lines(members: tuple[str, ...]) -> list[str]:
    lines: list[str] = []
    for shown, member in enumerate(members):
        name = shorten(" ".join(member.split()), _MEMBER_COLUMNS - 10)
        if lines and len(lines[-1]) + len(name) < _MEMBER_COLUMNS:
            lines[-1] += f", {name}"
        elif len(lines) < _MAX_MEMBER_LINES:
            lines = [*(f"{line}," for line in lines), name]
        else:
            lines[-1] += f" + {len(members) - shown:,} more"
            break
    return lines


def _wrap(text: str, columns: int) -> tuple[str, ...]:
    """Break at spaces, underscores and capitals, since names are often identifiers."""
    lines = [""]
    for piece in _PIECES.split(" ".join(text.split())):
        for start in range(0, len(piece), columns + 5):
            part = piece[start : start + columns + 5]
            if len(lines[-1]) > 2 and len(lines[-1]) + len(part.rstrip()) > columns:
                lines.append("")
            lines[-1] += part
    if len(lines) > _MAX_TITLE_LINES:
        # Long names often differ only at the end, so that stays.
        lines[_MAX_TITLE_LINES - 2 : -1] = [lines[_MAX_TITLE_LINES - 2].rstrip() + "…"]
    return tuple(lines)


def _width(text: str) -> float:
    """In ems, a little generous for common sans-serif fonts."""

    def em(character: str) -> float:
        if unicodedata.east_asian_width(character) in "WF" or character in "mwMW@%":
            return 0.95
        if character in "iljtfr.,:;'()| ":
            return 0.34
        return 0.66 if character.isupper() else 0.56

    return sum(map(em, text.rstrip()))

"""Groups as people and language models type them: 'Group: a, b', or headings above lists."""

import re
from collections.abc import Iterator

from causal_core.formats.groups.mentions import Entry, Variables, undecorated
from causal_core.formats.text import filled_lines

MAX_TITLE_WORDS = 12
_MARKER = re.compile(r"(?:(?:[-*+•–·◦>]|#{1,6}|\d{1,4}[.)])\s++)*+")
_DIVIDER = re.compile(r":(?!\d)|：|\s[-–—]{1,2}\s|—|\s*+(?:-+>|=>|→|<-|=)")
_NUMBERED = re.compile(r"(?i)(?:group|cluster|theme) ?\w{1,2} ?[-–—:.)]\s*+(?=\S)")
_LIST_LABEL = re.compile(r"(?i)(?:variables|members|nodes|includes|contains)\W*+")
_REMARK_LABEL = re.compile(r"(?i)(?:notes?|reason(?:ing)?|rationale|description|why|explanation)")


def typed_readings(text: str, variables: Variables) -> Iterator[list[Entry]]:
    lines = [(number, line) for number, line in filled_lines(text) if not line.startswith("```")]
    yield list(_by_group(lines, variables))
    divided = (_divided(_without_marker(line)[1], variables) for _, line in lines)
    yield [Entry(_title(right), left) for left, right in divided if right]


def _by_group(lines: list[tuple[int, str]], variables: Variables) -> Iterator[Entry]:
    title, title_marker, item_marker, filled, last = "", "", None, False, 0
    for index, (number, written) in enumerate(lines):
        marker, line = _without_marker(written)
        set_off, last = number > last + 1, number
        left, right = _divided(line, variables)
        below = _without_marker(lines[index + 1][1])[0] if index + 1 < len(lines) else marker
        emphasised = "#" in marker or (line.startswith("**") and below not in ("", marker))
        heads = not right and (emphasised or undecorated(line).endswith(":"))
        if heads and _LIST_LABEL.fullmatch(undecorated(line)):
            continue
        listed = _names_any(line, variables) and not (right and _is_list(right, variables))
        in_list = bool(title) and marker != title_marker and marker == (item_marker or marker)
        if right and _REMARK_LABEL.fullmatch(undecorated(left)) and not variables.find(left):
            continue
        if right and title and _LIST_LABEL.fullmatch(undecorated(left)):
            yield Entry(title, right)
            filled = True
        elif not heads and title and (listed or (in_list and marker and not right)):
            if set_off and filled and not marker and not _is_list(line, variables):
                continue  # A closing sentence that happens to name a variable.
            yield Entry(title, line)
            item_marker, filled = marker, True
        elif right and _names_any(right, variables):
            title, title_marker, item_marker, filled = _title(left), marker, None, True
            yield Entry(title, right)
        elif title and filled and not (heads or right or set_off or marker) and not below:
            yield Entry(title, line)
        elif re.search(r"\w", line) and (heads or filled or not title or not line.endswith(".")):
            name = right if right and re.fullmatch(r"(?i)name|group|title", left) else left
            title, title_marker, item_marker, filled = _title(name), marker, None, False


def _without_marker(line: str) -> tuple[str, str]:
    """The bullet, heading sign or number that a line starts with, and the rest."""
    end = match.end() if (match := _MARKER.match(line)) else 0
    return re.sub(r"\d+", "1", line[:end].strip()), line[end:]


def _divided(line: str, variables: Variables) -> tuple[str, str]:
    """What stands before and after the colon. 'Group 1: Diet: a, b' is divided at the second."""
    if variables.find(line):
        return line, ""
    numbered = _NUMBERED.match(undecorated(line))
    if numbered and not _is_list(rest := undecorated(line)[numbered.end() :], variables):
        line = rest if _DIVIDER.search(rest) or not _names_any(rest, variables) else line
    colon = re.search(r":(?!\d)|：", line)
    divider = _DIVIDER.search(line)
    if colon and _is_list(line[colon.end() :], variables):
        divider = colon
    if divider is None:
        bracketed = re.fullmatch(r"([^(\[]++)[(\[](.+)[)\]]\W*+", line)
        if bracketed and _is_list(bracketed[2], variables):
            return bracketed[1], bracketed[2]
        return line, ""
    right = re.sub(r"^\W*+c\((.*)\),?$", r"\1", line[divider.end() :]).strip()
    return line[: divider.start()], right if re.search(r"\w", right) else ""


def _names_any(text: str, variables: Variables) -> bool:
    return any(name for _, name in variables.listed(text))


def _is_list(text: str, variables: Variables) -> bool:
    found = [name is not None for _, name in variables.listed(text)]
    return sum(found) * 2 > len(found)


def _title(text: str) -> str:
    title = re.sub(r"\s*+\(\d++(?: \w++)?\)$", "", undecorated(text).rstrip(":"))
    return undecorated(_without_marker(title)[1]) if len(title.split()) <= MAX_TITLE_WORDS else ""

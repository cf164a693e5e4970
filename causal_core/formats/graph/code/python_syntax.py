"""Parsing Python as notebooks and documents hold it, so that one bad statement spoils no other."""

import ast
import re
import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from causal_core.errors import FormatError
from causal_core.formats.text import python_statements, token_pattern

MAX_SYNTAX_ERRORS = 2_000
_STRING = (
    r'""".*?(?:"""|\Z)|'
    r"'''.*?(?:'''|\Z)|"
    r""""(?:[^"\\\n]++|\\.)*+"?|'(?:[^'\\\n]++|\\.)*+'?"""
)
TOKENS = token_pattern(skip=r"\s++|#[^\n]*+", token=rf"\w++|{_STRING}")
# IPython's magics and shell lines, and Python 2's print.
_FOREIGN = re.compile(
    rf"(?sm){_STRING}|#[^\n]*+|^([ \t]*+)(?:(%time +)|(?:%{{1,2}}[a-z]|![^=]|print [^(=]"
    r"|\w++ *+= *+[!%]\w|\?|[\w.]++\?++$)(?:\\\n|[^\n])*+)"
)
_STRUCTURE = re.compile(
    rf"(?s){_STRING}|#[^\n]*+|\\\n|[()\[\]{{}}]|\n(?=[^\s#)\]}}])(?!el(?:se|if)\b|except\b|finally\b)"
)
_COMPOUND = re.compile(r"(?:if|for|while|def|class|try|with|async)\b")


class Piece(NamedTuple):
    """Statements whose line 1 is the file's `line`, or the text and error of one that is bad."""

    line: int
    statements: list[ast.stmt]
    text: str = ""
    error: FormatError | None = None


def parse(code: str, line: int) -> Iterator[Piece]:
    if re.match(r"\s*+>>> ", code):
        code = re.sub(r"(?m)^[ \t]*+(?:>>> ?|\.\.\. ?|.+)", "", code)
    if not (whole := _piece(code, line)).error:
        yield whole
        return
    code = _FOREIGN.sub(_as_python, textwrap.dedent(code))
    errors = 0
    for text in _statements(code):
        piece = _piece(text, line)
        yield piece
        if piece.error:
            errors += 1
            if errors > MAX_SYNTAX_ERRORS:
                return
        line += text.count("\n")


def _as_python(match: re.Match[str]) -> str:
    if match[1] is None:
        return match[0]
    return match[1] + ("" if match[2] else "pass" + "\n" * match[0].count("\n"))


def _piece(text: str, line: int) -> Piece:
    try:
        return Piece(line, python_statements(text))
    except SyntaxError as error:
        problem, at = error.msg.partition(" (")[0], line + (error.lineno or 1) - 1
    except (ValueError, RecursionError, MemoryError):
        problem, at = "it is too deeply nested", line
    return Piece(line, [], text, FormatError(f"this is not valid Python ({problem}).", line=at))


def _statements(code: str) -> Iterator[str]:
    """The text of each statement that is not indented, and of code indented below prose."""
    start = depth = 0
    for match in _STRUCTURE.finditer(code + "\n."):
        sign = match[0]
        depth = max(0, depth + (sign in "([{") - (sign in ")]}"))
        if sign == "\n" and not depth and code[start : start + 1] != "@":
            yield from _below_prose(code[start : match.end()])
            start = match.end()
        elif sign == "\n" and not depth:
            yield "\n" * code.count("\n", start, match.end())  # A decorator.
            start = match.end()
    if start < len(code):
        yield code[start:]


def _below_prose(text: str) -> Iterator[str]:
    head, blank, rest = text.partition("\n\n")
    if rest[:1].isspace() and not _COMPOUND.match(head) and not re.search(r"""[(\[{"']""", head):
        yield from (head + blank, textwrap.dedent(rest))
    else:
        yield text

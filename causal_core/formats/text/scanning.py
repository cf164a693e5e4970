"""Walking through text by tokens or by lines, with errors that name the line."""

import html.entities
import re
from collections.abc import Iterator

from causal_core.errors import FormatError, LimitError
from causal_core.formats.text.decoding import line_at
from causal_core.wording import shorten

MAX_TOKENS = 5_000_000
MAX_LINES = 1_000_000
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|[A-Za-z][A-Za-z0-9]{1,30});")


def token_pattern(*, skip: str, token: str) -> re.Pattern[str]:
    """Any other sign is a token of its own, and the end of the text is an empty one."""
    return re.compile(rf"(?:{skip})*+({token}|.|\Z)", re.DOTALL | re.MULTILINE)


def check_tokens(number: int) -> None:
    if number > MAX_TOKENS:
        raise LimitError(f"The file has more than {MAX_TOKENS:,} words and signs, the limit.")


def count_tokens(text: str, pattern: re.Pattern[str], most: int) -> int:
    """The number of tokens, give or take a thousand. Counting stops once it is past `most`."""
    # One match for a thousand tokens is many times quicker than taking each.
    single = pattern.pattern.replace(")*+(", ")*+(?:", 1).removesuffix(r"|\Z)") + ")"
    batch, number, offset = re.compile(f"(?:{single}){{1000}}+", pattern.flags), 0, 0
    while number <= most and (match := batch.match(text, offset)):
        number, offset = number + 1000, match.end()
    return number + 1


class Tokens:
    """A cursor over tokens. `current` is empty at the end."""

    def __init__(self, text: str, pattern: re.Pattern[str]) -> None:
        if len(text) > MAX_TOKENS:
            check_tokens(count_tokens(text, pattern, MAX_TOKENS))
        self.text = text
        self._matches = pattern.finditer(text)
        self._match = next(self._matches)
        self.current: str = self._match[1]

    def take(self) -> str:
        token = self.current
        if token:
            self._match = next(self._matches)
            self.current = self._match[1]
        return token

    def accept(self, token: str) -> bool:
        return self.current == token and bool(self.take())

    def expect(self, token: str, what: str = "") -> None:
        if not self.accept(token):
            raise self.error(what or f"“{token}”")

    @property
    def offset(self) -> int:
        return self._match.start(1)

    @property
    def gap(self) -> str:
        """What was skipped before the current token."""
        return self.text[self._match.start() : self.offset]

    def error(self, what: str) -> FormatError:
        line = line_at(self.text, self.offset if self.current else self._match.start())
        if self.current == '"':
            return FormatError("expected a closing quotation mark for the one here.", line=line)
        return expected(what, self.current, line=line, end="file")


def expected(what: str, found: str, *, line: int, end: str = "line") -> FormatError:
    shown = shorten(found.strip().split("\n")[0], 40)
    seen = f"“{shown}”" if shown else f"the end of the {end}"
    return FormatError(f"expected {what}, but found {seen}.", line=line)


def check_lines(text: str) -> None:
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"The file has more than {MAX_LINES:,} lines, the limit.")


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """The number and trimmed text of each line that is not blank."""
    check_lines(text)
    for number, line in enumerate(text.split("\n"), 1):
        if trimmed := line.strip():
            yield number, trimmed


def on_line(line: int, part: str) -> str:
    """A part of a text, padded so that it keeps its line numbers."""
    return "\n" * (line - 1) + part


def resolve_entities(text: str) -> str:
    """'&#233;' and '&eacute;' as 'é'. Unlike in HTML, the semicolon is needed."""

    def character(match: re.Match[str]) -> str:
        if not (match[1] or match[2]):
            return html.entities.html5.get(match[0][1:], match[0])
        code = int(match[1]) if match[1] else int(match[2], 16)
        return match[0] if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF else chr(code)

    return _ENTITY.sub(character, text) if "&" in text else text


def without_tags(markup: str) -> str:
    """The words of an HTML label."""
    spaced = re.sub(r"(?i)<(?:br|/td|/p|/div)\b[^<>]*+>", " ", markup)
    return " ".join(re.sub(r"</?[A-Za-z][^<>]*+>", "", spaced).split())

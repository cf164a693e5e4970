"""Just enough of R's and Python's syntax to find a graph in pasted code. Nothing is ever run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph.draft import check_nesting
from causal_core.formats.text import Tokens, in_place, line_at, token_pattern

MAX_TERMS = 1_000_000
_TOKENS = token_pattern(
    skip=r"\s++|#[^\n]*+",
    token=r'""".*?(?:"""|\Z)|'
    r"'''.*?(?:'''|\Z)|"
    r""""(?:[^"\\]++|\\.)*+"?|'(?:[^'\\]++|\\.)*+'?|`[^`\n]*+`?|<-|-?[\w.]++""",
)
_ESCAPES = {"n": "\n", "t": "\t", "\\": "\\", '"': '"', "'": "'"}


@dataclass
class Term:
    """A word, sign or string. For a call, `arguments` holds the terms between its commas."""

    token: str
    start: int
    end: int
    arguments: "list[list[Term]] | None" = None

    @property
    def is_string(self) -> bool:
        return self.token[:1] in ("'", '"') and self.arguments is None

    @property
    def value(self) -> str:
        if not self.is_string:
            return self.token.strip("`")
        quote = 3 if self.token[:3] in ('"""', "'''") else 1
        inside = self.token[quote:-quote]
        return re.sub(r"(?s)\\(.)", lambda match: _ESCAPES.get(match[1], match[0]), inside)


class Script:
    def __init__(self, text: str) -> None:
        self.text = text
        self._tokens, self._count = Tokens(text, _TOKENS), 0
        self.terms = [term for part in self._arguments(0) for term in part]
        self.assigned = {
            name.token: value
            for name, sign, value in zip(self.terms, self.terms[1:], self.terms[2:], strict=False)
            if sign.token in ("<-", "=") and name.arguments is None
        }

    def walk(self, terms: list[Term] | None = None) -> Iterator[Term]:
        for term in self.terms if terms is None else terms:
            yield term
            for argument in term.arguments or ():
                yield from self.walk(argument)

    def resolve(self, term: Term) -> Term:
        """What a variable was set to, or else the term itself."""
        return self.assigned.get(term.token, term) if term.arguments is None else term

    def in_place(self, string: Term) -> str:
        return in_place(self.text, string.start, string.value)

    def line(self, term: Term) -> int:
        return line_at(self.text, term.start)

    def _arguments(self, depth: int) -> list[list[Term]]:
        check_nesting(depth)
        tokens = self._tokens
        arguments: list[list[Term]] = [[]]
        while tokens.current and (tokens.current != ")" or not depth):
            if tokens.accept(","):
                arguments.append([])
            else:
                arguments[-1].append(self._term(depth))
        return [argument for argument in arguments if argument]

    def _term(self, depth: int) -> Term:
        tokens, start = self._tokens, self._tokens.offset
        self._count += 1
        if self._count > MAX_TERMS:
            raise LimitError(f"The code has more than {MAX_TERMS:,} words and signs, the limit.")
        token = "" if tokens.current == "(" else tokens.take()
        term = Term(token, start, start + len(token))
        if term.is_string and (len(token) < 2 or token[-1] != token[0]):
            raise FormatError(
                "expected a closing quotation mark for the one here.", line=self.line(term)
            )
        if (not token or token[0].isalpha()) and tokens.accept("("):
            term.arguments = self._arguments(depth + 1)
            term.end = tokens.offset + 1
            tokens.expect(")", "a closing “)”")
        return _pasted(term) if token in ("paste", "paste0") else term


def _pasted(call: Term) -> Term:
    """Long models are pasted together from several strings."""
    arguments = [named(argument) for argument in call.arguments or ()]
    if not all(len(terms) == 1 and terms[0].is_string for _, terms in arguments):
        return call
    settings = {name: terms[0].value for name, terms in arguments}
    glue = settings.get("sep", " " if call.token == "paste" else "")
    text = glue[:10].join(terms[0].value for name, terms in arguments if not name)
    return Term('"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"', call.start, call.end)


def named(argument: list[Term]) -> tuple[str, list[Term]]:
    """An argument's name, which may be empty, and its value."""
    if len(argument) > 2 and argument[1].token == "=":
        return argument[0].value, argument[2:]
    return "", argument

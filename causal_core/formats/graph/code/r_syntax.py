"""R's syntax, without the precedence of its operators."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field

from causal_core.errors import FormatError, InputError
from causal_core.formats.graph.draft import check_nesting
from causal_core.formats.text import Tokens, expected, token_pattern

MAX_SYNTAX_ERRORS = 2_000
# A graph with quoted names that was pasted between the same quotation marks.
_PASTED = (
    r"Q\s*+(?:p?dag|digraph)\b[\w ]{0,40}+\{(?:[^Q\\}]++|\\.|\}(?!\s*+Q))*+Q(?![\s,);]|\Z)"
    r".*?(?:\}\s*+Q|\Z)"
)
_STRING = r"Q(?:[^Q\\]++|\\.)*+Q"
TOKENS = token_pattern(
    skip=r"[^\S\n]++|#[^\n]*+|\n\s*+(?=else\b)",
    token="|".join(
        [
            r"""[rR]"-*+[(\[{].*?(?:[)\]}]-*+"|\Z)|[rR]'-*+[(\[{].*?(?:[)\]}]-*+'|\Z)""",
            r"[\w.]++|\n\s*+",
            *(pattern.replace("Q", quote) for quote in "\"'" for pattern in (_PASTED, _STRING)),
            r"`[^`\n]*+`|%[^%\n]{0,20}%|<<?-|->>?|\|>|:::?|[<>=!:]=|&&|\|\|",
        ]
    ),
)
_OPERATOR = re.compile(r"%.*%|<<?-|->>?|\|>|[<>=!:]=|&&|\|\||[-+*/^~<>=&|:?]")
_ESCAPES = {"n": "\n", "t": "\t", "r": "", "\\": "\\", '"': '"', "'": "'", "\n": "\n"}


@dataclass
class Node:
    """The kinds, and what their `parts` are:

    name, string, empty: none. call, index: the callee and the arguments, whose names are in
    `words`. member: the owner. chain: the operands, with the operators in `words`. unary: the
    operand. block: the statements. function: the body, with the parameters in `words`.
    if, loop: the condition and the bodies.
    """

    kind: str
    start: int
    end: int
    text: str = ""
    parts: "list[Node]" = field(default_factory=list)
    words: list[str] = field(default_factory=list)

    def walk(self) -> "Iterator[Node]":
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += node.parts


class Parser:
    def __init__(self, code: str, first_line: int) -> None:
        self.code, self._first_line = code, first_line
        self._tokens, self._end = Tokens(code, TOKENS), 0
        self._line_ends = [match.start() for match in re.finditer("\n", code)]

    def line(self, offset: int) -> int:
        return self._first_line + bisect_left(self._line_ends, offset)

    def statements(self) -> Iterator[tuple[Node, InputError | None]]:
        """After an error, reading goes on at the next line that is not indented."""
        tokens, errors = self._tokens, 0
        while self._skip(";") and errors < MAX_SYNTAX_ERRORS:
            start = tokens.offset
            try:
                node = self._expression(0, inside=False)
            except InputError as error:
                errors += 1
                while tokens.current and not (
                    tokens.offset > start and self.code[tokens.offset - 1] == "\n"
                ):
                    tokens.take()
                yield Node("empty", start, tokens.offset), error
            else:
                yield node, None

    def _take(self) -> str:
        self._end = self._tokens.offset + len(self._tokens.current)
        return self._tokens.take()

    def _skip(self, also: str = "\n") -> str:
        while self._tokens.current[:1] in ("\n", also):
            self._tokens.take()
        return self._tokens.current

    def _error(self, what: str) -> FormatError:
        token, line = self._tokens.current, self.line(self._tokens.offset)
        if token in ('"', "'"):
            return FormatError("expected a closing quotation mark for the one here.", line=line)
        return expected(what, token, line=line, end="code")

    def _expression(self, depth: int, *, inside: bool) -> Node:
        """Inside brackets, the end of a line does not end an expression."""
        check_nesting(depth)
        parts, operators = [self._operand(depth, inside)], []
        while _OPERATOR.fullmatch(self._skip() if inside else self._tokens.current):
            operators.append(self._take())
            if self._skip() in (",", ")") and operators == ["="]:
                parts.append(Node("empty", self._end, self._end))
            else:
                parts.append(self._operand(depth, inside))
        if not operators:
            return parts[0]
        return Node("chain", parts[0].start, parts[-1].end, "", parts, operators)

    def _operand(self, depth: int, inside: bool) -> Node:
        tokens, start = self._tokens, self._tokens.offset
        if tokens.current in ("-", "+", "!", "~", "?"):
            sign = self._take()
            check_nesting(depth)
            self._skip()
            operand = self._operand(depth + 1, inside)
            return Node("unary", start, operand.end, sign, [operand])
        node = self._primary(depth, inside)
        while tokens.current in ("(", "[", "$", "@", "::", ":::"):
            check_nesting(depth := depth + 1)
            sign = self._take()
            if sign in "([":
                double = sign == "[" and tokens.accept("[")
                names, values = self._arguments(depth, ")" if sign == "(" else "]")
                if double:
                    self._close("]")
                kind = "call" if sign == "(" else "index"
                node = Node(kind, start, self._end, "", [node, *values], names)
            else:
                self._skip()
                word = self._primary(depth, inside).text
                kind, owner = ("name", []) if ":" in sign else ("member", [node])
                node = Node(kind, start, self._end, word, owner)
        return node

    def _primary(self, depth: int, inside: bool) -> Node:
        start, token = self._tokens.offset, self._tokens.current
        if not re.match(r"""(?s)[\w.({\\]|["'`].""", token):
            raise self._error("a name or a value")
        self._take()
        if token == "{":
            statements = []
            while self._skip(";") != "}":
                statements.append(self._expression(depth + 1, inside=False))
            self._take()
            return Node("block", start, self._end, "", statements)
        if token == "(":
            values = self._arguments(depth + 1, ")", named=False)[1]
            return Node("block", start, self._end, "", values)
        if token in ("function", "\\", "if", "for", "while", "repeat"):
            return self._control(token, start, depth + 1, inside)
        if token[0] in "\"'" or (token[1:2] in ('"', "'") and token[0] in "rR"):
            return Node("string", start, self._end, _string(token))
        return Node("name", start, self._end, token.strip("`"))

    def _control(self, word: str, start: int, depth: int, inside: bool) -> Node:
        names, head = list[str](), list[Node]()
        if word != "repeat":
            self._close("(")
            if word == "for":
                names = [self._take()]
                self._close("in")
            more, head = self._arguments(depth, ")")
            names = names or [name or node.text for name, node in zip(more, head, strict=True)]
        self._skip()
        bodies = [self._expression(depth, inside=inside)]
        if word in ("function", "\\"):
            return Node("function", start, self._end, "", bodies, names)
        if word == "if" and self._tokens.accept("else"):
            self._skip()
            bodies.append(self._expression(depth - 1, inside=inside))
        parts = [Node("block", start, start, "", head), *bodies]
        kind = "if" if word == "if" else "loop"
        return Node(kind, start, self._end, "", parts, names if word == "for" else [])

    def _arguments(
        self, depth: int, end: str, *, named: bool = True
    ) -> tuple[list[str], list[Node]]:
        names, values = [], []
        while self._skip(",") != end:
            node, name = self._expression(depth, inside=True), ""
            if named and node.kind == "chain" and node.words[0] == "=":
                name, node = node.parts[0].text, sub_chain(node, 1, len(node.parts))
            names.append(name)
            values.append(node)
            if self._tokens.current not in (",", end):
                raise self._error(f"“+”, a comma or a closing “{end}”")
        self._take()
        return names, values

    def _close(self, token: str) -> None:
        if self._skip() != token:
            raise self._error(f"“{token}”")
        self._take()


def sub_chain(chain: Node, start: int, end: int) -> Node:
    parts = chain.parts[start:end]
    if len(parts) == 1:
        return parts[0]
    return Node("chain", parts[0].start, parts[-1].end, "", parts, chain.words[start : end - 1])


def _string(token: str) -> str:
    if token[0] in "rR":
        return token[2:-1].strip("-")[1:-1]

    def resolved(match: re.Match[str]) -> str:
        if not match[1]:
            return _ESCAPES.get(match[2], match[0])
        return chr(int(match[1], 16)).encode(errors="replace").decode()

    return re.sub(r"(?s)\\(?:u\{?([0-9a-fA-F]{4})\}?|(.))", resolved, token[1:-1])

"""The grammar that DOT and DAGitty share: nodes, chains of edges, groups and attributes."""

import re
from abc import ABC, abstractmethod
from itertools import pairwise

from causal_core.formats.graph.draft import Draft, Ends, check_nesting, ends_of
from causal_core.formats.graph.sizes import check_statements
from causal_core.formats.text import Tokens, token_pattern

Attributes = dict[str, str]
Defaults = dict[str, Attributes]

GRAPH_KINDS = ("digraph", "graph", "dag", "pdag", "mag", "pag")
_ARROWS = {
    arrow: ends_of(arrow)
    for arrow in ("<-->", "-->", "<--", "<->", "@->", "<-@", "@-@", "@--", "--@", "->", "<-", "--")
} | {"→": ends_of("->"), "←": ends_of("<-"), "↔": ends_of("<->")}
_LETTER = r"[^\x00-\x2d/:-@\[-^`{-\x7f\s→←↔“”]"
_NAME_START = re.compile(rf'{_LETTER}|["“\'].|-[\d.]|<[^-]', re.DOTALL)

_MORE_STATEMENTS = re.compile(
    r"""(?:"[^"\n]*+"|[\w.]++)[ \t]*+(?:(?:<?->|--)|<- *+[\w."]++ *+(?![(:])|\[\w++ *+[=,\]])"""
    r"|\}|(?=[^{}]*+\})[^{}]*?(?:->|--)"
)


def grammar(string: str) -> re.Pattern[str]:
    """The tokens of a dialect whose quoted strings match `string`."""
    return token_pattern(
        skip=r"\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/",
        token="|".join(
            [
                string,
                f"{_LETTER}++",
                *_ARROWS,
                rf"(?<!\w)-[\d.]{_LETTER}*+",
                "“[^“”\n]*+”",
                r"(?<!\w)'(?:[^'\\]++|\\.|'(?=\w)(?<=\w'))*+'",
                "<(?:[^<>]++|<[^<>]*+>)*+>",
            ]
        ),
    )


class StatementReader(ABC):
    """Reads the first graph of a text. A dialect says what strings and attributes mean."""

    pattern: re.Pattern[str]
    keywords: tuple[str, ...]

    def __init__(self, text: str) -> None:
        self.tokens = Tokens(text, self.pattern)
        check_statements(text)
        self.draft = Draft()
        self.attributes: dict[str, Attributes] = {}

    @abstractmethod
    def unquote(self, inside: str) -> str: ...

    @abstractmethod
    def describe(self, name: str, attributes: Attributes) -> None: ...

    def connect(
        self, left: list[str], right: list[str], ends: Ends, own: Attributes, default: Attributes
    ) -> None:
        self.draft.link_all(left, right, ends)

    def enclose(self, name: str, members: list[str], attributes: Attributes) -> None:  # noqa: B027
        """Called at the end of each subgraph, with the attributes set inside it."""

    def read(self) -> Draft:
        tokens = self.tokens
        opening = rf"(?i)(?:strict\s++)?(?:{'|'.join(GRAPH_KINDS)})\b[^{{}}\[<>;]{{0,200}}\{{"
        head = tokens.text[tokens.offset : tokens.offset + 400]
        if re.match(opening, head) or re.match(
            r'(?i)(?:strict\s++)?digraph(?:\s++[\w"]|\s*+\Z)', head
        ):
            if tokens.take().lower() == "strict":
                tokens.take()
            if tokens.current != "{":
                self._name("the graph's name or “{”")
            self._group({"node": {}, "edge": {}}, 0, None)
            self._after_graph()
        else:
            self._statements({"node": {}, "edge": {}}, 0)
            if tokens.current:
                raise tokens.error("a variable's name")
        for name, attributes in self.attributes.items():
            self.describe(name, attributes)
        return self.draft

    def _after_graph(self) -> None:
        while self.tokens.accept(";"):
            pass
        if not self.tokens.current:
            return
        self.draft.end = self.tokens.offset
        rest = self.tokens.text[self.draft.end : self.draft.end + 100_000]
        if _MORE_STATEMENTS.match(rest):  # A brace too many would lose them.
            raise self.tokens.error("nothing after the graph's closing “}”")

    def _group(self, defaults: Defaults, depth: int, name: str | None) -> list[str]:
        check_nesting(depth)
        self.tokens.expect("{")
        inside: Defaults = defaults | {"graph": {}}
        members = self._statements(inside, depth)
        self.tokens.expect("}", "a closing “}”")
        if name is not None:
            self.enclose(name, members, inside["graph"])
        return members

    def _statements(self, defaults: Defaults, depth: int) -> list[str]:
        tokens = self.tokens
        members: dict[str, None] = {}
        before: list[list[str]] = []
        while tokens.current not in ("}", ""):
            if tokens.current in ";,":
                tokens.take()
                before = []
                continue
            braced = tokens.current.lower() in ("{", "subgraph")
            same_line = bool(before) and not braced and "\n" not in tokens.gap
            chain = self._statement(defaults, depth)
            if depth:
                members.update((name, None) for operand in chain for name in operand)
            elif same_line and chain:
                self._doubt_split_name(before, chain)
            before = [] if braced and len(chain) == 1 else chain
        return list(members)

    def _doubt_split_name(self, before: list[list[str]], chain: list[list[str]]) -> None:
        """'Blood pressure -> Stroke' is valid, but declares Blood and an edge from pressure."""
        lone = before if len(before) == 1 else chain
        words = [*before[-1], *chain[0]]
        beside_edge = (len(before) == 1) != (len(chain) == 1)
        if beside_edge and len(words) == 2 and self.attributes.keys().isdisjoint(lone[0]):
            self.draft.remark(
                "Read {} as two variables. Put a name with spaces in quotation marks.",
                " ".join(words),
            )

    def _name_follows(self) -> bool:
        return bool(_NAME_START.match(self.tokens.current)) and "\n" not in self.tokens.gap

    def _statement(self, defaults: Defaults, depth: int) -> list[list[str]]:
        tokens = self.tokens
        word, first = tokens.current.lower(), None
        if word not in ("{", "subgraph"):
            first = self._name("a variable's name")
            if tokens.accept("="):
                self._setting(word, defaults.setdefault("graph", {}))
                return []
            if word in self.keywords and tokens.current == "[":
                defaults[word] = defaults.get(word, {}) | self._attribute_lists()
                return []
        chain, arrows = [self._operand(defaults, depth, first)], []
        while tokens.current in _ARROWS:
            arrows.append(_ARROWS[tokens.take()])
            chain.append(self._operand(defaults, depth, None))
        own = self._attribute_lists()
        for (left, right), ends in zip(pairwise(chain), arrows, strict=True):
            self.connect(left, right, ends, own, defaults["edge"])
        for name in chain[0] if own and not arrows else ():
            self.attributes.setdefault(name, {}).update(own)
        return chain

    def _operand(self, defaults: Defaults, depth: int, first: str | None) -> list[str]:
        tokens = self.tokens
        if first is None:
            name = None
            if tokens.current.lower() == "subgraph":
                tokens.take()
                name = "" if tokens.current == "{" else self._name("the subgraph's name or “{”")
            if tokens.current == "{":
                return self._group(defaults, depth + 1, name)
            first = self._name("a variable's name after the arrow")
        names = [self._node(first, defaults)]
        while tokens.current == "," and "node" in self.keywords:
            tokens.take()
            if not self._name_follows():
                break
            names.append(self._node(self._name("a variable's name"), defaults))
        return names

    def _node(self, name: str, defaults: Defaults) -> str:
        if not name:
            raise self.tokens.error("a name that is not empty before this point")
        if defaults["node"] and name not in self.draft.nodes:
            self.attributes[name] = dict(defaults["node"])
        while "node" in self.keywords and self.tokens.accept(":"):
            port = self._name("a port after “:”")
            if port not in ("n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"):
                self.draft.remark(
                    "Ignored the port after the colon in {}. If the colon is part of a name, "
                    "put that name in quotation marks.",
                    f"{name}:{port}",
                )
        return self.draft.node(name)

    def _attribute_lists(self) -> Attributes:
        tokens, found = self.tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = self._name("an attribute or a closing “]”").lower()
                found[key] = "true"
                if tokens.accept("="):
                    self._setting(key, found)
                while tokens.current in (",", ";"):
                    tokens.take()
                if len(found) > 200:
                    raise tokens.error("a closing “]”")
        return found

    def _setting(self, key: str, found: Attributes) -> None:
        if key == "label":
            found["label is html"] = "true" if self.tokens.current.startswith("<") else ""
        found[key] = self._name("a value after “=”")

    def _name(self, what: str) -> str:
        tokens = self.tokens
        token = tokens.current
        if not _NAME_START.match(token):
            plain = token in ("", *"{}[];,=") or token in _ARROWS
            raise tokens.error(what if plain else f"{what} (quote names that hold other signs)")
        tokens.take()
        if token[0] == "'":
            return self.unquote(token[1:-1].replace("\\'", "'"))
        if token[0] != '"':
            return token[1:-1] if token[0] in "<“" else token
        parts = [self.unquote(token[1:-1])]
        while tokens.current == "+":
            tokens.take()
            if len(tokens.current) < 2 or tokens.current[0] != '"':
                raise tokens.error("quoted text after “+”")
            parts.append(self.unquote(tokens.take()[1:-1]))
        return "".join(parts)

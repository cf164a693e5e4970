"""Arrows as people and language models type them, one edge or chain a line."""

import re
from itertools import pairwise

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph.draft import Draft, Ends, ends_of
from causal_core.formats.text import check_tokens, expected, filled_lines

_SYMBOLS = dict.fromkeys("→⟶➔➜➝➞⇒⟹⇨⮕➡\uf0e0\uf0e8", "->") | {
    **dict.fromkeys("←⟵⇐\uf0df", "<-"),
    **dict.fromkeys("↔⟷⇔", "<->"),
}
# Word processors turn two hyphens into a dash.
_SHAFT = r"(?:-\.-|[-–—−=]{1,4}+)"
ARROW = re.compile(
    rf"(?:(?<=\s)[o@]|<)?{_SHAFT}>|<[-–—−]{{1,4}}+(?:[o@](?=\s))?|[{''.join(_SYMBOLS)}]\ufe0f?"
    r"|(?<=\s)(?:[o@]--?[o@]?|--?[o@]|---?)(?=\s)|(?<=\w)---?(?=\w)"
)
_QUOTED = r"""(?<!\\)"(?:[^"\\]|\\.)++"|“[^“”]++”|(?<![\w'])'[^'<>→]++'(?![\w'])"""
_PIECE = re.compile(
    rf"(?P<quoted>{_QUOTED})|(?P<comment>(?<!\S)(?:#\s|//).*)|(?P<arrow>{ARROW.pattern})"
    r"|(?P<sign>[,;]|:(?=\s))|\([^()<>→]*+\)|\w++|."
)
_BULLET = re.compile(r"(?:[-*•–·]|\d{1,6}[.)])\s++")
_PLAIN_EDGE = re.compile(r"(\w++(?: \w++){0,5}) (?:--?>|→) (\w++(?: \w++){0,5})")
_WORD_OR_SIGN = re.compile(r"\w++|\S")
_MAX_WORDS = 12
_MAX_LINE_LENGTH = 200_000

Operand = list[str]


def read_arrows(text: str) -> Draft:
    check_tokens(4 * text.count(","))
    draft, prose, linked, pieces = Draft(), [], 0, 0
    for number, line in filled_lines(text):
        if len(line) > _MAX_LINE_LENGTH:
            raise LimitError(f"Line {number} has over {_MAX_LINE_LENGTH:,} characters, the limit.")
        if bullet := _BULLET.match(line):
            line = line[bullet.end() :]
        if line.startswith(("//", "%%")) or (line[0] == "#" and not ARROW.search(line)):
            continue
        if plain := _PLAIN_EDGE.fullmatch(line):  # Most lines; several times quicker.
            draft.link(plain[1], plain[2])
            linked += 1
            continue
        pieces += len(_WORD_OR_SIGN.findall(line))
        check_tokens(pieces * 2)
        heading = line.endswith(":") and "(" in line  # Such as 'Edges (cause -> effect):'.
        if not heading and ARROW.search(re.sub(_QUOTED, "q", line) if '"' in line else line):
            _Line(draft, number).read(line.removesuffix(":"))
            linked += 1
        elif re.search(r"[<>~]|\s[-–—]\s", line) and not (heading or line.startswith('"')):
            raise expected("an arrow such as “->”", line, line=number)
        elif _is_prose(line):
            prose.append((number, line))
            draft.remark("Skipped text without an arrow: {}.", line)
        else:
            _Line(draft, number).read(line)
    if len(prose) > 2 * linked + 2 or (prose and not linked):
        raise expected("an edge such as “Smoking -> Cancer”", prose[0][1], line=prose[0][0])
    for name in draft.unlinked():
        draft.remark("Variables that stand on a line without an arrow: {}.", name)
    return draft


def _is_prose(line: str) -> bool:
    if line.startswith('"'):
        return False
    words = len(line.split(",")[0].split())
    sentence = line.endswith((".", "!", "?")) and words > 2
    return sentence or words > 5 or ":" in line or not re.search(r"\w", line)


class _Line:
    """One line's chains, such as 'a, b -> c -> d; e -> f'."""

    def __init__(self, draft: Draft, number: int) -> None:
        self.draft, self.number = draft, number
        self.operands: list[Operand] = [[]]
        self.arrows: list[Ends] = []
        self.pieces: list[str] = []

    def read(self, line: str) -> None:
        for piece in _PIECE.finditer(line):
            kind, text = piece.lastgroup, piece[0]
            if kind == "comment":
                break
            if kind == "arrow":
                self._end_name()
                if not self.operands[-1]:
                    raise expected("a variable's name before the arrow", text, line=self.number)
                self.arrows.append(ends_of(_SYMBOLS.get(text[0], text)))
                self.operands.append([])
            elif text == ":" and kind == "sign" and not self.arrows:
                self.draft.remark("Ignored the heading {}.", line[: piece.end()][-40:])
                self.operands, self.pieces = [[]], []
            elif text == ":" and kind == "sign":
                self.draft.remark("Ignored the remark {}.", line[piece.end() :].strip())
                break
            elif text == ";":
                self._end_chain()
            elif text == ",":
                self._end_name()
            else:
                self.pieces.append(text)
        self._end_chain()

    def _end_name(self) -> None:
        name, self.pieces = "".join(self.pieces).strip(), []
        if re.fullmatch(_QUOTED, name):
            self.operands[-1].append(name[1:-1].replace('\\"', '"'))
            return
        name = re.sub(r"^(\*\*|`|')(.+)\1$", r"\2", name) if len(name) < 2000 else name
        if (
            re.search(r'[{}\[\]"]|(?<![<>])=|^[<>@]|[<>@]$', name)
            or name.count("(") != name.count(")")
            or len(name.split()) > _MAX_WORDS
        ):
            what = "a variable's name (put long or unusual ones in quotation marks)"
            raise expected(what, name, line=self.number)
        if name:
            self.operands[-1].append(name)

    def _end_chain(self) -> None:
        self._end_name()
        operands, draft = self.operands, self.draft
        if self.arrows and not operands[-1]:
            raise expected("a variable's name after the arrow", "", line=self.number)
        for name in (name for operand in operands for name in operand):
            draft.node(name)
        # In 'a -> b, c -> d' the comma ends one edge and starts another.
        if any(len(operand) > 2 for operand in operands[1:-1]):
            raise FormatError(
                "the commas between two arrows can be read in several ways. Write one edge a line.",
                line=self.number,
            )
        for index, (left, right) in enumerate(pairwise(operands)):
            left = left[-1:] if index else left
            right = right[:1] if index + 1 < len(self.arrows) else right
            draft.link_all(left, right, self.arrows[index])
        if self.arrows and any(len(operand) > 1 for operand in operands):
            draft.note("Commas were read as separating variables. Quote a name that holds one.")
        self.operands, self.arrows = [[]], []

"""Just enough of TeX's syntax for a TikZ picture: groups in brackets, and the text of a label."""

import re
import unicodedata
from collections.abc import Iterator

from causal_core.errors import FormatError
from causal_core.formats.text import line_at

_CLOSING = {"{": "}", "[": "]", "(": ")"}
_SIGNS = re.compile(r"(?s)\\.|[{}\[\]()]")
_PIECE = re.compile(r"(?s)\\(?:[A-Za-z@]++|.)|[A-Za-z]++|--|-\||\|-|\.\.|\S")
_DROPPED = re.compile(
    r"\\(?:textcolor|color|begin|end|[hv]space\*?|phantom|fontsize\{[^{}]*+\})\s*+(?:\[[^\]]*+\])?"
    r"\{[^{}]*+\}(?:(?<=tabular\})\{[^{}]*+\})?|\\\\\[[^\]]*+\]"
)
_ACCENTS = {"'": "\u0301", "`": "\u0300", '"': "\u0308", "^": "\u0302", "~": "\u0303"}
_MATH_ACCENTS = {"hat": "\u0302", "bar": "\u0304", "overline": "\u0304", "tilde": "\u0303"}
_SYMBOLS = {
    "textbackslash": "\\",
    "textasciitilde": "~",
    "textasciicircum": "^",
    "textbar": "|",
    "textbraceleft": "{",
    "textbraceright": "}",
    "to": "→",
    "textless": "<",
    "textgreater": ">",
    "ast": "*",
    "star": "*",
    "prime": "'",
    "ss": "ß",
    "dots": "…",
    "ldots": "…",
    "cdots": "…",
    "times": "×",
    "geq": "≥",
    "leq": "≤",
    **dict.fromkeys(("\\", " ", ",", ";", "quad", "newline"), " "),
}


def pieces(text: str, start: int = 0) -> Iterator[tuple[int, str]]:
    """The offset and text of each command, word, sign, or whole group with its brackets."""
    while match := _PIECE.search(text, start):
        start = _group_end(text, match.start()) if match[0] in _CLOSING else match.end()
        yield match.start(), text[match.start() : start]


def _group_end(text: str, start: int) -> int:
    """Other brackets count for nothing inside braces."""
    left, braces, depth = text[start], 0, 0
    for sign in _SIGNS.finditer(text, start):
        if left != "{":
            braces += (sign[0] == "{") - (sign[0] == "}")
        if not braces:
            depth += (sign[0] == left) - (sign[0] == _CLOSING[left])
            if not depth:
                return sign.end()
    raise FormatError(
        f"expected a closing “{_CLOSING[left]}” in the TikZ picture.", line=line_at(text, start)
    )


def options(group: str) -> Iterator[tuple[str, str]]:
    """The keys and values of '[a, b={c, d}]'."""
    depth, start = 0, 1
    for sign in re.finditer(r"[{}\[\],]", group[:-1] + ","):
        depth += (sign[0] in "{[") - (sign[0] in "}]")
        if sign[0] == "," and depth == 1:
            option, start = group[start : sign.start()], sign.end()
            key, _, value = option.partition("=")
            if "{" in key or "[" in key:  # An arrow tip with settings of its own.
                key, value = option, ""
            value = value.strip()
            yield " ".join(key.split()), value[1:-1] if value[:1] + value[-1:] == "{}" else value


def plain_text(label: str) -> str:
    """'Age_1' for '$\\text{Age}_{1}$'."""
    label = _DROPPED.sub(" ", label.replace("\\\\[0pt]", ""))
    label = re.sub(r"""\\(['`"^~])\{?([A-Za-z])""", lambda m: m[2] + _ACCENTS[m[1]], label)
    label = re.sub(
        r"\\(hat|bar|overline|tilde)\s*+\{?([A-Za-z])", lambda m: m[2] + _MATH_ACCENTS[m[1]], label
    )
    label = re.sub(r"\\([A-Za-z]++|.)|[${}~]", _symbol, label)
    return unicodedata.normalize("NFC", " ".join(label.split()))


def _symbol(match: re.Match[str]) -> str:
    if not (name := match[1]):
        return " " if match[0] == "~" else ""
    if name in _SYMBOLS or name in "&%$#_{}":
        return _SYMBOLS.get(name, name)
    letter = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
    try:
        return unicodedata.lookup(
            f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {letter}"
        )
    except KeyError:
        return ""

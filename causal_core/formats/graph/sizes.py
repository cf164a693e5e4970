"""Counting a large file's variables and edges without parsing it, to refuse too many quickly.

A count may be too low. The readers then find out, only more slowly.
"""

import re
from itertools import accumulate

from causal_core.formats.table import MAX_TITLE_ROWS
from causal_core.formats.text import MAX_TOKENS
from causal_core.graph import MAX_EDGES, MAX_VARIABLES, check_size

MAX_REPEATS = 3
MIN_COUNTED_LENGTH = 300_000
_ARROW_FORMATS = ("dot", "dagitty", "arrows", "mermaid", "tetrad", "causalfusion")
_NAME = r'[ \t]*+("[^"\n]{0,200}+"|[\w.]++(?:-[\w.]++)*+|)'
_RECORDS = {
    "gml": (r'source\s++("[^"]*+"|\w++)\s*+target\s++("[^"]*+"|\w++)', 'directed"'),
    "graphml": (r'source="([^"]*+)"\s++target="([^"]*+)"', "directed</"),
}
# How a variable is declared, and the words that show such a declaration to be something else.
_DECLARATIONS = {
    "gml": (r'node\s*+\[\s*+id\s++("[^"]*+"|\w++)', ("isGroup", "bidirected")),
    "graphml": (r'<node id="([^"]*+)"', ("</graph>", "bidirected")),
    "bif": (r"variable\s++([^\s{]++)\s*+\{", ()),
}
# The sign that ends a statement, in formats where a statement that is repeated adds nothing.
_STATEMENT_ENDS = {"bnlearn": "]"} | dict.fromkeys(
    ("arrows", "formulas", "mermaid", "tetrad", "causalfusion", "table", "csv"), "\n"
)
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_VALUE = rf"\s*+(?:{_STRING}|<(?:[^<>]++|<[^<>]*+>)*+>|-?[\w.]*+)"
# What is neither a plain name nor an arrow in DOT and DAGitty. Quoted names and “=” are kept.
_NOT_PLAIN = re.compile(
    rf'(?s)(?=["=\[/#:s])(?:({_STRING}|=)(?:(?<==){_VALUE})?|\[(?:[^\]"]++|{_STRING})*+\]?'
    rf"|//[^\n]*+|#[^\n]*+|/\*.*?(?:\*/|\Z)|:{_VALUE}|\bsubgraph\b{_VALUE})"
)
_OPENING = re.compile(r"(?i)\s*+(?:strict\s++)?(?:digraph|graph|p?dag|mag|pag)\b[\w\s.]*+\{")


def check_written_size(kind: str, text: str) -> None:
    check_written_edges(kind, text)
    if kind in _DECLARATIONS and len(text) >= MIN_COUNTED_LENGTH:
        pattern, others = _DECLARATIONS[kind]
        own_end = kind == "graphml"
        check_size(len(set(re.findall(pattern, text))) - sum(map(text.count, others)) + own_end, 0)
    elif kind == "formulas":
        check_size(0, (text.count("~") - text.count("~~")) // MAX_REPEATS)


def without_repeats(kind: str, text: str) -> str | None:
    """A large text with each statement once, if most of it is repeats."""
    if kind not in _STATEMENT_ENDS or len(text) < MIN_COUNTED_LENGTH:
        return None
    end = _STATEMENT_ENDS[kind]
    if text.count(end) > MAX_TOKENS or (kind == "mermaid" and "subgraph" in text):
        return None
    shorter = end.join(dict.fromkeys(text.split(end)))
    return shorter if 4 * len(shorter) < len(text) else None


def check_statements(text: str) -> None:
    """For DOT and DAGitty. A text with rarer kinds of names, or with a sequel, is not counted."""
    if len(text) < MIN_COUNTED_LENGTH or '\\\\"' in text:
        return
    pieces = _NOT_PLAIN.split(text)
    gaps, kept = pieces[::2], pieces[1::2]
    settings = {gap for gap, sign in zip(gaps, kept, strict=False) if sign == "="}
    plain = " ".join(gaps)
    if opening := _OPENING.match(plain):
        kept = kept[next(n for n, gap in enumerate(gaps) if "{" in gap) :]  # Without the title.
        plain, _, sequel = plain[opening.end() :].rpartition("}")
        depths = accumulate(1 if sign == "{" else -1 for sign in re.findall("[{}]", plain))
        if sequel.strip() or -1 in depths:
            return
    if any(sign in plain for sign in "'“+") or plain.count("<") > plain.count("<-"):
        return
    arrows = max(map(plain.count, ("->", "<-", "--")))
    check_size(0, arrows // MAX_REPEATS)
    keys = {word for gap in settings for word in _words(gap)[-1:]}
    names = {w for w in set(_words(plain)) - keys if w.lower() not in ("graph", "node", "edge")}
    names |= {name[1:-1] for name in set(kept) if name and name != "="}
    quoted_keys = any(not gap.strip() for gap in settings)
    check_size(len(names) - quoted_keys * kept.count("="), 0)


def _words(plain: str) -> list[str]:
    for sign in "{};,<>-@→←↔":
        plain = plain.replace(sign, " ")
    return plain.split()


def check_written_edges(kind: str, text: str) -> None:
    if kind in _ARROW_FORMATS and (written := text.count("->")) > MAX_EDGES:
        check_size(0, written // MAX_REPEATS)
        causes = re.findall(f">-++{_NAME}", text[::-1])[::-1]
        check_size(0, len(set(zip(causes, re.findall(f"->{_NAME}", text), strict=False))))
    elif kind in _RECORDS and (written := text.count("source")) > MAX_EDGES:
        pattern, mark = _RECORDS[kind]
        # An edge that is not directed takes two records.
        doubled = (
            text.count(mark) - text.count(f"un{mark}") // 2
            if kind == "gml"
            else text.count(mark) // 2
        )
        check_size(0, written // MAX_REPEATS)
        check_size(0, len(set(re.findall(pattern, text))) - doubled)


def check_edge_rows(text: str, *, each_is_new: bool) -> None:
    """For an edge table. `each_is_new` says that each of its first rows gave another edge."""
    most = MAX_EDGES + MAX_VARIABLES + MAX_TITLE_ROWS
    if text.count("\n") <= most or re.search(r"0(?<=[,;\t| ]0)(?:[.,]0*+)?[,;\t| \n]", text):
        return  # A row of weight 0 is no edge.
    lines = [line for line in text.split("\n", MAX_REPEATS * most + 1)[:-1] if line.strip(",;\t ")]
    check_size(0, (len(lines) - MAX_VARIABLES) // MAX_REPEATS)
    if each_is_new:
        check_size(0, len(set(lines)) - MAX_VARIABLES - MAX_TITLE_ROWS)

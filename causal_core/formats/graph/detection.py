"""Recognising a graph's format by its content."""

import re

from causal_core.errors import FormatError
from causal_core.formats.graph.readers import (
    ARROW,
    DAGITTY_EDGES,
    HEADING,
    PREAMBLE,
    PRINTED_MATRIX,
    TIBBLE_TYPES,
    VARIABLE_LINE,
    edge_columns,
)

_HEAD = 100_000
_COMMENTS = re.compile(r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_TITLE = r"""(?:\s++[\w.]++|\s*+"[^"\n]*+"|\s*+'[^'\n]*+')?\s*+(?://[^\n]*+\s*+)?"""
_SHAFT = r"(?:<?--?>|<-|--)"
_XML = r"(?:<\?[^>]*+>\s*+|<!--(?s:.*?)-->\s*+|<!DOCTYPE[^\[>]*+(?:\[[^\]]*+\]\s*+)?>\s*+)*+"
_OPENINGS = {
    "xmlbif": rf"{_XML}<BIF\b",
    "genie": rf"{_XML}<smile\b",
    "drawio": rf"{_XML}<mx(?:file|GraphModel)\b",
    "graphml": r"<(?:\?xml|!--|!DOCTYPE|(?:\w++:)?graphml|svg|gexf)",
    "causalfusion": r"<NODES>[ \t]*+\n(?!\s*+<node\b)",
    "dagitty": rf"(?:dag|pdag|mag|pag){_TITLE}\{{",
    "dot": rf"(?:strict\s++)?(?:digraph(?:\s++[\w\"{{]|\s*+\Z)|(?:di)?graph{_TITLE}\{{)",
    "gml": r'(?:(?:creator|version)\s++(?:"[^"]*+"|[\d.]++)\s++)*+graph\s*+\[(?![^\]"]{0,200}=)',
    "bif": r"network\b[^{\n,;]{0,200}\s*+\{|variable\s++[^\s{]++\s*+\{",
    "hugin": r"(?:%[^\n]*+\s*+)*+(?:net\s*+\{"
    r"|(?:class|node)\s++\w++\s*+\{[^}]*?\b(?:states|inputs)\s*+=)",
    "matrix": PRINTED_MATRIX,
    "json": r'\{\s*+(?:"(?:[^"\\]|\\.)*+"\s*+:|\}\s*+\Z|\'\w++\':)|\[\s*+[\[{]',
    "bnlearn": r"""(?:\[1\] )?["']?\[[^\[\]\n"',]++\]\s*+(?:\[|["']?\s*+\Z)""",
}
_PATTERNS = {kind: re.compile(opening, re.IGNORECASE) for kind, opening in _OPENINGS.items()}
_TABLE = "List its edges in a table with the columns “source” and “target”, and open that."
_FOREIGN = {
    r"(?s)\s*+<.{0,2000}?content=\"&lt;mxfile": (
        "a picture from draw.io. Save the drawing as a .drawio file."
    ),
    r"\s*+// ~->\[DNET": f"a Netica network, which is not read. {_TABLE}",
    r"\s*+belief network\b": "a DSC network. In R, bnlearn's write.bif saves it as BIF.",
    r"\s*+\{UTF-8\}\n": f"a Vensim model, which is not read. {_TABLE}",
}
_MERMAID = re.compile(
    rf"(?i){PREAMBLE}(?:graph|flowchart(?:-elk)?)"
    r"(?:[ \t]++(?:T[BD]|BT|RL|LR)\b|[ \t]*+(?:[;\n]|\Z))"
)
_FORMULA = re.compile(r"(?:[\w.+ \t]|`[^`]*+`)++(?:[=<]?~)")
_DAGITTY_SIGNS = re.compile(
    rf"{_SHAFT}\s*+\{{|\}}\s*+{_SHAFT}|^[ \t]*+bb\s*+="
    r'|[\w"][ \t]{0,9}\[\s*+(?:\w++ ?=|'
    r"(?:exposure|outcome|latent|adjusted|selected|unobserved|source|target|[eoluas])\s*+[,\]])",
    re.MULTILINE | re.IGNORECASE,
)


def refuse_foreign(text: str) -> None:
    """Name a format that is known but not read, and say what to do."""
    for opening, what in _FOREIGN.items():
        if re.match(opening, text[:_HEAD]):
            raise FormatError(f"The file is {what}")


def marked_format(text: str) -> str | None:
    """The format of a text that starts in a way of its own."""
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    head = text[start : start + _HEAD]
    for kind, opening in _PATTERNS.items():
        if opening.match(head):
            return kind
    if _MERMAID.match(head):
        return "mermaid"
    if _is_old_dagitty(head):
        return "old-dagitty"
    return "formulas" if _FORMULA.match(head) else None


def bare_format(text: str, filename: str) -> str:
    """The format of a text with no opening of its own. 'table' needs a closer look."""
    head = text[: 3 * _HEAD]
    lines = [line for line in head.split("\n") if line.strip() and not line.startswith("# ")][:500]
    if starts_with_header(head) or TIBBLE_TYPES.search(head[:3000]) or DAGITTY_EDGES.match(head):
        return "table"
    if HEADING.search(head):
        return "tetrad"
    if _DAGITTY_SIGNS.search(head):
        return "dagitty"
    if _is_arrows(lines, filename):
        return "arrows"
    return "table"


def starts_with_header(text: str) -> bool:
    """Below an edge table's header, names may look like any other format."""
    first = text[:_HEAD].lstrip().partition("\n")[0]
    return not re.search(r"[(=]|->|<-|→", first) and _is_edge_header(first)


def _is_edge_header(line: str) -> bool:
    return edge_columns(re.split(r"[,;\t|]", line)) is not None


def _is_old_dagitty(head: str) -> bool:
    block, *rest = re.split(r"\n[ \t]*+\n", head.strip(), maxsplit=1)
    lines = block.split("\n")[:50]
    found = [VARIABLE_LINE.fullmatch(line.strip()[:300]) for line in lines]
    if found[0] and found[0][3]:
        return True
    flagged = all(match and set(match[2]) <= set("EOAU1") for match in found)
    return bool(rest) and len(lines) > 1 and flagged and not re.search("[,;>]", block)


def _is_arrows(lines: list[str], filename: str) -> bool:
    """More lines with an arrow than table rows, in which an arrow is a cell or part of a name."""
    arrows = rows = 0
    for line in lines:
        bare = re.sub(r'"[^"]*+"', "q", line)
        cells = [cell.strip() for cell in re.split(r"[,;\t|]", bare)]
        if any(ARROW.search(cell) and not ARROW.fullmatch(cell) for cell in cells):
            arrows += 1
        elif sum(map(bool, cells)) > 1 and not line.rstrip().endswith((".", ":")):
            rows += 1
    if filename.lower().endswith((".csv", ".tsv")) and rows:
        return False
    return arrows >= max(rows, 1) and not any(map(_is_edge_header, lines[:5] if rows else ()))

"""Recognising a graph's format by its content."""

import re

from causal_core.formats.graph.readers import ARROW, HEADING, PREAMBLE, VARIABLE_LINE, edge_columns
from causal_core.formats.text import in_place

_HEAD = 100_000
_COMMENTS = re.compile(r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_TITLE = r"""(?:\s++[\w.]++|\s*+"[^"\n]*+")?\s*+(?://[^\n]*+\s*+)?"""
_SHAFT = r"(?:<?--?>|<-|--)"
_OPENINGS = {
    "graphml": r"<(?:\?xml|!--|!DOCTYPE|(?:\w++:)?graphml|html|svg|gexf|mxfile|BIF)",
    "dagitty": rf"(?:dag|pdag|mag|pag){_TITLE}\{{",
    "dot": rf"(?:strict\s++)?(?:digraph(?:\s++[\w\"{{]|\s*+\Z)|(?:di)?graph{_TITLE}\{{)",
    "gml": r'(?:(?:creator|version)\s++(?:"[^"]*+"|[\d.]++)\s++)*+graph\s*+\[(?![^\]"]{0,200}=)',
    "bif": r"network\b[^{\n,;]{0,200}\s*+\{|variable\s++[^\s{]++\s*+\{",
    "json": r'\{\s*+(?:"(?:[^"\\]|\\.)*+"\s*+:|\}\s*+\Z|\'\w++\':)|\[\s*+[\[{]',
    "bnlearn": r"""(?:\[1\] )?["']?\[[^\[\]\n"',]++\]\s*+(?:\[|["']?\s*+\Z)""",
}
_MERMAID = re.compile(
    rf"(?i){PREAMBLE}(?:graph|flowchart(?:-elk)?)"
    r"(?:[ \t]++(?:T[BD]|BT|RL|LR)\b|[ \t]*+(?:[;\n]|\Z))"
)
_CALL = re.compile(r"\b(?:dagitty|dagify|model2network|grViz)\s*+\(")
_ASSIGNED_STRING = re.compile(
    r"""(?:<-|=|\()\s*+(?:"{3}|'{3}|["'])(?:\s*+#[^\n]{0,200}+\n){0,20}+\s*+"""
    r"(?:(?:strict )?(?:digraph|graph|dag)\b[\w ]{0,80}[{\[]|[\w.]++ *+=?~|\[\w++\]\[)"
)
_FORMULA = re.compile(r"(?:[\w.+ \t]|`[^`]*+`)++(?:[=<]?~)")
_DAGITTY_SIGNS = re.compile(
    rf"{_SHAFT}\s*+\{{|\}}\s*+{_SHAFT}|^[ \t]*+bb\s*+="
    r'|[\w"][ \t]{0,9}\[\s*+(?:\w++ ?=|'
    r"(?:exposure|outcome|latent|adjusted|selected|unobserved|source|target|[eoluas])\s*+[,\]])",
    re.MULTILINE | re.IGNORECASE,
)
_GRAPH_LINE = re.compile(
    rf"(?im)^[ \t]*+(?:(?:strict )?(?:digraph|graph|p?dag|mag|pag){_TITLE}\{{"
    r"|(?:graph|flowchart) (?:T[BD]|BT|RL|LR)\b)"
)
_FENCE = re.compile(r"(?m)^[ \t]*+```[^\n`]*+$")


def marked_format(text: str) -> str | None:
    """The format of a text that starts in a way of its own."""
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    head = text[start : start + _HEAD]
    for kind, opening in _OPENINGS.items():
        if re.match(opening, head, re.IGNORECASE):
            return kind
    if _MERMAID.match(head):
        return "mermaid"
    if _is_old_dagitty(head):
        return "old-dagitty"
    return "formulas" if _FORMULA.match(head) else None


def detect_format(text: str, filename: str) -> str:
    """A key of READ_FORMATS, or 'code' or 'table' where a closer look must decide."""
    if kind := marked_format(text):
        return kind
    head = text[:_HEAD]
    lines = [line for line in head.split("\n") if line.strip() and not line.startswith("# ")][:500]
    if _starts_with_header(head):
        return "table"
    if HEADING.search(head):
        return "tetrad"
    if _CALL.search(head) or _ASSIGNED_STRING.search(head):
        return "code"
    if _DAGITTY_SIGNS.search(head):
        return "dagitty"
    if _is_arrows(lines, filename):
        return "arrows"
    return "table"


def graph_in_prose(text: str) -> str | None:
    """The graph below a title, or in a code block of Markdown such as a language model's answer."""
    if marked_format(text) or _starts_with_header(text[:_HEAD]):
        return None
    if "```" in text and (blocks := _fenced_blocks(text)):
        return next(filter(marked_format, blocks), blocks[0])
    start = _GRAPH_LINE.search(text, 0, 2000)
    if start and not re.search(r"""["'(]\s*+\Z|<-|->|=""", text[: start.start()]):
        return in_place(text, start.start(), text[start.start() :])
    return None


def _fenced_blocks(text: str) -> list[str]:
    fences = [fence for fence, _ in zip(_FENCE.finditer(text), range(20), strict=False)]
    ends = [*(fence.start() for fence in fences[1::2]), len(text)]
    return [
        in_place(text, fence.end(), text[fence.end() : end])
        for fence, end in zip(fences[::2], ends, strict=False)
        if text[fence.end() : end].strip()
    ]


def _starts_with_header(head: str) -> bool:
    """Below an edge table's header, names may look like any other format."""
    first = head.lstrip().partition("\n")[0]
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
        bare = re.sub(r'"[^"]*+"', "q", line[:2000])
        cells = [cell.strip() for cell in re.split(r"[,;\t|]", bare)]
        if any(ARROW.search(cell) and not ARROW.fullmatch(cell) for cell in cells):
            arrows += 1
        elif sum(map(bool, cells)) > 1 and not line.rstrip().endswith((".", ":")):
            rows += 1
    if filename.lower().endswith((".csv", ".tsv")) and rows:
        return False
    return arrows >= max(rows, 1) and not any(map(_is_edge_header, lines[:5] if rows else ()))

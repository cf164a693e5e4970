"""Graphs that stand in running text without a code block round them."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from causal_core.formats.graph.candidates import MAX_GRAPHS
from causal_core.formats.graph.detection import marked_format, starts_with_header
from causal_core.formats.graph.readers import ARROW

_TITLE = r"""(?:[ \t]++[\w.]++|[ \t]*+"[^"\n]*+")?\s*+"""
_OPENING = re.compile(
    rf"(?m)^[ \t]*+(?i:(?:strict )?(?:digraph|graph|p?dag|mag|pag){_TITLE}\{{"
    r"|(?:graph|flowchart) (?:T[BD]|BT|RL|LR)\b|graph\s*+\[\s*+(?:directed|node)\b"
    r"|graph nodes:|<nodes>[ \t]*+$)"
    rf"|(?<=[ `}}])(?<!strict )(?:digraph{_TITLE}|dag ?)\{{"
)
_SIGN = re.compile(r"(?i)graph|dag|mag|pag|flowchart|<nodes>")
_PICTURE = re.compile(r"\\begin\s*+\{tikz(?:picture|cd)\}")
_BARE_PICTURE = re.compile(r"(?:\s++|%[^\n]*+)*+\\(?:node|tikz|tikzset|tikzstyle)\b")
_SENTENCE = re.compile(r"\n[ \t]*+\n(?=[^\s%][^\n]*+)(?![^\n]*?(?:--|==|-\.|[\[(;]))\S++ \S++ \S")
_BULLET = re.compile(r"^(?:[-*•]|\d++[.)])\s++")
_ANOTHER = re.compile(r"(?i)model|version|alternativ|option|graph|dag|scenario|example")
_TOPIC = re.compile(r"(?i)caus|\bdags?\b|graph|edge|arrow|confound")
MAX_PROSE_LENGTH = 2_000_000


def marked_graphs(text: str) -> Iterator[tuple[int, str, str]]:
    """The offset, format and text of each graph that opens in a way of its own."""
    if not _SIGN.search(text, 0, MAX_PROSE_LENGTH):
        return
    openings = _OPENING.finditer(text, 0, MAX_PROSE_LENGTH)
    starts = [match.start() for match in islice(openings, MAX_GRAPHS + 1)]
    for start, end in pairwise([*starts, len(text)]):
        part = text[start:end]
        kind = "tetrad" if part.lstrip().lower().startswith("graph nodes") else marked_format(part)
        if kind == "mermaid":
            prose = (
                m for m in _SENTENCE.finditer(part) if not _is_mermaid(part[m.start() : m.end()])
            )
            part = part[: match.start()] if (match := next(prose, None)) else part
        if kind and kind != "drawio":
            yield start, kind, part


def _is_mermaid(words: str) -> bool:
    return words.split()[0] in ("subgraph", "style", "class", "classDef", "linkStyle", "click")


def tikz_pictures(text: str) -> Iterator[tuple[int, str]]:
    """Each picture, followed by nothing and preceded by the styles that are set above it."""
    if "{tikz" not in text:
        if _BARE_PICTURE.match(text):
            yield 0, _without_comments(text)
        return
    text = _without_comments(text)
    above, done = "", 0
    for opening in islice(_PICTURE.finditer(text), MAX_GRAPHS):
        if opening.start() < done:
            continue
        between = text[done : opening.start()]
        above += between if "\\tikzs" in between else "\n" * between.count("\n")
        end = text.find("\\end{tikz", opening.end())
        done = len(text) if end < 0 else end
        yield opening.start(), above + text[opening.start() : done]
        above += "\n" * text.count("\n", opening.start(), done)


def _without_comments(tex: str) -> str:
    return re.sub(r"(?<!\\)%[^\n]*+", lambda comment: " " * len(comment[0]), tex)


def markdown_tables(text: str) -> Iterator[tuple[int, str]]:
    """Tables whose header names causes and effects."""
    if len(text) > MAX_PROSE_LENGTH:
        return
    for table in islice(re.finditer(r"(?m)^(?:[ \t]*+\|.*+\n?){3,}+", text), MAX_GRAPHS):
        if starts_with_header(table[0][:2000]):
            yield table.start(), table[0]


def arrow_lists(text: str) -> Iterator[tuple[int, str]]:
    """Lists of two or more typed edges in a text about graphs. Headings may divide a list."""
    if len(text) > MAX_PROSE_LENGTH or not _TOPIC.search(text):
        return
    start = offset = 0
    lines: list[str] = []
    for line in [*text.split("\n"), "The end."]:
        bare = _BULLET.sub("", line.strip())
        if is_edge_line(bare):
            start = start if lines else offset
            lines.append(line)
        elif lines and (not bare or (_is_heading(bare) and not _ANOTHER.search(bare))):
            lines.append("")
        elif lines and ARROW.search(bare) and lines[-1]:
            lines.append(line)  # Leaving it out could lose an edge; the reader will say.
        else:
            if sum(map(bool, lines)) > 1:
                yield start, "\n".join(lines)
            lines = []
        offset += len(line) + 1


def is_edge_line(line: str) -> bool:
    edge = line.partition(": ")[0] if ARROW.search(line.partition(": ")[0]) else line
    names = ARROW.split(edge)
    short = all(0 < len(name.split()) <= 6 or "," in name for name in names)
    code = re.search(
        r"^#|[|{}]|(?<![<>])=|<- *+[\w.:]++\(|<- *+[\d\"']",
        ARROW.sub(lambda m: m[0].replace("=", "-"), edge),
    )
    return len(names) > 1 and short and not code and not edge.endswith((".", "?"))


def _is_heading(line: str) -> bool:
    return len(line.split()) <= 6 and (line.startswith(("#", "**")) or line.endswith(":"))

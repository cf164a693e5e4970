"""Counting a large file's edges without parsing it, so that too many are refused quickly."""

import re

from causal_core.formats.table import MAX_TITLE_ROWS
from causal_core.graph import MAX_EDGES, MAX_VARIABLES, check_size

MAX_REPEATS = 3
_ARROW_FORMATS = ("dot", "dagitty", "arrows", "mermaid", "tetrad", "causalfusion")
_NAME = r'[ \t]*+("[^"\n]{0,200}+"|[\w.]++(?:-[\w.]++)*+|)'
_RECORDS = {
    "gml": (r'source\s++("[^"]*+"|\w++)\s*+target\s++("[^"]*+"|\w++)', 'directed"'),
    "graphml": (r'source="([^"]*+)"\s++target="([^"]*+)"', "directed</"),
}


def check_written_edges(kind: str, text: str) -> None:
    """It may count too few. The readers then find out, only more slowly."""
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

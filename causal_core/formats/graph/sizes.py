"""Counting a large file's edges without parsing it, so that too many are refused quickly."""

import re

from causal_core.graph import MAX_EDGES, check_size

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

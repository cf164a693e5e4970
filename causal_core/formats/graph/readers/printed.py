"""Matrices and tables as numpy and R print them."""

import re

from causal_core.errors import FormatError
from causal_core.graph import check_size

_ARRAY_OPENING = r"(?:[\w.]++ *+(?:=|<-) *+)?(?:(?:\w++\.)?(?:array|matrix|tensor)\(\s*+)?"
PRINTED_MATRIX = rf"{_ARRAY_OPENING}\[\s*+\[\s*+(?:[-+]?\.?\d|True|False)"
TIBBLE_TYPES = re.compile(r"(?m)^[#> ]*+(?:<(?:chr|dbl|fct|lgl|int)> *+){2,}$")
# The header of what dagitty's edges() prints.
DAGITTY_EDGES = re.compile(r"\s*+v ++w ++e\b[ xy]*+\n")
_DAGITTY_EDGE = re.compile(r"(?m)^ *+\d++ ++(\S++) ++(\S++) ++(<?->|--)(?: .*)?$")
_CUT = "The {} was printed with some of its {} left out. Save it with {} and open that file."


def printed_as_table(text: str) -> str:
    """Plain rows on the same lines. Other text stays as it is."""
    head = text[:3000]
    if re.match(rf"\s*+{PRINTED_MATRIX}", head):
        return _array(text)
    if header := DAGITTY_EDGES.match(head):
        rows = text[header.end() :]
        if _DAGITTY_EDGE.sub("", rows).strip():
            raise FormatError(
                "The printed table of edges cannot be split into its columns. Save the graph "
                'with writeLines(g, "graph.txt") and open that file.'
            )
        return "from\tto\ttype\n" + _DAGITTY_EDGE.sub(r"\1\t\2\t\3", rows)
    if "[1,]" in head:
        return re.sub(r"(?m)^ *+\[\d++,\] |^(?: *+\[,\d++\])++ *+$", "", text)
    if TIBBLE_TYPES.search(head):
        if re.search(r"\d more rows?|…\s", re.sub(r"(?m)^[#> ]*+… with.*variables.*", "", text)):
            raise FormatError(_CUT.format("table", "rows or letters", "write.csv"))
        text = re.sub(r"(?m)^#[#>] ?", "", text)
        return re.sub(r"(?m)^ *+(?:#.*|(?:<\w++> *+)++$|\d++ )", "", text)
    return text


def _array(text: str) -> str:
    check_size(text.count("[") - 1, 0)
    if "..." in text:
        raise FormatError(_CUT.format("matrix", "numbers", "numpy.savetxt"))
    if text.count("[") != text.count("]"):
        raise FormatError("The matrix is cut short: a closing “]” is missing.")
    start = text.index("[")
    rows = text[start + 1 : text.rindex("]")].split("]")[:-1]
    # A long row is printed over several lines.
    lines = (" ".join(row.partition("[")[2].replace(",", " ").split()) for row in rows)
    return "\n" * text.count("\n", 0, start) + "\n".join(lines)

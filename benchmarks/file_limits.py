"""How long it takes to refuse an oversized graph file, and to read the largest workbook.

python benchmarks/file_limits.py [CASE ...]
"""

import io
import sys
import time
from collections.abc import Callable

from causal_core.errors import DagfoldError
from causal_core.formats.graph import import_graph
from causal_core.graph import MAX_EDGES, MAX_VARIABLES

SIZE = 60_000_000


def repeated(unit: str, head: str = "", tail: str = "") -> Callable[[], bytes]:
    return lambda: (head + unit * (SIZE // len(unit)) + tail).encode()


def edges(
    line: str, head: str = "", tail: str = "", number: int = MAX_EDGES + 1
) -> Callable[[], bytes]:
    def build() -> bytes:
        lines = (line.format(index // 1000, 1000 + index % 1000) for index in range(number))
        return (head + "".join(lines) + tail).encode()

    return build


def variables(each: str) -> str:
    return "".join(map(each.format, range(MAX_VARIABLES + 1)))


def late(
    unit: str, times: int, each: str, head: str = "", tail: str = "", between: str = ""
) -> Callable[[], bytes]:
    """Just under the limit on words, with too many variables at the very end."""
    return lambda: (head + unit * times + between + variables(each) + tail).encode()


def workbook() -> bytes:
    from openpyxl import Workbook

    book, out = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    sheet.append(["source", "target"])
    for index in range(MAX_EDGES):
        sheet.append([f"v{index // 1000}", f"v{1000 + index % 1000}"])
    book.save(out)
    return out.getvalue()


CASES = {
    "dot-words": repeated("a;", "digraph {", "}"),
    "dot-edges": edges('"v{}" -> "v{}" [color=red];\n', "digraph {", "}"),
    "dagitty": repeated("a -> b\n", "dag {", "}"),
    "arrows": repeated("a, " * 100 + "a -> b\n"),
    "table-repeats": repeated(f"{'a' * 40},{'b' * 40}\n", "from,to\n"),
    "table-edges": edges("v{},v{},0.5\n", "from,to,weight\n", number=990_000),
    "table-cells": repeated("0," * 4999 + "0\n"),
    "numpy": repeated("[0 1 0]\n", "[", "]"),
    "gml": edges("edge [ source {} target {} ]\n", "graph [", "]"),
    "graphml": repeated("<a/>", "<graphml>", "</graphml>"),
    "json": repeated("1,", '{"nodes": [', "1]}"),
    "mermaid": repeated("a;", "graph TD\n"),
    "tetrad": repeated("a;", "Graph Nodes:\n"),
    "bif": repeated("variable a {}\n"),
    "bnlearn": repeated("a:", "[b][a|", "a]"),
    "formulas": edges("v{} ~ v{}\n"),
    "hugin": repeated("node a {}", "net {}"),
    "tikz": repeated("\\node (a) {a};", "\\begin{tikzpicture}"),
    "r": repeated("a -> b;", 'dagitty("dag {', '}")'),
    "python": edges('("v{}", "v{}"),\n', "edges = [", "]"),
    "markdown": repeated("a;", "```\ndigraph {", "}\n```"),
    "notebook": repeated('{"cell_type": "code"},', '{"cells": [', "{}]}"),
    "late-dot": late("a ", 4_980_000, "v{};", "digraph {", "}"),
    "late-dot-edges": edges(
        '"v{}" -> "v{}" [color=red];\n', "digraph {", variables("w{};") + "}", MAX_EDGES
    ),
    "late-gml": late("a 1 ", 2_400_000, "node [ id {} ]", "graph [", "]"),
    "late-bnlearn": late("[a]", 4_900_000, "[v{}]"),
    "late-mermaid": edges("v{} --> v{}\n", "graph TD\n", variables("w{}\n"), MAX_EDGES),
    "late-arrows": edges("v{} -> v{}\n", "", variables("w{}\n"), MAX_EDGES),
    "late-table": edges("v{},v{}\n", "from,to\n", variables("w{},\n"), MAX_EDGES),
    "late-formulas": edges("v{} ~ v{}\n", "", variables("w{} ~ 1\n"), MAX_EDGES),
    "late-python": late("a=1\n", 320_000, "v{};", "import x\n", "}'", between="g='digraph{"),
    "workbook": workbook,
}


def main() -> None:
    for name in sys.argv[1:] or CASES:
        content, start = CASES[name](), time.process_time()
        try:
            outcome = import_graph(content).understood
        except DagfoldError as error:
            outcome = str(error)
        print(f"{name:14} {time.process_time() - start:4.1f} CPU s  {outcome[:70]}", flush=True)


if __name__ == "__main__":
    main()

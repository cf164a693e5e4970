"""What a format, or the program that mainly reads it, would get wrong about a graph."""

import re
from collections.abc import Callable, Iterator

from causal_core.formats.graph import writers
from causal_core.formats.table import guarded
from causal_core.formats.text import quoted
from causal_core.graph import Graph

_HIDDEN_CAUSE = "For DoWhy and networkx use GML, which writes each as an unmeasured common cause."
_DECIDE = "Give each a direction first, or use DAGitty or JSON, which keep them undirected."


def export_warnings(graph: Graph, format: str) -> tuple[str, ...]:
    """One sentence or two for each change of meaning, naming the format to use instead."""
    return tuple(_WARNINGS[format](graph)) if format in _WARNINGS else ()


def _edges_read_as(graph: Graph, misreading: str) -> Iterator[str]:
    if graph.bidirected:
        yield f"{misreading.format('two-headed')} {_HIDDEN_CAUSE}"
    if graph.undirected:
        yield f"{misreading.format('undirected')} {_DECIDE}"


def _selection(graph: Graph) -> Iterator[str]:
    if graph.selected:
        yield (
            f"DoWhy does not know that the study is selected on {quoted(graph.selected)}, and will "
            "miss any bias from that. Use DAGitty, which does."
        )


def _dot(graph: Graph) -> Iterator[str]:
    yield from _edges_read_as(
        graph,
        "DoWhy reads DOT's {} edges as ordinary causes, and may then identify an effect that is "
        "not identifiable.",
    )
    odd = [
        n for n in graph.nodes if not writers.is_dot_id(n) or re.search(r"\n|\.(?:txt|dot|gml)", n)
    ]
    if odd:
        yield f"DoWhy cannot read the name {quoted(odd)} from DOT. For DoWhy use GML."
    yield from _selection(graph)


def _gml(graph: Graph) -> Iterator[str]:
    if graph.undirected:
        yield (
            "GML has no undirected edges among directed ones, so DoWhy and networkx see each as "
            f"two arrows that form a cycle. {_DECIDE}"
        )
    yield from _selection(graph)


def _graphml(graph: Graph) -> Iterator[str]:
    return _edges_read_as(
        graph, "networkx and yEd see each of GraphML's {} edges as two arrows that form a cycle."
    )


def _csv(graph: Graph) -> Iterator[str]:
    yield from _edges_read_as(
        graph, "Other programs ignore the column “type”, and read {} edges as ordinary causes."
    )
    if changed := [name for name in graph.nodes if guarded(name) != name]:
        yield (
            f"Other programs will see apostrophes in {quoted(changed)}, which keep a spreadsheet "
            "from running or trimming a name. GML and JSON keep names as they are."
        )


def _dagitty(graph: Graph) -> Iterator[str]:
    if refused := [name for name in graph.nodes if name in ("graph", "node")]:
        yield f"DAGitty refuses a variable named {quoted(refused)}. Rename it, or use GML or JSON."
    if changed := [name for name in graph.nodes if not writers.is_dagitty_name(name)]:
        yield (
            f"DAGitty cannot spell {quoted(changed)}, and will show a code such as &#10; in it. "
            "Rename it, or use GML or JSON."
        )


def _tikz(graph: Graph) -> Iterator[str]:
    if graph.groups:
        yield "TikZ shows the groups only as colours. To keep their names, use DOT or JSON."
    if foreign := [name for name in graph.nodes if writers.needs_unicode_tex(name)]:
        yield (
            f"pdfLaTeX cannot set the letters of {quoted(foreign)}. Use LuaLaTeX or XeLaTeX with a "
            "font that has them, or use the PDF picture."
        )


_WARNINGS: dict[str, Callable[[Graph], Iterator[str]]] = {
    "dot": _dot,
    "dagitty": _dagitty,
    "gml": _gml,
    "graphml": _graphml,
    "csv": _csv,
    "tikz": _tikz,
}

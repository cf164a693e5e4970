"""Writing a graph or a summary as text."""

import json
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from causal_core import drawing
from causal_core.errors import InputError
from causal_core.formats.graph.json_graph import graph_to_json
from causal_core.formats.graph.misreadings import export_warnings
from causal_core.formats.graph.writers import (
    scene_as_tikz,
    write_dagitty,
    write_dot,
    write_edge_table,
    write_gml,
    write_graphml,
    write_mermaid,
    write_tikz,
)
from causal_core.formats.table import write_csv
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.summary import Summary
from causal_core.wording import count, listing, shorten


@dataclass(frozen=True)
class OutputFormat:
    label: str
    extension: str
    mime: str
    write: Callable[[Graph], str] = field(repr=False)


def _json_text(value: dict[str, Any]) -> str:
    """One key a line and, in long lists, one item a line."""

    def dumps(item: object) -> str:
        return json.dumps(item, ensure_ascii=False)

    def entry(key: str, item: object) -> str:
        text = dumps(item)
        if isinstance(item, list) and len(text) > 80:
            text = "[\n    " + ",\n    ".join(map(dumps, item)) + "\n  ]"
        return f"  {dumps(key)}: {text}"

    return "{\n" + ",\n".join(entry(*pair) for pair in value.items()) + "\n}\n"


def _write_json(graph: Graph) -> str:
    return _json_text(graph_to_json(graph))


FORMATS = {
    "dot": OutputFormat("DOT (Graphviz)", "dot", "text/vnd.graphviz", write_dot),
    "dagitty": OutputFormat("DAGitty", "dagitty", "text/plain", write_dagitty),
    "gml": OutputFormat("GML (DoWhy)", "gml", "text/plain", write_gml),
    "graphml": OutputFormat("GraphML", "graphml", "application/graphml+xml", write_graphml),
    "mermaid": OutputFormat("Mermaid", "mmd", "text/plain", write_mermaid),
    "csv": OutputFormat("Edge table (CSV)", "csv", "text/csv", write_edge_table),
    "json": OutputFormat("JSON", "json", "application/json", _write_json),
    "tikz": OutputFormat("TikZ (LaTeX)", "tex", "application/x-tex", write_tikz),
}


def write_graph(graph: Graph, format: str) -> str:
    """The graph as text in one of FORMATS. It warns where other programs would misread that."""
    text = _format(format).write(graph)
    _warn(graph, format)
    return text


def write_summary(summary: Summary, format: str, *, names: Sequence[str] | None = None) -> str:
    """The summary as text, with one node a cluster. `names` has one name a cluster, in order."""
    text = summary_text(summary, format, names)
    _warn(summary_graph(summary, names=names), format)
    return text


def summary_text(summary: Summary, format: str, names: Sequence[str] | None) -> str:
    """`write_summary` for callers that show the warnings themselves."""
    if format == "json":
        return _json_text(summary_to_json(summary, names=names))
    if format == "tikz":
        return scene_as_tikz(drawing.summary_scene(summary, cluster_names(summary, names)))
    return _format(format).write(summary_graph(summary, names=names))


def _format(format: str) -> OutputFormat:
    if format not in FORMATS:
        raise InputError(f"There is no format “{format}”. Choose from {', '.join(FORMATS)}.")
    return FORMATS[format]


def _warn(graph: Graph, format: str) -> None:
    for warning in export_warnings(graph, format):
        warnings.warn(warning, stacklevel=3)


def write_membership(summary: Summary, *, names: Sequence[str] | None = None) -> str:
    """CSV with each variable and its cluster."""
    named = zip(cluster_names(summary, names), summary.clusters, strict=True)
    rows = [(member, name) for name, cluster in named for member in cluster]
    return write_csv([("variable", "cluster"), *rows])


def summary_to_json(summary: Summary, *, names: Sequence[str] | None = None) -> dict[str, Any]:
    return {
        "clusters": [list(cluster) for cluster in summary.clusters],
        "edges": [list(pair) for pair in summary.edges],
        "bidirected": [list(pair) for pair in summary.bidirected],
        "added_edges": summary.added_edges,
        "optimal": summary.optimal,
        "method": summary.method,
        **({} if summary.aim == "edges" else {"aim": summary.aim}),
        "names": list(cluster_names(summary, names)),
    }


def summary_graph(summary: Summary, *, names: Sequence[str] | None = None) -> Graph:
    """The clusters as variables, described by their members.

    A cluster with a latent member is latent, since it cannot be adjusted for. It is adjusted or
    selected only if all of its members are.
    """
    graph, titles = summary.graph, cluster_names(summary, names)
    members = dict(zip(titles, summary.clusters, strict=True))

    def holding(role: tuple[str, ...], test: Callable[[Any], bool]) -> list[str]:
        holders = set(role)
        return [title for title in titles if test(name in holders for name in members[title])]

    return Graph(
        [(titles[source], titles[target]) for source, target in summary.edges],
        nodes=titles,
        bidirected=[(titles[one], titles[other]) for one, other in summary.bidirected],
        exposure=holding(graph.exposure, any),
        outcome=holding(graph.outcome, any),
        latent=holding(graph.latent, any),
        adjusted=holding(graph.adjusted, all),
        selected=holding(graph.selected, all),
        descriptions={
            title: graph.descriptions.get(title, "") if cluster == (title,) else ", ".join(cluster)
            for title, cluster in members.items()
        },
    )


def cluster_names(summary: Summary, names: Sequence[str] | None = None) -> tuple[str, ...]:
    """A different name for each cluster: the given one or, where that is blank, its members."""
    clusters = summary.clusters
    if names is not None and (isinstance(names, str) or len(names) != len(clusters)):
        raise InputError(f"Give {count(len(clusters), 'name')}, one for each cluster.")
    wanted = [
        name if name.strip() else _default_name(cluster)
        for name, cluster in zip(names or [""] * len(clusters), clusters, strict=True)
    ]
    # A variable on its own has the first claim to its name.
    taken = {name for name, cluster in zip(wanted, clusters, strict=True) if cluster == (name,)}
    unique = []
    for name, cluster in zip(wanted, clusters, strict=True):
        title, copy = name, 1
        while title in taken and cluster != (name,):
            copy += 1
            title = f"{name} ({copy})"
        taken.add(title)
        unique.append(title)
    return tuple(unique)


def _default_name(cluster: Cluster) -> str:
    if len(cluster) == 1:
        return cluster[0]
    return listing((shorten(name, 60) for name in cluster), most=2)

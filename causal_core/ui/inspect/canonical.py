"""The canonical DAG, as a picture or as a matrix."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from causal_core.bitgraph import indices
from causal_core.drawing import MAX_LINKS, TONES, canonical_scene
from causal_core.formats.graph import write_graph
from causal_core.graph import MAX_EDGES
from causal_core.loss import block_size
from causal_core.ui.state import Current
from causal_core.ui.widgets import canvas, downloads
from causal_core.wording import count

_CLEAR_EDGES = 90
_MAX_ROWS = 120
_MAX_EDGES_SAVED = 5 * MAX_EDGES
_KINDS = ("In your graph", "Added by the summary")


def show(current: Current) -> None:
    summary = current.summary
    graph = summary.graph
    total = graph.edge_count + summary.added_edges
    scene = canonical_scene(summary) if total <= 4 * MAX_LINKS else None
    views = ["Picture"] * bool(scene) + ["Matrix"] * (len(summary.clusters) <= _MAX_ROWS)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "The canonical DAG spells the summary out variable by variable: your graph's "
            f"{count(graph.edge_count, 'edge')}, "
            f"plus **{count(summary.added_edges, 'added edge')}** "
            "that the summary can no longer rule out."
        )
        view = views[0 if total <= _CLEAR_EDGES else -1] if views else None
        if len(views) > 1:
            view = st.segmented_control(
                "View", views, default=view, required=True, label_visibility="collapsed"
            )
    if view == "Picture" and scene:
        legend: dict[Any, str] = {"": _KINDS[0], "added": _KINDS[1]}
        canvas.show(scene, key="canonical", caption="Canonical DAG", height=530, legend=legend)
    elif view == "Matrix":
        _variable_matrix(current) if len(graph.nodes) <= _MAX_ROWS else _cluster_matrix(current)
    else:
        st.info("It is too large to show with this many clusters. Choose a smaller k.")
    if total <= _MAX_EDGES_SAVED:
        downloads.graph_files(
            "canonical DAG", lambda key: write_graph(summary.canonical(), key), scene, like=graph
        )
    else:
        st.caption(
            "With over a million edges it is too large to download. The summary says the same."
        )


def _variable_matrix(current: Current) -> None:
    import altair as alt

    summary = current.summary
    whole, original = summary.bits, summary.graph.bits
    cells = [
        {
            "Cause": whole.names[row],
            "Effect": whole.names[column],
            "Edge": _KINDS[not (original.children[row] | original.spouses[row]) >> column & 1],
        }
        for row in range(len(whole.names))
        for column in indices(whole.children[row] | whole.spouses[row])
    ]
    order = [name for cluster in summary.clusters for name in cluster]
    scale = alt.Scale(domain=_KINDS, range=[TONES["focus"], f"{TONES['added']}66"])
    chart = (
        _grid(cells, order)
        .mark_rect()
        .encode(
            alt.Color(
                "Edge:N", scale=scale, legend=alt.Legend(orient="top", title=None, labelLimit=0)
            ),
            tooltip=["Cause:N", "Effect:N", "Edge:N"],
        )
    )
    st.altair_chart(chart, width="stretch")
    both_ways = " A bidirected edge fills both of its cells." if summary.graph.bidirected else ""
    st.caption(f"A filled cell is an edge from its row to its column.{both_ways}")


def _cluster_matrix(current: Current) -> None:
    import altair as alt

    summary, names = current.summary, current.names
    size = [len(cluster) for cluster in summary.clusters]
    real = Counter((summary.cluster_of(a), summary.cluster_of(b)) for a, b in summary.graph.edges)
    cells = []
    for a, b in (*((index, index) for index in range(len(size))), *summary.edges):
        pairs = block_size(size[a], size[b], inside=a == b)
        cells.append(
            {"Cause": names[a], "Effect": names[b], "Real": real[a, b], "Added": pairs - real[a, b]}
        )
    grid = _grid(cells, names).encode(tooltip=["Cause:N", "Effect:N", "Real:Q", "Added:Q"])
    shade = alt.Color("Added:Q", scale=alt.Scale(range=["#F7E6F1", "#E69BCB"]), title="Added edges")
    chart = grid.mark_rect().encode(shade)
    if len(size) <= 14:
        words = grid.transform_calculate(
            words="[datum.Real + ' real', format(datum.Added, ',') + ' added']"
        )
        chart += words.mark_text(color="black", dy=-6).encode(text="words:N")
    st.altair_chart(chart, width="stretch")
    st.caption(
        "There are too many variables for a row each, "
        "so each cell counts the arrows from one cluster to another."
    )


def _grid(cells: list[dict[str, Any]], order: Sequence[str]) -> Any:
    import altair as alt

    axis = partial(alt.Axis, labelOverlap=False, labelFlush=False, labelBound=False)
    scale = alt.Scale(domain=list(order), paddingInner=0.08)
    return alt.Chart(alt.InlineData(cells), height=max(520, 13 * len(order) + 180)).encode(
        alt.X(
            "Effect:N",
            scale=scale,
            axis=axis(orient="top", labelAngle=-40, labelLimit=130),
        ),
        alt.Y("Cause:N", scale=scale, axis=axis(labelLimit=170)),
    )

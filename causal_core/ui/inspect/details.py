"""What is in one cluster, and what is behind one summary edge."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import islice, product

import streamlit as st

from causal_core.drawing import LinkKey, graph_scene
from causal_core.ui.state import Current, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, fields
from causal_core.wording import count, listing
from causal_core.workspace import describe_link

_MAX_LINES = 300


def cluster(current: Current, index: int) -> None:
    summary, members = current.summary, current.summary.clusters[index]
    if len(members) > 1:
        _name_field(members, current.names[index])
    st.markdown(f"{bold(count(len(members), 'member'))}: {escape(listing(members, most=8))}")
    if len(members) > 9:
        with st.expander("All members"):
            st.text("\n".join(members))
    if len(members) > 1:
        scene = graph_scene(summary.graph, summary=summary).only(set(members))
        links = [link.key for link in scene.links]
        inner = count(len(links), "inner edge")
        canvas.show(scene, key="inside", caption=f"Inside: {inner}", height=270, aspect=2)
        _lines(inner, links, len(links))
    inward = [(a, summary.edges_between(a, b)) for a, b in summary.edges if b == index]
    outward = [(b, summary.edges_between(a, b)) for a, b in summary.edges if a == index]
    for word, groups in (("in from", inward), ("out to", outward)):
        arrows: list[LinkKey] = [(*edge, "directed") for _, edges in groups for edge in edges]
        others = listing(
            [current.names[other] for other, _ in groups], most=2, empty="other clusters"
        )
        _lines(f"{count(len(arrows), 'link')} {word} {others}", arrows, len(arrows))
    if hidden := [pair for pair in summary.bidirected if index in pair]:
        shared: list[LinkKey] = [
            (*e, "bidirected") for p in hidden for e in summary.bidirected_between(*p)
        ]
        _lines(
            f"{count(len(shared), 'hidden cause')} shared with other clusters", shared, len(shared)
        )


def edge(current: Current, link: LinkKey) -> None:
    summary, kind = current.summary, link[2]
    source, target = summary.cluster_of(link[0]), summary.cluster_of(link[1])
    between = summary.edges_between if kind == "directed" else summary.bidirected_between
    real = between(source, target)
    joined = set(map(frozenset, real))
    pairs = len(summary.clusters[source]) * len(summary.clusters[target])
    st.markdown(
        f"{bold(describe_link((current.names[source], current.names[target], kind)))} stands for "
        f"{count(len(real), 'edge')} of your graph. It also implies "
        f"{count(pairs - len(real), 'pair')} that your graph does not have."
    )
    links: list[LinkKey] = [(*pair, kind) for pair in real]
    scene = graph_scene(summary.graph, summary=summary).only(
        {name for pair in real for name in pair}
    )
    behind = replace(
        scene, links=tuple(one for one in scene.links if {one.source, one.target} in joined)
    )
    canvas.show(behind, key="behind", caption="The original edges", height=270, aspect=2)
    _lines(f"{count(len(links), 'original edge')} behind it", links, len(links))
    every_pair = product(summary.clusters[source], summary.clusters[target])
    implied = ((a, b, kind) for a, b in every_pair if frozenset([a, b]) not in joined)
    _lines(
        f"{count(pairs - len(real), 'pair')} only implied",
        implied,
        pairs - len(real),
        expanded=True,
    )


def _lines(title: str, links: Iterable[LinkKey], total: int, *, expanded: bool = False) -> None:
    if not total:
        return
    with st.expander(escape(title), expanded=expanded or total <= 3):
        lines = [describe_link(link) for link in islice(links, _MAX_LINES)]
        more = [f"and {total - len(lines):,} more"] if total > len(lines) else []
        st.text("\n".join(lines + more))


def _name_field(members: tuple[str, ...], name: str) -> None:
    st.text_input(
        "Cluster name",
        help="Type your own, or clear the field to get the automatic name back.",
        **fields.bound(f"name of {members[0]}", name, partial(session.name_cluster, members)),
    )

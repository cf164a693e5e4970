"""What is in one cluster, and what is behind one summary edge."""

from collections.abc import Iterable
from functools import partial
from itertools import islice, product

import streamlit as st

from causal_core.drawing import LinkKey, called
from causal_core.ui.state import Current, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields
from causal_core.wording import count, listing
from causal_core.workspace import describe_link

_MAX_LINES = 300


def cluster(current: Current, index: int) -> None:
    summary, members = current.summary, current.summary.clusters[index]
    if len(members) > 1:
        _name_field(members, current.names[index])
    first = listing(members, most=8 if len(members) < 25 else 3)
    st.markdown(f"{bold(count(len(members), 'member'))}: {escape(first)}")
    if len(members) > 9:
        with st.expander("All members"):
            st.text("\n".join(members))
    inner: list[LinkKey] = [(*edge, "directed") for edge in summary.edges_between(index, index)]
    inner += [(*edge, "bidirected") for edge in summary.bidirected_between(index, index)]
    _lines(f"{count(len(inner), 'edge')} inside", inner, len(inner))
    inward = [(a, summary.edges_between(a, b)) for a, b in summary.edges if b == index]
    outward = [(b, summary.edges_between(a, b)) for a, b in summary.edges if a == index]
    for word, groups in (("in from", inward), ("out to", outward)):
        arrows: list[LinkKey] = [(*edge, "directed") for _, edges in groups for edge in edges]
        others = count(len(groups), "cluster")
        if len(groups) == 1:
            others = called(summary.clusters[groups[0][0]], current.names[groups[0][0]])
        _lines(f"{count(len(arrows), 'edge')} {word} {others}", arrows, len(arrows))
    if hidden := [pair for pair in summary.bidirected if index in pair]:
        shared: list[LinkKey] = [
            (*e, "bidirected") for p in hidden for e in summary.bidirected_between(*p)
        ]
        _lines(
            f"{count(len(shared), 'hidden cause')} shared with other clusters", shared, len(shared)
        )


def variable(current: Current, name: str) -> None:
    graph, home = current.summary.graph, current.names[current.summary.cluster_of(name)]
    st.markdown(f"{bold(name)} is in “{escape(home)}”.")
    if name in graph.descriptions:
        st.caption(escape(graph.descriptions[name]))
    for words, others in (("causes", graph.parents(name)), ("effects", graph.children(name))):
        st.markdown(f"Its direct {words}: {escape(listing(others, most=20, empty='none'))}")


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
    _lines(
        f"{count(len(links), 'original edge')} behind it",
        links,
        len(links),
        expanded=len(links) < 9,
    )
    every_pair = product(summary.clusters[source], summary.clusters[target])
    implied = ((a, b, kind) for a, b in every_pair if frozenset([a, b]) not in joined)
    _lines(
        f"{count(pairs - len(real), 'pair')} only implied",
        implied,
        pairs - len(real),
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

"""Two versions: where they disagree, by cluster first and then by edge."""

from collections.abc import Iterable, Mapping

import streamlit as st

from causal_core.drawing import LinkKey, Scene, Tone, graph_scene, link_key
from causal_core.experiments.robustness import (
    STATUS_WORDS,
    Disagreement,
    Mark,
    Versions,
    compare_versions,
)
from causal_core.ui.robustness import second_version
from causal_core.ui.robustness.marked_scenes import GONE
from causal_core.ui.state import Current
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, downloads, fields, report_button
from causal_core.wording import count, listing

_CHOSEN = "disagreement"
MAX_EDGES = 40
_THEIRS: Tone = "absent"
_LEGEND: Mapping[Tone, str] = {GONE: "only in yours", _THEIRS: "only in the second"}


def show(shown: Current) -> None:
    graph, second = shown.summary.graph, second_version.loaded()
    if second is None:
        second_version.ask()
        return
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        opened = second.opened
        st.caption(f"{bold(opened.workspace.title)}: {escape(opened.understood)}")
        if opened.can_flip:
            st.button("Flip", help="Reverse its every arrow", on_click=second.turn_round)
        with st.popover("Match names"):
            second_version.matcher(graph, second)
        st.button("Use another version", on_click=second_version.forget)
    versions = compare_versions(shown.summary, second.graph, same=second.matches_for(graph))
    st.markdown(bold(versions.sentence))
    remarks = " ".join([*_left_out(versions), *versions.notes])
    text = f"{versions.sentence} The second version is “{opened.workspace.title}”. {remarks}"
    table = versions.table(shown.names)
    with bar:
        report_button.show("robustness", "Two versions", text, table, shown.summary)
        downloads.table("Download CSV", lambda: table, "two-versions.csv")
    _pictures(shown, versions)
    flipped = second.graph is not opened.workspace.graph
    st.caption(escape(" ".join([remarks, *(() if flipped else opened.assumptions)])))


def _left_out(versions: Versions) -> list[str]:
    sides = {"yours": versions.only_first, "the second version": versions.only_second}
    return [
        f"Not compared, being only in {side}: {listing(names)}."
        for side, names in sides.items()
        if names
    ]


def _pictures(shown: Current, versions: Versions) -> None:
    places = {each.clusters: each for each in versions.disagreements}
    if not places:
        canvas.show(shown.scene, key="by cluster", caption="The summary of both", height=430)
        return

    def pick(clicked: canvas.Pick) -> None:
        if ends := clicked.link[:2] if clicked.link else clicked.node and (clicked.node,) * 2:
            one, other = sorted(map(shown.summary.cluster_of, ends))
            if (one, other) in places:
                fields.keep(_CHOSEN, (one, other))

    clusters, words = st.columns([5, 3], gap="medium")
    with words:
        place = fields.choose(
            st.selectbox,
            f"{count(len(places), 'disagreement')}, the gravest first",
            _CHOSEN,
            list(places),
            format_func=lambda place: places[place].place(shown.names),
        )
        _describe(chosen := places[place])
    with clusters:
        canvas.show(
            _by_cluster(shown, versions, chosen),
            key="by cluster",
            caption="By cluster (click a mark)",
            height=430,
            legend={**_LEGEND, "warn": "differs in detail"},
            on_pick=pick,
        )
    with words:
        canvas.show(
            _by_edge(shown, chosen), key="by edge", caption="By edge", height=260, legend=_LEGEND
        )


def _describe(chosen: Disagreement) -> None:
    with st.container(height=100, border=False):
        st.markdown(f"**Here {STATUS_WORDS[chosen.status]}.**")
        lines = [
            f"- Yours: {escape(d.spelled(d.first))}  \n  Second: {escape(d.spelled(d.second))}"
            + (f"  \n  {escape(d.note)}" if d.note else "")
            for d in chosen.differences[:MAX_EDGES]
        ]
        st.markdown("\n".join(lines))
        if len(chosen.differences) > MAX_EDGES:
            st.caption(f"The CSV file has all {len(chosen.differences):,}.")


def _marks(one: str, other: str, marks: Iterable[Mark], tone: Tone) -> dict[LinkKey, Tone]:
    keys: Mapping[Mark, LinkKey] = {
        "→": link_key(one, other),
        "←": link_key(other, one),
        "↔": link_key(one, other, "bidirected"),
        "—": link_key(one, other, "undirected"),
    }
    return {keys[mark]: tone for mark in sorted(marks)}


def _by_cluster(shown: Current, versions: Versions, chosen: Disagreement) -> Scene:
    ids = [cluster[0] for cluster in shown.summary.clusters]
    drawn = {link.key for link in shown.scene.links}
    nodes: dict[str, Tone] = {}
    links: dict[LinkKey, Tone] = {}
    for each in versions.disagreements:
        one, other = (ids[number] for number in each.clusters)
        if each.status == "inside":
            nodes[one] = "warn"
        elif each.status == "details":
            present = _marks(one, other, ("→", "↔"), "warn")
            links |= {key: tone for key, tone in present.items() if key in drawn}
        links |= _marks(one, other, each.lost, GONE) | _marks(one, other, each.gained, _THEIRS)
    nodes |= {ids[number]: "focus" for number in chosen.clusters}
    return shown.scene.marked(nodes=nodes, links=links)


def _by_edge(shown: Current, chosen: Disagreement) -> Scene:
    links: dict[LinkKey, Tone] = {}
    for d in chosen.differences[:MAX_EDGES]:
        links |= _marks(*d.pair, d.first - d.second, GONE) | _marks(
            *d.pair, d.second - d.first, _THEIRS
        )
    involved = {end for key in links for end in key[:2]}
    scene = graph_scene(shown.summary.graph, summary=shown.summary)
    return scene.only(involved).marked(links=links)

"""Which edges matter? The graph coloured by what each single edit does to the summary."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from causal_core.drawing import TONES, Scene, Tone, graph_scene, is_readable
from causal_core.experiments import EdgeEdit
from causal_core.experiments.robustness import OUTCOMES, Outcome, Scan, scan_edits
from causal_core.ui.robustness.marked_scenes import key_of
from causal_core.ui.state import Current, jobs
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, downloads, fields, report_button
from causal_core.wording import listing

_TONES: Mapping[Outcome, Tone] = {
    "absorbed": "",
    "visible": "warn",
    "breaks": "bad",
    "cyclic": "faded",
}
_FILLS: Mapping[Outcome, str] = {
    "absorbed": "#77828F",
    "visible": "#E8B530",
    "breaks": TONES["bad"],
    "cyclic": "#D5D9DE",
}
_WORDS: Mapping[Outcome, str] = {
    "absorbed": "Absorbed",
    "visible": "Visible",
    "breaks": "Breaks the grouping",
    "cyclic": "Impossible",
}
_MEANINGS: Mapping[Outcome, str] = {
    "absorbed": "the summary is the same either way, so it neither suffers from this mistake "
    "nor shows it.",
    "visible": "a summary edge comes or goes.",
    "breaks": "the clusters would cause each other in a circle.",
    "cyclic": "the graph itself would have a cycle.",
}
_VIEWS = ("Deleting an edge", "Reversing an edge", "Adding an edge")
_SOURCE = "new edge from"


def show(shown: Current) -> None:
    summary = shown.summary
    scan = jobs.run(
        "scan",
        shown.key,
        lambda progress: scan_edits(summary, progress=progress),
        label="Trying every single edit",
    )
    if scan is None:
        return
    st.markdown(bold(scan.sentence))
    picture, side = st.columns([2, 1], gap="medium")
    with side:
        view = fields.choose(st.radio, "Colour the graph by", "by", _VIEWS, horizontal=True)
        scene = graph_scene(summary.graph, summary=summary)
        if adding := view == _VIEWS[2]:
            scene = _additions(scan, scene)
        else:
            scene = _edges(scene, scan.deletions if view == _VIEWS[0] else scan.reversals)
        _chart(scan)
        st.caption("  \n".join(f"**{_WORDS[key]}**: {_MEANINGS[key]}" for key in OUTCOMES))
        with st.container(horizontal=True):
            title = "Which edges matter?"
            report_button.show("robustness", title, scan.sentence, scan.totals(), summary)
            downloads.table("Download CSV", scan.table, "single-edits.csv")
    with picture:
        possible = OUTCOMES[:2] if view == _VIEWS[0] else OUTCOMES
        canvas.show(
            scene,
            key="edges",
            caption="A new edge from the blue variable to each other one" if adding else view,
            height=480 if is_readable(scene) else 435,
            legend={_TONES[outcome]: _WORDS[outcome].lower() for outcome in possible},
            on_pick=lambda pick: fields.keep(_SOURCE, pick.node) if pick.node else None,
        )


def _edges(scene: Scene, outcomes: Mapping[EdgeEdit, Outcome]) -> Scene:
    by_link = {key_of(*edit.edge, edit.bidirected): result for edit, result in outcomes.items()}
    links = [
        replace(link, tone=_TONES[result], note=_WORDS[result])
        if (result := by_link.get(link.key))
        else link
        for link in scene.links
    ]
    # Of a large graph, the canvas shows the surroundings of the first marked links.
    gravity = ("bad", "warn", "", "faded")
    return replace(scene, links=tuple(sorted(links, key=lambda link: gravity.index(link.tone))))


def _additions(scan: Scan, scene: Scene) -> Scene:
    graph = scan.summary.graph
    source = fields.choose(
        st.selectbox,
        "From (or click a variable)",
        _SOURCE,
        graph.nodes,
        (graph.exposure or graph.nodes)[0],
    )
    results = {edit.target: outcome for edit, outcome in scan.additions(source)}
    lines = [
        f"**{_WORDS[outcome]}** if it points to {escape(listing(names, most=1))}."
        for outcome in OUTCOMES[:3]
        if (names := [name for name, result in results.items() if result == outcome])
    ]
    st.caption("  \n".join(lines) or "No new edge can start here.")
    # The fill shows the result in place of the cluster, since an outline is easy to miss.
    nodes = []
    for node in scene.nodes:
        result = results.get(node.id)
        tone: Tone = "focus" if node.id == source else _TONES[result] if result else ""
        note = _WORDS[result] if result else "" if tone else "Already joined"
        fill = _FILLS[result] if result else TONES.get(tone, "")
        nodes.append(replace(node, tone=tone, colour=fill, note=note))
    coloured = replace(scene, nodes=tuple(nodes))
    if is_readable(coloured):
        return coloured
    st.caption("The picture shows only the variables nearest to it.")
    return coloured.around([source], most=canvas.NEIGHBOURHOOD)


def _chart(scan: Scan) -> None:
    import altair as alt

    rows = [
        {
            "kind": kind.capitalize(),
            "result": _WORDS[outcome],
            "edits": tally[outcome],
            "rank": rank,
        }
        for kind, tally in scan.counts.items()
        for rank, outcome in enumerate(OUTCOMES)
        if tally[outcome]
    ]
    colours = alt.Scale(domain=list(_WORDS.values()), range=list(_FILLS.values()))
    chart = (
        alt.Chart(alt.InlineData(rows))
        .mark_bar()
        .encode(
            alt.X("edits:Q", title=None).stack("normalize").axis(format="%", tickCount=4),
            alt.Y("kind:N", title=None, sort=None).axis(labelLimit=160, labelOverlap=False),
            alt.Color("result:N", title=None, scale=colours).legend(orient="bottom", columns=2),
            alt.Order("rank:Q"),
            tooltip=["kind:N", "result:N", alt.Tooltip("edits:Q", format=",")],
        )
        .properties(height=200, padding={"bottom": 0, "left": 2, "right": 4})
    )
    st.altair_chart(chart, width="stretch")

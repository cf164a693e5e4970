"""Try it: edits on a scratch copy, with the summary before and after."""

from collections.abc import Callable, Hashable
from functools import partial

import streamlit as st

from causal_core.drawing import Tone, graph_scene, is_readable
from causal_core.experiments import Action
from causal_core.experiments.robustness import (
    CASES,
    Afresh,
    Tried,
    describe_start,
    rerun,
    summarize_afresh,
    try_edits,
)
from causal_core.methods import Recipe
from causal_core.similarity import name_clusters
from causal_core.summary import Summary
from causal_core.ui.robustness import marked_scenes
from causal_core.ui.robustness.marked_scenes import GONE, NEW
from causal_core.ui.robustness.scratch import Scratch, scratch_for
from causal_core.ui.state import Current, current, jobs, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, downloads, fields, report_button
from causal_core.wording import listing
from causal_core.workspace import example_workspace, recipe_of, rules_key

_FIXED, _AFRESH = "Clusters held fixed", "Summarized afresh"
_STUDY, _TITLE = "case study", "Edits tried on a copy"
_TERMS = (
    "**Absorbed**: the summary is unchanged. **Visible**: a summary edge comes or goes. "
    "**Breaks the grouping**: the clusters would cause each other in a circle."
)
_AFRESH_TERMS = (
    "Chance decides between equally good groupings, so a change counts only if it is larger "
    "than between **reruns** on the unchanged graph. **Agreement** is 1 for the same clusters and "
    "0 for unrelated ones."
)


def show(shown: Current) -> None:
    if fields.recall(_STUDY, False):
        _case_study()
        return
    workspace, summary = session.workspace(), shown.summary
    key = session.desk().opening, summary.graph.fingerprint
    scratch = scratch_for("scratch", key, summary.graph)
    recipe = partial(recipe_of, workspace, len(summary.clusters))
    rules = rules_key(workspace), len(summary.clusters)
    _bench(shown, scratch, recipe, rules, current.named, own=True)


def _case_study() -> None:
    """It shows the example beside the user's work, and so never has to replace it."""
    cases = {case.title: case for case in CASES}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back to my graph", type="primary", on_click=fields.keep, args=(_STUDY, False))
        title = st.segmented_control(
            "Case",
            cases,
            required=True,
            label_visibility="collapsed",
            **fields.kept("case", CASES[0].title, argument="default"),
        )
        case = cases[title]
        summary = Summary(example_workspace("redshift").graph, case.clusters)
        st.caption(f"**The paper's Redshift graph.** {case.story} {describe_start(summary)}")

    def named(summary: Summary) -> Current:
        return Current(summary, name_clusters(summary.clusters, graph=summary.graph))

    scratch = scratch_for("study scratch", title, summary.graph, case.edits)
    k = len(case.clusters)
    _bench(named(summary), scratch, lambda: Recipe(k=k), _STUDY, named, own=False)


def _open_study() -> None:
    st.session_state.pop("study scratch", None)
    fields.keep(_STUDY, True)


def _bench(
    shown: Current,
    scratch: Scratch,
    recipe: Callable[[], Recipe],
    rules: Hashable,
    named: Callable[[Summary], Current],
    *,
    own: bool,
) -> None:
    """The controls, the finding, the scratch copy and its summary."""
    tried = try_edits(shown.summary, scratch.edits)
    finding, bar = st.container(), st.container(horizontal=True, vertical_alignment="center")
    with bar:
        action, view = _controls(scratch, tried)
    sentence = tried.sentence(shown.names)
    refolding = view == _AFRESH and bool(tried.edits) and tried.graph.is_dag
    with finding:
        afresh = _afresh(tried, recipe, rules) if refolding else None
        if scratch.start:
            st.markdown(f"Now click the variable that {bold(scratch.start)} should point to.")
        elif not tried.edits:
            st.markdown(
                "**Click an arrow to change it, or two variables in turn to add one.** This is a "
                "copy: your graph stays as it is."
            )
        elif not refolding:
            st.markdown(bold(sentence))
        elif afresh:
            moved = f"Moved: {listing(afresh.moved, most=4)}. " if afresh.moved else ""
            st.markdown(f"{bold(afresh.sentence)} {escape(moved + afresh.problem)}")
    left, right = st.columns(2, gap="xsmall")
    height = 500 if own else 450
    with left:
        _scratch_picture(shown, scratch, tried, action, height)
    with right:
        if afresh:
            _refolded_picture(afresh, named, height)
        elif not refolding:
            scene, legend = marked_scenes.held_fixed(shown, tried), {GONE: "lost", NEW: "gained"}
            canvas.show(scene, key="after", caption="Its summary", height=height, legend=legend)
    terms = _AFRESH_TERMS if view == _AFRESH else _TERMS
    if afresh and afresh.reruns.summary.clusters != shown.summary.clusters:
        terms += " **Before** is summarized afresh too, so it differs from your own clusters."
    st.caption(terms)
    with bar:
        if own and tried.edits:
            text = f"{sentence} {afresh.sentence}" if afresh else sentence
            report_button.show("robustness", _TITLE, text, tried.table(), shown.summary)
        elif own:
            st.button(
                "Redshift case study",
                on_click=_open_study,
                help="The paper's own example of this experiment. Your work stays as it is.",
            )
        if tried.edits:
            downloads.table("Download CSV", tried.table, "edits.csv")


def _scratch_picture(
    shown: Current, scratch: Scratch, tried: Tried, action: Action, height: int
) -> None:
    scene = graph_scene(scratch.graph, summary=shown.summary)
    whole, marked = is_readable(scene), dict[str, Tone]()
    # A mark would move a large graph's neighbourhood between the two clicks.
    if scratch.start and whole:
        marked[scratch.start] = "focus"
    if tried.outcome == "cyclic":
        marked |= dict.fromkeys(tried.cycle, "warn")
    canvas.show(
        scene.marked(nodes=marked, links=marked_scenes.edit_marks(tried.edits)),
        key="scratch copy",
        caption="Scratch copy",
        height=height if whole else height - 47,
        legend={GONE: "taken out", NEW: "put in (click either to undo)"},
        on_pick=lambda pick: scratch.click(pick, action),
    )


def _refolded_picture(afresh: Afresh, named: Callable[[Summary], Current], height: int) -> None:
    before, after = marked_scenes.refolded(named(afresh.reruns.summary), named(afresh.after))
    earlier = st.toggle("Show it before the edits", **fields.kept("before the edits", False))
    legend: dict[Tone, str] = {"warn": "members changed"}
    canvas.show(
        before if earlier else after,
        key="after",
        caption="Before" if earlier else "After",
        height=height - 34,
        legend=legend | ({GONE: "lost"} if earlier else {NEW: "gained"}),
    )


def _controls(scratch: Scratch, tried: Tried) -> tuple[Action, str]:
    actions: dict[Action, str] = {"delete": "Click deletes", "reverse": "Click reverses"}
    action: Action = st.segmented_control(
        "What a click on an arrow does",
        actions,
        format_func=actions.__getitem__,
        required=True,
        label_visibility="collapsed",
        **fields.kept("click", "delete", argument="default"),
    )
    with st.popover("Edit by name"):
        _by_name(scratch)
    st.button("Undo", on_click=scratch.undo, disabled=not tried.edits)
    st.button("Clear", on_click=scratch.clear, disabled=not tried.edits)
    st.space("stretch")
    view: str = st.segmented_control(
        "Clusters",
        (_FIXED, _AFRESH),
        required=True,
        label_visibility="collapsed",
        **fields.kept("view", _FIXED, argument="default"),
    )
    return action, view


def _by_name(scratch: Scratch) -> None:
    names = scratch.graph.nodes
    source = fields.choose(st.selectbox, "From", "edit from", names)
    target = fields.choose(st.selectbox, "To", "edit to", names, names[-1])
    for label, make in (
        ("Point the arrow this way", scratch.join),
        ("Delete the arrow", scratch.part),
        ("Add or delete an unmeasured common cause (↔)", scratch.toggle_hidden_cause),
    ):
        unusable = source == target
        st.button(label, on_click=make, args=(source, target), disabled=unusable, width="stretch")


def _afresh(tried: Tried, recipe: Callable[[], Recipe], rules: Hashable) -> Afresh | None:
    graph = tried.before.graph
    reruns = jobs.run(
        "reruns",
        rules,
        lambda progress: rerun(graph, recipe(), progress=progress),
        label="Rerunning on the unchanged graph",
    )
    if reruns is None:
        return None
    return jobs.run(
        "afresh",
        (rules, tried.graph.fingerprint),
        lambda progress: summarize_afresh(tried.graph, recipe(), reruns, progress=progress),
        label="Summarizing the edited graph",
    )

"""Naming the pair of variables that is wrong, and turning that into an edit of the graph."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.errors import CycleError
from causal_core.merge import Cluster
from causal_core.review import Claim, Level, Panel, earlier_clusters, objections, sentences
from causal_core.summary import Summary
from causal_core.ui.review import place
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.wording import count
from causal_core.workspace import Objection

_MENDED = "mended"


def choose_pair(
    claim: Claim, chosen: Objection | None, on_choose: Callable[[Objection], object]
) -> None:
    usual = (chosen.one, chosen.other) if chosen else next(iter(claim.links), ("", ""))[:2]
    first, second = usual if usual[0] in claim.first else usual[::-1]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        one = fields.choose(
            st.selectbox, "Which pair is wrong?", f"one {claim.id}", claim.first, first
        )
        others = [name for name in claim.second or claim.first if name != one]
        other = fields.choose(
            st.selectbox,
            "The other variable",
            f"other {claim.id}",
            others,
            second,
            label_visibility="collapsed",
        )
    offered = {
        f"Instead, {sentences.objection_in_words(objection)}": objection
        for objection in objections.objections_to(one, other, claim.links)
    }
    shown = next((words for words, objection in offered.items() if objection == chosen), None)
    st.selectbox(
        "What is true instead",
        placeholder="Choose what is true instead",
        label_visibility="collapsed",
        **fields.bound_among(
            f"instead {claim.id}", offered, shown, lambda words: on_choose(offered[words])
        ),
    )


def show_objections(level: Level, claim: Claim | None = None) -> None:
    """Those about this claim's variables, or all."""
    workspace = session.workspace()
    panel = Panel(workspace.verdicts, workspace.review)
    for objection, raised in objections.open_objections(panel, workspace.graph).items():
        if claim and not objection.is_between(claim.first, claim.second):
            continue
        with st.container(horizontal=True, vertical_alignment="center"):
            words = sentences.objection_in_words(objection)
            st.markdown(escape(f"{count(raised, 'objection')}: {words}."), width="stretch")
            st.button(
                "Make this edit", key=f"grant {objection}", on_click=grant, args=(level, objection)
            )


def offer_earlier_clusters(top: Level) -> None:
    if earlier := earlier_clusters(top):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(sentences.reshuffled(earlier.verdicts))
            st.button("Go back to the reviewed clusters", on_click=_hold, args=(earlier.clusters,))


def show_last_edit() -> None:
    desk = session.desk()
    changes = desk.workspace.changes
    if desk.can_undo and changes and st.session_state.get(_MENDED) == changes[-1]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.success(escape(f"{changes[-1].text}."))
            st.button("Undo", on_click=_undo)


def grant(level: Level, objection: Objection) -> None:
    """Edit the graph, and hold the clusters so that the claims are not reshuffled mid-review."""
    desk = session.desk()
    with session.reported():
        desk.note(level.pinned_in)
        graph = desk.edit(partial(objections.grant, objection=objection)).graph
        st.session_state[_MENDED] = next(reversed(desk.workspace.changes), None)
        try:
            held = Summary(graph, level.top.summary.clusters).clusters
        except CycleError:
            held = None
            desk.notices.append(
                "That edit does not fit the old clusters, so they were made afresh. Verdicts on "
                "clusters that are gone are out of date until you undo it."
            )
        _hold(held)


def _hold(clusters: tuple[Cluster, ...] | None) -> None:
    session.change(lambda workspace: replace(workspace, manual_clusters=clusters))
    place.go()


def _undo() -> None:
    session.desk().undo()
    place.go()

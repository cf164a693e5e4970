"""The threshold, what follows from it, and a suggested one."""

from dataclasses import replace

import streamlit as st

from causal_core.methods import Constraints, Folded
from causal_core.methods.suggest import suggest_threshold
from causal_core.ui import shell
from causal_core.ui.state import current, jobs, session
from causal_core.ui.text import escape
from causal_core.ui.widgets import controls
from causal_core.wording import count
from causal_core.workspace import (
    Workspace,
    chosen_k,
    constraints_of,
    recipe_of,
    rules_key,
    similarity_of,
)

_AWAITED = "awaited threshold"
_RENEWED = "renewed threshold"


def sliders(folded: Folded | None = None) -> None:
    workspace = session.workspace()
    st.caption(
        "Similarity scores how close two variables are in meaning, from 0 to 1. "
        "A pair below the threshold never shares a cluster."
        + ("" if workspace.settings.threshold else _without_threshold(workspace))
    )
    left, right = st.columns(2, gap="medium")
    with left:
        controls.threshold_slider(may_start=folded is not None)
    with right:
        controls.k_slider(folded.summary if folded else None)


def _without_threshold(workspace: Workspace) -> str:
    if workspace.settings.approach in ("edges", "cagres"):
        return " While it is off, scores only break ties."
    if workspace.graph.groups:
        return " While it is off, your groups guide the summary."
    return " While it is off, similar variables still tend to stay together."


def effects(folded: Folded | None) -> None:
    workspace = session.workspace()
    with st.container(), shell.errors_shown():
        _consequence(workspace)
        with st.empty():
            if folded:
                current.tell_problem(folded)
        _suggestion(workspace, may_start=folded is not None)


def renew() -> None:
    """After a change of source, whose scale differs: lift the threshold until one is suggested."""
    if session.workspace().settings.threshold:
        _set(None)
        st.session_state[_AWAITED] = rules_key(session.workspace())


def _set(threshold: float | None) -> None:
    """Unlike the slider, this was not the user's doing, so clusters arranged by hand stay."""
    session.change(lambda w: replace(w, settings=replace(w.settings, threshold=threshold)))


def _consequence(workspace: Workspace) -> None:
    found = jobs.run(
        "smallest k",
        rules_key(workspace),
        lambda _: recipe_of(workspace, chosen_k(workspace)).smallest_k(workspace.graph),
        label="Counting the pairs that may merge",
    )
    if found:
        fewest = "possible" if found.proven else "found"
        ruled = found.allowed_pairs < found.all_pairs and not workspace.settings.threshold
        why = " under the other rules" if ruled else ""
        st.markdown(
            f"**{found.allowed_pairs:,} of {count(found.all_pairs, 'pair')}** may share a cluster"
            f"{why}. The smallest k {fewest} is **{found.k:,}**.",
            help="The rules on the Summarize page count too, such as keeping the exposure and the "
            "outcome alone. k is also limited because clusters may not form a cycle.",
        )


def _suggestion(workspace: Workspace, *, may_start: bool) -> None:
    """It starts after the summary is ready, since the two searches would slow each other."""
    k = chosen_k(workspace)
    free = replace(workspace, settings=replace(workspace.settings, threshold=None))

    def rules() -> Constraints:
        return replace(constraints_of(free), similarity=similarity_of(free))

    slot, key = "suggested threshold", (rules_key(free), k)
    if not (may_start or jobs.known(slot, key)):
        return
    suggested = jobs.run(
        slot,
        key,
        lambda progress: suggest_threshold(free.graph, k, rules(), progress=progress),
        label="Finding a threshold to suggest",
    )
    if suggested is None:
        return
    value = suggested.threshold or None
    if st.session_state.pop(_AWAITED, None) == rules_key(workspace):
        _set(value)
        st.session_state[_RENEWED] = rules_key(session.workspace())
        st.rerun()
    if st.session_state.get(_RENEWED) == rules_key(workspace):
        now = workspace.settings.threshold or "off"
        st.info(f"The new scores have a scale of their own, so the threshold is now {now}.")
    if value is None and workspace.settings.threshold is None:
        st.caption(f"{escape(suggested.reason)} Raise k, or get better scores below.")
        return
    action, reason = st.columns([1, 4], vertical_alignment="center")
    action.button(
        f"Use {value:g}" if value else "Turn off",
        key="use suggested threshold",
        type="primary",
        width="stretch",
        disabled=value == workspace.settings.threshold,
        on_click=lambda: session.change_settings(threshold=value),
    )
    reason.caption(f"**Suggested for k = {k:,}.** {escape(suggested.reason)}")

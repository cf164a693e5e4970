"""The user's constraints, and the search's settings."""

from functools import partial
from typing import Any

import streamlit as st

from causal_core.methods import MAX_EFFORT
from causal_core.ui.state import session
from causal_core.ui.widgets import fields
from causal_core.wording import listing
from causal_core.workspace import MAX_SEED


def _setting(name: str) -> dict[str, Any]:
    value = getattr(session.workspace().settings, name)
    return fields.bound(name, value, lambda new: session.change_settings(**{name: new}))


def show() -> None:
    _constraints()
    with st.expander("Search settings"):
        _search_settings()


def _constraints() -> None:
    workspace = session.workspace()
    graph, settings = workspace.graph, workspace.settings
    alone, together, apart = st.columns(3, gap="medium")
    with alone:
        st.multiselect(
            "Keep alone",
            graph.nodes,
            placeholder="Choose variables",
            help="Each of these stays a cluster of its own.",
            **fields.bound(
                "alone",
                [name for name in settings.alone if name in graph.bits.index],
                lambda names: session.change_settings(alone=tuple(names)),
                argument="default",
            ),
        )
        st.checkbox("Keep the exposure and the outcome alone", **_setting("roles_alone"))
        if settings.roles_alone and max(len(graph.exposure), len(graph.outcome)) > 1:
            st.checkbox(
                "Let several exposures share a cluster, and several outcomes",
                help="The one that your question asks about still stays alone.",
                **_setting("roles_share"),
            )
        st.checkbox(
            "Merge latent (unmeasured) variables only with each other",
            **_setting("separate_latents"),
        )
    with together:
        _groups("together", "These end up in one cluster, with all that lies between them.")
    with apart:
        _groups("apart", "No two of these end up in one cluster.")


def _groups(rule: str, meaning: str) -> None:
    workspace = session.workspace()
    groups: tuple[tuple[str, ...], ...] = getattr(workspace.settings, rule)
    key = f"new {rule} group"

    def add() -> None:
        session.change_settings(**{rule: (*groups, tuple(st.session_state[key]))})
        st.session_state[key] = []

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.multiselect(
            f"Keep {rule}",
            workspace.graph.nodes,
            key=key,
            placeholder="Choose two or more",
            help=meaning,
        )
        st.button("Add", key=f"add {rule}", disabled=len(chosen) < 2, on_click=add)
    for number, group in enumerate(groups):
        known = workspace.graph.bits.index
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(listing(n if n in known else f"{n} (deleted)" for n in group), width="stretch")
            rest = {rule: groups[:number] + groups[number + 1 :]}
            remove = partial(session.change_settings, **rest)
            st.button("Remove", key=f"remove {rule} {number}", type="tertiary", on_click=remove)


def _search_settings() -> None:
    seed, effort, premerge = st.columns(3, gap="medium")
    with seed:
        st.number_input("Seed", 0, MAX_SEED, **_setting("seed"))
        st.caption("Decides ties. The same seed always gives the same summary.")
    with effort:
        st.number_input("Effort", 1, MAX_EFFORT, **_setting("effort"))
        st.caption("The search runs this many times longer, which may save edges or find a proof.")
    with premerge:
        st.checkbox("Low-cost pre-merges", **_setting("premerge"))
        st.caption(
            "As in the paper, CaGreS first merges plain chains and variables with the same causes "
            "and effects. These merges are cheap, but not always the cheapest."
        )

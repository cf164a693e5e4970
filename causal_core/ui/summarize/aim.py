"""The switch between the ways to fold, and the question that one of them needs."""

from functools import partial

import streamlit as st

from causal_core.methods import APPROACH_NAMES
from causal_core.summary import Summary
from causal_core.ui.state import jobs, session
from causal_core.ui.widgets import fields, question_picker
from causal_core.workspace import chosen_k, recipe_of, rules_key

_MEANINGS = {
    "meaning": "Variables on one theme stay together.",
    "question": "Keeps what you must adjust for.",
    "edges": "Loses least, but may mix themes.",
    "cagres": "The paper's method: cheapest pair first.",
}


def switch() -> None:
    def choose(approach: str) -> None:
        if approach == "cagres":
            session.change_settings(method="cagres")
        else:
            session.change_settings(method="best", aim=approach)

    st.radio(
        "Fold by",
        format_func=APPROACH_NAMES.__getitem__,
        captions=[_MEANINGS[approach] for approach in APPROACH_NAMES],
        **fields.bound_among("aim", APPROACH_NAMES, session.workspace().settings.approach, choose),
    )


def question() -> None:
    if session.workspace().settings.approach == "question":
        question_picker.show()


def smallest_k(summary: Summary) -> None:
    """Offers the fewest clusters that still keep the adjustment set."""
    workspace = session.workspace()
    if summary.aim != "question":
        return
    fewest = jobs.run(
        "smallest k with the set",
        rules_key(workspace),
        lambda _: recipe_of(workspace, chosen_k(workspace)).smallest_k(workspace.graph),
        label="Finding the fewest clusters",
    )
    if fewest is None:
        return
    claim = f"the fewest {'' if fewest.proven else 'found '}that keep the set"
    if fewest.k < len(summary.clusters):
        choose = partial(session.change_settings, k=fewest.k)
        st.button(f"Use {fewest.k:,} clusters, {claim}", on_click=choose, width="stretch")
    else:
        st.caption(f"These clusters are {claim}.")

"""Moving one variable to another cluster by hand."""

from dataclasses import replace

import streamlit as st

from causal_core.methods import Move, try_move
from causal_core.ui.state import Current, session
from causal_core.ui.text import escape
from causal_core.wording import count
from causal_core.workspace import constraints_of

_NEW_CLUSTER = -1


def show(current: Current) -> None:
    summary = current.summary
    with st.container(horizontal=True):
        name = st.selectbox(
            "Move the variable", summary.graph.nodes, index=None, placeholder="Choose a variable"
        )
        home = None if name is None else summary.cluster_of(name)
        places = {index: title for index, title in enumerate(current.names) if index != home}
        if home is not None and len(summary.clusters[home]) > 1:
            places[_NEW_CLUSTER] = "A new cluster of its own"
        target = st.selectbox(
            "To the cluster",
            places,
            format_func=places.__getitem__,
            index=None,
            placeholder="Choose a cluster",
            key=f"move target {current.key} {home}",
        )
    if name is None or target is None:
        st.caption("You will see what the move costs before it is made.")
        return
    rules = constraints_of(session.workspace())
    move = try_move(summary, name, None if target == _NEW_CLUSTER else target, rules)
    if not isinstance(move, Move):
        st.error(escape(f"{name} cannot move there. {move.message}"))
        return
    effect = f"{'adds' if move.change > 0 else 'saves'} {count(abs(move.change), 'edge')}"
    st.info(
        f"Moving {escape(name)} {effect if move.change else 'costs nothing'}: "
        f"{count(move.summary.added_edges, 'added edge')} in all, "
        f"with {count(len(move.summary.clusters), 'cluster')}."
    )
    st.button(
        "Make the move",
        type="primary",
        on_click=session.change,
        args=(lambda workspace: replace(workspace, manual_clusters=move.summary.clusters),),
    )

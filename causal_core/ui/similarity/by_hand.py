"""Changing single scores, and taking changes back."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from causal_core.ui.similarity.sources import unedited
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.wording import count, shorten

TAB = "By hand"
_TABS = "similarity tabs"
_PAIR = "edited pair"
_CLEARED = "cleared edits"
_MAX_LISTED = 30

Edits = Mapping[frozenset[str], float]


def selected_in_view() -> tuple[str, str] | None:
    return selected() if st.session_state.get(_TABS) == TAB else None


def selected() -> tuple[str, str]:
    graph = session.workspace().graph
    pair = st.session_state.get(_PAIR)
    one, other = pair if pair and graph.bits.index.keys() >= {*pair} else graph.nodes[:2]
    return one, other


def select(one: str, other: str) -> None:
    st.session_state[_PAIR] = one, other
    st.session_state[_TABS] = TAB


def show() -> None:
    workspace = session.workspace()
    names, edits = workspace.graph.nodes, workspace.similarity.edits
    one, other = selected()
    pair = frozenset([one, other])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Variable",
            **fields.bound_among("one", names, one, lambda n: select(n, other)),
        )
        st.selectbox(
            "Compared with",
            **fields.bound_among("other", names, other, lambda n: select(one, n)),
        )
        st.number_input(
            "Score",
            0.0,
            1.0,
            step=0.05,
            placeholder="none",
            width=130,
            disabled=one == other,
            **fields.bound(
                "typed score",
                edits.get(pair, unedited(workspace).score(one, other)),
                lambda score: _edit(pair, score),
            ),
        )
    if one == other:
        st.caption("Choose two different variables.")
    else:
        st.caption(
            "Type a score from 0 (unrelated) to 1 (alike) and press Enter. "
            "It stays when the source or the graph changes."
        )
    _list(
        {pair: score for pair, score in edits.items() if pair <= workspace.graph.bits.index.keys()}
    )


def _list(edits: Edits) -> None:
    workspace = session.workspace()
    if not edits:
        graph, cleared = st.session_state.get(_CLEARED, (None, {}))
        if graph == workspace.graph:
            st.button(f"Bring back {count(len(cleared), 'edit')}", on_click=_add, args=(cleared,))
        return
    before = unedited(workspace)
    with st.container(height=170 if len(edits) > 3 else "content", border=len(edits) > 3):
        for pair in list(edits)[::-1][:_MAX_LISTED]:
            one, other = sorted(pair)
            old = before.score(one, other)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f"{escape(shorten(one, 40))} and {escape(shorten(other, 40))}: "
                    f"**{edits[pair]:.2f}**, was {'none' if old is None else f'{old:.2f}'}",
                    width="stretch",
                )
                st.button("Undo", key=f"undo {one!r} {other!r}", on_click=_edit, args=(pair, None))
    if len(edits) > 1:
        st.button(f"Undo all {len(edits):,} edits", on_click=_clear, args=(edits,))


def _edit(pair: frozenset[str], score: float | None) -> None:
    _remove({pair})
    if score is not None:
        _add({pair: round(score, 2)})


def _clear(edits: Edits) -> None:
    st.session_state[_CLEARED] = session.workspace().graph, edits
    _remove(set(edits))


def _add(edits: Edits) -> None:
    st.session_state.pop(_CLEARED, None)
    _save({**session.workspace().similarity.edits, **edits})


def _remove(pairs: set[frozenset[str]]) -> None:
    edits = session.workspace().similarity.edits
    _save({pair: score for pair, score in edits.items() if pair not in pairs})


def _save(edits: Edits) -> None:
    session.change(lambda w: replace(w, similarity=replace(w.similarity, edits=edits)))

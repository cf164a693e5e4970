"""The independences kept and lost, in words."""

from collections.abc import Iterable
from itertools import islice

import streamlit as st

from causal_core.inference.losses import in_words, lost_independences
from causal_core.summary import Independence
from causal_core.ui.current import Current
from causal_core.ui.text import escape

_MOST = 25


def show(current: Current) -> None:
    summary = current.summary
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.markdown(
            "“A is independent of B, given C” means: among cases with the same C, knowing A tells "
            "you nothing about B. A summary may lose such statements, but never invents one."
        )
        about = st.selectbox(
            "Only about",
            summary.graph.nodes,
            index=None,
            placeholder="Only about one variable",
            label_visibility="collapsed",
            width=260,
        )
    kept, lost = st.columns(2, border=True)
    with kept:
        st.subheader("Kept: the summary still says")
        statements = (s for s in summary.basis() if about is None or about in s.first + s.second)
        _list(statements, "Nothing. More clusters would keep more.")
    with lost:
        st.subheader("Lost: only your graph says")
        _list(lost_independences(summary, about=about), "Nothing is lost.")


def _list(statements: Iterable[Independence], empty: str) -> None:
    first = list(islice(statements, _MOST + 1))
    st.markdown("\n".join(f"- {escape(in_words(one))}" for one in first[:_MOST]) or empty)
    if len(first) > _MOST:
        st.caption(f"These are the first {_MOST}. Choose a variable above to see others.")

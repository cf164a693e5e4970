"""The independences kept and lost, in words."""

from collections.abc import Iterable
from itertools import islice

import streamlit as st

from causal_core.drawing import called
from causal_core.inference.identification import in_words, lost_independences
from causal_core.summary import Independence
from causal_core.ui.state import Current
from causal_core.ui.text import bold, escape
from causal_core.wording import listing

_MAX_LISTED = 25


def show(current: Current) -> None:
    summary = current.summary
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.markdown(
            "“A is independent of B, given C” means: among cases with the same C, knowing A tells "
            "you nothing about B. A summary may lose such statements, but never invents one.",
            width=980,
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
        _list(
            (_by_cluster_names(one, current) for one in statements),
            "Nothing. More clusters would keep more.",
        )
    with lost:
        st.subheader("Lost: only your graph says")
        _list(lost_independences(summary, about=about), "Nothing is lost.")
    st.caption(
        "Other independences follow from these. The Effects page answers for any you choose."
    )


def _by_cluster_names(statement: Independence, current: Current) -> Independence:
    """The summary's statements are about whole clusters, so their names say it shorter."""

    def clusters(names: tuple[str, ...]) -> tuple[str, ...]:
        indices = sorted(set(map(current.summary.cluster_of, names)))
        return tuple(called(current.summary.clusters[i], current.names[i]) for i in indices)

    return Independence(*map(clusters, (statement.first, statement.second, statement.given)))


def _emphasised(statement: Independence) -> str:
    subject = listing(statement.first)
    return f"{bold(subject)} {escape(in_words(statement).removeprefix(subject))}"


def _list(statements: Iterable[Independence], empty: str) -> None:
    first = list(islice(statements, _MAX_LISTED + 1))
    st.markdown("\n".join(f"- {_emphasised(one)}" for one in first[:_MAX_LISTED]) or empty)
    if len(first) > _MAX_LISTED:
        st.caption(f"These are the first {_MAX_LISTED}. Choose a variable above to see others.")

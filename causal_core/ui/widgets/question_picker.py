"""The controls that choose the workspace's question, the same on every page."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Literal

import streamlit as st

from causal_core.question import Question
from causal_core.ui.state import session
from causal_core.ui.widgets import fields
from causal_core.workspace import (
    Workspace,
    question_of,
    stated_question,
    with_question,
    with_unmeasured,
)

_End = Literal["treatments", "outcomes"]
_LABELS: dict[_End, tuple[str, str]] = {
    "treatments": ("Treatment (the cause)", "Treatments (set together)"),
    "outcomes": ("Outcome (what it may affect)", "Outcomes"),
}


def show(*, horizontal: bool = True) -> Question | None:
    """Draws the controls, once a page, and gives the question. It may still be a guess."""
    workspace = session.workspace()
    question = question_of(workspace)
    if question is None:
        return None
    with st.container(
        horizontal=horizontal, vertical_alignment="bottom" if horizontal else "top", key="question"
    ):
        for end in _LABELS:
            _choose(end, question, workspace.graph.nodes)
        with st.popover(_kind(question), key="question options"):
            _options(question, workspace)
        if stated_question(workspace) is None:
            st.button(
                "Keep this guess",
                help="Your graph does not mark both a treatment and an outcome, so this pair is "
                "only a guess. Keep it or choose another, and every page will use it.",
                on_click=session.change,
                args=(lambda latest: with_question(latest, question),),
            )
    return question


def _choose(end: _End, question: Question, names: tuple[str, ...]) -> None:
    chosen: tuple[str, ...] = getattr(question, end)
    one, several = _LABELS[end]
    key = fields.work_key(f"question {end}")
    if chosen[1:]:
        tie = fields.bound_several(f"{key} several", names, chosen, partial(_set, end))
        st.multiselect(several, select_all=False, **tie)
    else:
        st.selectbox(one, **fields.bound_among(key, names, chosen[0], lambda n: _set(end, [n])))


def _options(question: Question, workspace: Workspace) -> None:
    graph = workspace.graph

    def set_direct(direct: bool) -> None:
        session.change(lambda latest: with_question(latest, replace(question, direct=direct)))

    st.checkbox(
        "Only the direct effect",
        **fields.bound(fields.work_key("question direct"), question.direct, set_direct),
    )
    st.caption("The direct effect leaves out whatever passes through other variables.")
    free = [name for name in graph.nodes if name not in question.treatments + question.outcomes]
    for end, label in zip(_LABELS, ("Add a treatment", "Add an outcome"), strict=True):
        add = partial(_add, end, getattr(question, end))
        tie = fields.bound_among(fields.work_key(f"question more {end}"), free, None, add)
        st.selectbox(label, placeholder="Choose a variable", **tie)
    st.multiselect(
        "Variables that you cannot measure",
        placeholder="None",
        select_all=False,
        **fields.bound_several(
            fields.work_key("question unmeasured"),
            [name for name in graph.nodes if name not in graph.latent],
            question.unmeasured,
            lambda names: session.change(lambda latest: with_unmeasured(latest, names)),
        ),
    )
    st.caption("No suggested set holds them, nor any variable that the graph marks as latent.")


def _kind(question: Question) -> str:
    kind = "Direct effect" if question.direct else "Total effect"
    return f"{kind}, {len(question.unmeasured)} unmeasured" if question.unmeasured else kind


def _add(end: _End, chosen: tuple[str, ...], name: str) -> None:
    _set(end, [*chosen, name])


def _set(end: _End, names: Iterable[str]) -> None:
    """A variable taken from the other end leaves it. If that was the last one, the two swap."""
    other: _End = "outcomes" if end == "treatments" else "treatments"
    chosen = tuple(names)

    def update(workspace: Workspace) -> Workspace:
        question = question_of(workspace)
        if question is None:
            return workspace
        left = (*getattr(question, other), *getattr(question, end))
        rest = tuple(name for name in getattr(question, other) if name not in chosen)
        rest = rest or tuple(name for name in left if name not in chosen)
        if not chosen or not rest:
            return workspace
        causes, effects = (chosen, rest) if end == "treatments" else (rest, chosen)
        return with_question(workspace, replace(question, treatments=causes, outcomes=effects))

    session.change(update)

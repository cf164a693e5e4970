"""Asking a language model: the plan first, then the requests in the background."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.progress import Progress
from causal_core.similarity.llm import GroupingPlan, NamingPlan, ScoringPlan
from causal_core.ui.similarity import sources
from causal_core.ui.similarity.llm_setup import ask_for_settings
from causal_core.ui.state import jobs, session
from causal_core.ui.text import bold, escape
from causal_core.wording import count

Plan = ScoringPlan | NamingPlan | GroupingPlan

_TASK = "llm task"
_FAILURE = "llm failure"
_SECONDS_TO_STOP = 0.3


@dataclass(eq=False)
class _Task:
    about: object
    """The open work and its variables. The result fits nothing else."""
    plan: Callable[[], Plan]
    """Made anew for each start, so that a restart skips the answers saved since."""
    finish: Callable[[Any], None]
    ended: threading.Event = field(default_factory=threading.Event)

    def run(self, progress: Progress) -> object:
        self.ended.clear()
        try:
            return self.plan().run(progress)
        finally:
            self.ended.set()


def scores() -> None:
    workspace = session.workspace()
    st.caption("A language model knows jargon and abbreviations. Its provider may charge for use.")
    settings = ask_for_settings()
    offer(
        lambda: ScoringPlan(workspace.graph, settings, context=workspace.similarity.context),
        lambda matrix: sources.fill("llm", matrix, settings.model),
    )


def offer(make_plan: Callable[[], Plan], finish: Callable[[Any], None]) -> None:
    """Say what would be sent, and send it at a click. `finish` takes the plan's result."""
    task: _Task | None = st.session_state.get(_TASK)
    if task and not task.ended.wait(_SECONDS_TO_STOP):
        st.caption("The model is being asked. If you stop, the answers so far are kept.")
        return
    plan = make_plan()
    settings, requests = plan.settings, count(len(plan.questions), "request")
    if plan.questions:
        size = f" for {count(plan.new_pairs, 'pair')}" if isinstance(plan, ScoringPlan) else ""
        order = " in causal order," if isinstance(plan, GroupingPlan) else ""
        st.markdown(
            f"This takes **{requests}**{size} to {bold(settings.model)} at "
            f"{escape(settings.address)}. It sends the variables' names and descriptions"
            f"{order} and your line above, but no edges and no data."
        )
    else:
        st.markdown(f"The answers of {bold(settings.model)} are saved. Nothing needs to be sent.")
    blocked = bool(plan.questions) and settings.lacks_key
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            f"Send {requests}" if plan.questions else "Use the saved answers",
            key="send to llm",
            type="primary",
            disabled=blocked,
            on_click=_start,
            args=(_Task(subject(), make_plan, finish),),
        )
        if not plan.questions:
            st.button("Forget them", on_click=_forget, args=(plan,), help="To ask afresh.")
        elif st.button("Show what is sent"):
            _preview(plan)
    if blocked:
        st.caption("First enter a key, or a server of your own, under “Model and key”.")


def watch() -> None:
    """The running task's progress or failure, whichever tab is open."""
    message = st.empty()
    with st.container():
        if task := st.session_state.get(_TASK):
            _follow(task)
    # A failure stays in view until the work changes, since other jobs rerun the page too.
    failure, about = st.session_state.get(_FAILURE, ("", None))
    if about is session.workspace():
        message.error(escape(f"{failure} Nothing was changed."))


def _follow(task: _Task) -> None:
    if task.about != subject():
        _end()
        return
    try:
        result = jobs.run(_TASK, task, task.run, label="Asking the model")
    except DagfoldError as error:
        st.session_state[_FAILURE] = str(error), session.workspace()
        _end()
        return
    if result is not None:
        _end()
        task.finish(result)
        st.rerun()


def subject() -> object:
    return session.desk().opening, session.workspace().graph.nodes


def _start(task: _Task) -> None:
    _end()
    st.session_state.pop(_FAILURE, None)
    st.session_state[_TASK] = task


def _end() -> None:
    jobs.forget(_TASK, st.session_state.pop(_TASK, None))


def _forget(plan: Plan) -> None:
    with session.reported():
        plan.forget()


@st.dialog("What is sent", width="large")
def _preview(plan: Plan) -> None:
    total = len(plan.questions)
    number = st.number_input(f"Request, of {total:,}", 1, total, width=160) if total > 1 else 1
    st.code(plan.questions[number - 1].request.text, language=None, wrap_lines=True)
    if not plan.settings.plain:
        st.caption("A schema is sent with it, which fixes the form of the reply.")

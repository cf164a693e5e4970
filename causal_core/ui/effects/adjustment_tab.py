"""What must I adjust for? The workspace's set, and a check of the user's own."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from causal_core.drawing import Tone
from causal_core.inference.identification import (
    AdjustmentSets,
    Advice,
    Identification,
    Names,
    Split,
    advise,
    check_set,
    identify,
    minimal_sets,
    path_colours,
    suggest_split,
)
from causal_core.progress import Progress, portion
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.ui import shell
from causal_core.ui.effects import pictures, set_choice, summary_verdict, variable_lists
from causal_core.ui.state import Current, jobs, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields
from causal_core.wording import count, listing
from causal_core.workspace import adjustment_of, own_adjustment, with_adjustment

MAX_NAMED = 10
_CHECKING = "check own set"
_SUGGESTED: dict[Tone, str] = {
    "good": "carries the effect",
    "bad": "biases it, unless blocked",
    "focus": "adjust for",
    "warn": "instrument",
}
_CHECKED: dict[Tone, str] = {
    "good": "carries the effect",
    "bad": "still biases it",
    "focus": "adjusted for",
    "warn": "must be left alone",
}
_TERMS = (
    "To **adjust** for a variable is to compare only cases that are alike in it. That blocks the "
    "paths through it which would fake an effect."
)


@dataclass(frozen=True)
class _Answers:
    advice: Advice
    folded: Identification
    split: Split | None
    unmarked: AdjustmentSets | None
    """The sets that need not hold the variables marked as adjusted."""
    marks_unfit: str
    """Why no set can hold those variables, if none can."""


def show(current: Current, question: Question, to_estimate: Callable[[], None]) -> None:
    if fields.recall(_CHECKING, False):
        _check_own(current, question)
    elif answers := jobs.run(
        "adjustment",
        (current.key, question),
        lambda progress: _find(current.summary, question, progress),
        label="Looking for adjustment sets",
    ):
        _suggest(current, question, answers, to_estimate)


def _find(summary: Summary, question: Question, progress: Progress) -> _Answers:
    graph, unmarked, unfit = summary.graph, None, ""
    advice = advise(graph, question, progress=portion(progress, 0, 0.4))
    if advice.identification.route == "adjustment" and advice.minimal.including:
        rest = portion(progress, 0.4, 0.6)
        if advice.minimal.sets:
            unmarked = minimal_sets(graph, question, including=(), progress=rest)
        else:
            unfit = f"{advice.headline} {advice.remarks[0]}"
            advice = advise(graph, question, including=(), progress=rest)
    folded = identify(summary, question, progress=portion(progress, 0.6, 0.8))
    split = suggest_split(summary, question, progress=portion(progress, 0.8, 1))
    return _Answers(advice, folded, split, unmarked, unfit)


def _suggest(
    current: Current, question: Question, answers: _Answers, to_estimate: Callable[[], None]
) -> None:
    workspace, found = session.workspace(), answers.advice.identification
    chosen = adjustment_of(workspace) if found.route == "adjustment" else None
    st.markdown(bold(found.verdict if chosen is None else _finding(question, chosen)))
    picture, beside = st.columns(pictures.COLUMNS, gap="medium")
    with beside:
        side = _switches()
        if chosen is not None:
            _warn_of_dropped_sets(question, chosen, answers.marks_unfit)
            set_choice.show(chosen, answers.advice, answers.unmarked)
        sets = adjustment_of(workspace), adjustment_of(workspace, current.summary)
        summary_verdict.show(question, found, answers.folded, sets, answers.split)
        if found.route in ("adjustment", "front-door") or found.instruments:
            st.button("Estimate the effect", type="primary", on_click=to_estimate)
        elif found.identifiable:
            shell.link("review", "Review the missing edges", primary=True)
        else:
            shell.link("graph", "Add what else you could measure", primary=True)
        st.caption(_TERMS)
        for remark in answers.advice.remarks:
            st.caption(escape(remark))
        if chosen and chosen[MAX_NAMED:]:
            with st.expander(f"The {len(chosen):,} variables of this set", len(chosen) < 40):
                st.text(", ".join(chosen))
    nodes: dict[str, Tone] = dict.fromkeys(chosen or (), "focus")
    if found.route == "front-door":
        nodes |= dict.fromkeys(found.variables, "good")
    nodes |= {instrument.name: "warn" for instrument in found.instruments}
    links = pictures.coloured(path_colours(pictures.models(current)[side], question))
    with picture:
        pictures.show(current, side, pictures.Marks(nodes, links, question), _SUGGESTED)


def _finding(question: Question, chosen: Names) -> str:
    selected = set(session.workspace().graph.selected).difference(question.treatments)
    effect = question.phrase + (" among those selected" if selected else "")
    if not chosen:
        return f"The {effect} needs no adjustment: no biasing path is open."
    named = (
        count(len(chosen), "variable") if chosen[MAX_NAMED:] else listing(chosen, most=MAX_NAMED)
    )
    return f"To find the {effect}, adjust for {named}."


def _warn_of_dropped_sets(question: Question, chosen: Names, marks_unfit: str) -> None:
    workspace = session.workspace()
    own = own_adjustment(workspace)
    if own is not None and set(own) != set(chosen):
        reason = check_set(workspace.graph, question, own).sentence
        st.warning(f"**The set that you chose is no longer valid.** {escape(reason)}")
    elif marks_unfit:
        st.warning(escape(marks_unfit))


def _switches() -> str:
    with st.container(horizontal=True, vertical_alignment="center"):
        side = pictures.choose_side()
        st.toggle("Check my own set", **fields.kept(_CHECKING, False))
    return side


def _check_own(current: Current, question: Question) -> None:
    workspace, graph = session.workspace(), current.summary.graph
    finding = st.container()
    picture, beside = st.columns(pictures.COLUMNS, gap="medium")
    with beside:
        side = _switches()
        start = own_adjustment(workspace) or graph.adjusted
        groups = fields.choose_several(
            "I would adjust for",
            "own set",
            variable_lists.variables_and_clusters(current),
            [(name,) for name in start],
            placeholder="Nothing",
        )
        own = variable_lists.members(groups)
        checks = {n: check_set(m, question, own) for n, m in pictures.models(current).items()}
        original, folded = checks["original"], checks["summary"]
        if original.valid:
            word = "agrees" if folded.valid else "is too coarse to confirm this"
            reason = folded.order_note if folded.valid else folded.sentence
            (st.warning if reason else st.success)(f"**The summary {word}.** {escape(reason)}")
        st.button(
            "Use this set", type="primary", disabled=not original.valid, on_click=_use, args=(own,)
        )
        st.caption(_TERMS)
    verdict = "Your set is valid." if original.valid else "Your set is not valid."
    finding.markdown(f"{bold(verdict)} {escape(original.sentence)}")
    # A set that fails in the graph is shown by the graph's own path, on either picture.
    check = checks[side] if original.valid else original
    nodes: dict[str, Tone] = {name: "focus" for name in own if name != check.culprit}
    links = pictures.coloured(path_colours(pictures.models(current)[side], question, adjusted=own))
    if check.culprit:
        nodes[check.culprit] = "warn"
    path = pictures.along(check.path)
    links = {key: tone for key, tone in links.items() if key not in path}
    links |= dict.fromkeys(path, "warn") if check.culprit else path
    with picture:
        pictures.show(current, side, pictures.Marks(nodes, links, question), _CHECKED)


def _use(names: Names) -> None:
    session.change(lambda workspace: with_adjustment(workspace, names))
    fields.keep(_CHECKING, False)

"""How large is the effect? The estimates on both sides, their bounds and the refuters."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from causal_core.inference.estimation import (
    METHODS,
    REFUTER_CAVEAT,
    Analysis,
    Bounds,
    Contrast,
    Effect,
    Method,
    NoEstimateError,
    SideBySide,
    cluster_bounds,
    estimate_side_by_side,
    refute_effect,
    unobserved_in,
)
from causal_core.inference.identification import ask
from causal_core.question import Question
from causal_core.ui.effects import asking, columns, contrasts, data, limits, plot, sets
from causal_core.ui.effects.choice import One
from causal_core.ui.state import Current, jobs
from causal_core.ui.state import current as currents
from causal_core.ui.text import bold, escape
from causal_core.wording import listing
from causal_core.workspace import Finding

_METHOD_HELP = (
    "Linear regression fits a straight line through the outcome. Propensity weighting reweights "
    "two groups so that they are alike in the adjusted variables."
)


@dataclass(frozen=True)
class _Request:
    current: Current
    used: data.Data
    question: tuple[str, str]
    method: Method
    contrast: Contrast

    @property
    def key(self) -> Hashable:
        return self.current.key, self.used.key, self.question, self.method, self.contrast

    @property
    def truth(self) -> float | None:
        """A threshold has no single true effect: it depends on how far values move."""
        known = self.used.truth if self.contrast.threshold is None else None
        return None if known is None else known.total_effect(*self.question)


def show(current: Current) -> None:
    request = _ask(current)
    if request is None:
        return
    graph, question, table = current.summary.graph, request.question, request.used.table
    unobserved = unobserved_in(graph, table)
    answers = sets.find(current, question, unobserved)
    if answers is None:
        return
    sets.record(current, question, answers)
    picture, boxes = (
        st.container(),
        dict(zip(asking.SIDES, st.columns(2, border=True), strict=True)),
    )
    chosen = {}
    for side in boxes:
        with boxes[side], st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(bold(asking.SIDES[side]), width="content")
            chosen[side] = sets.choose(current, side, question, answers)
    work = partial(estimate_side_by_side, graph, current.summary, table, Question.of(*question))
    with picture:
        result = jobs.run(
            "estimate",
            (request.key, *chosen.values()),
            lambda progress: work(
                Analysis(method=request.method, contrast=request.contrast),
                adjusted=chosen,
                progress=progress,
            ),
            label="Estimating",
        )
    if result is None:
        return
    for side, effect in result.sides.items():
        with boxes[side]:
            _describe(effect, len(answers.advice[side].minimal.sets) > 1)
            if isinstance(effect, Effect) and effect.interval:
                _refute(request, side, effect)
    with boxes["summary"]:
        sets.offer_split(answers.split)
    bounds = _bounds(request, result)
    with picture:
        _plot(request, result, bounds)
    currents.record(_finding(request, result, bounds), current.summary)


def _ask(current: Current) -> _Request | None:
    graph = current.summary.graph
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        question = asking.choose_question(graph)
        method = One("method", METHODS).show("Method", help=_METHOD_HELP, width=210)
    columns.banner(graph)
    ask(graph, *question)
    binary = question[:1] if method == "weighting" and not graph.selected else ()
    used = data.in_use(graph, binary=binary)
    if used is None:
        return None
    if absent := [name for name in question if name not in used.table]:
        fix = "Choose another variable" + ("." if used.truth else ", or match one under Your data.")
        st.warning(f"{bold(absent[0])} is unobserved: it has no column in the data. {fix}")
        return None
    if dropped := tuple(
        n for n in limits.unobserved(graph) if n in used.table and n not in question
    ):
        st.caption(f"Left out, since you marked them as unobserved: {escape(listing(dropped))}.")
        used = replace(used, table=used.table.drop(columns=list(dropped)), key=(used.key, dropped))
    with row:
        contrast = contrasts.choose(
            used.table[question[0]], used.table[question[1]], groups=method == "weighting"
        )
    return _Request(current, used, question, method, contrast)


def _describe(effect: Effect | NoEstimateError, other_sets: bool) -> None:
    if isinstance(effect, NoEstimateError):
        hopeful = other_sets and effect.reason in ("no overlap", "singular", "too many levels")
        advice = " Another set in the list above may work." if hopeful else ""
        st.warning(f"**No estimate.** {escape(effect)}{advice}")
    elif effect.interval is None:
        st.info(escape(effect.sentence))
    else:
        st.markdown(escape(effect.sentence))
        adjusted = asking.describe_set(effect.adjustment)
        facts = f"Adjusted for {adjusted}. Rows used: {effect.rows_used:,}."
        st.caption(escape(" ".join([facts, *effect.notes])))


def _bounds(request: _Request, result: SideBySide) -> Bounds | None:
    folded = result.sides["summary"]
    if not isinstance(folded, Effect) or folded.interval is None:
        return None
    work = partial(cluster_bounds, request.current.summary, request.used.table, *request.question)
    bounds = jobs.run(
        "bounds",
        request.key,
        lambda progress: work(method=request.method, contrast=request.contrast, progress=progress),
        label="Working out the bounds",
        patience=0.2,
    )
    if bounds:
        st.markdown(
            f"**Bounds, if you distrust the order inside the cluster.** {escape(bounds.sentence)}"
        )
    return bounds


def _plot(request: _Request, result: SideBySide, bounds: Bounds | None) -> None:
    intervals = {
        asking.SIDES[side]: effect.interval
        for side, effect in result.sides.items()
        if isinstance(effect, Effect) and effect.interval
    }
    if intervals:
        title = "Effect of {} on {}".format(*request.question)
        plot.show(intervals, title=title, truth=request.truth, bounds=bounds)
        meaning = "A bar is a 95% interval: the effects that fit the data, if the graph is right."
        if bounds:
            meaning += " The grey one spans the bounds, explained below."
        st.markdown(escape(" ".join([*_comparison(request, result), meaning])))


def _comparison(request: _Request, result: SideBySide) -> list[str]:
    sentences = []
    if request.truth is not None:
        sentences.append(f"The true effect in this simulation is {request.truth:.3g}.")
    if result.overlap is not None:
        sentences.append(f"The two intervals overlap by {result.overlap:.0%}.")
    return sentences


def _refute(request: _Request, side: str, effect: Effect) -> None:
    slot, key = f"refuters {side}", (request.key, effect.adjustment)
    if not jobs.known(slot, key) and not st.button(
        "Run DoWhy's refuters",
        key=slot,
        help="Three checks that change the data in ways that a sound estimate should withstand.",
    ):
        return
    work = partial(refute_effect, request.used.table, *request.question, effect.adjustment)
    results = jobs.run(
        slot,
        key,
        lambda progress: work(method=request.method, contrast=request.contrast, progress=progress),
        label="Running the refuters",
    )
    for each in results or ():
        badge = ":green-badge[passed]" if each.passed else ":red-badge[failed]"
        st.markdown(f"{badge} {bold(each.name)}: {escape(each.sentence)}")
    if results:
        st.caption(REFUTER_CAVEAT)


def _finding(request: _Request, result: SideBySide, bounds: Bounds | None) -> Finding:
    rows = []
    for side, effect in result.sides.items():
        if isinstance(effect, Effect):
            used = f"{effect.rows_used:,}", ", ".join(effect.adjustment) or "nothing"
            said = " ".join([effect.sentence, *effect.notes])
            rows.append((asking.SIDES[side], said, *(used if effect.interval else ("", ""))))
        else:
            rows.append((asking.SIDES[side], f"No estimate. {effect}", "", ""))
    source = f"{METHODS[request.method]} on {request.used.source}."
    return Finding(
        kind="effect",
        title="Effect of {} on {} ({})".format(*request.question, request.used.name),
        sentence=" ".join(
            [source, *_comparison(request, result), *([bounds.sentence] if bounds else [])]
        ),
        columns=("Answer from", "Result", "Rows used", "Adjusted for"),
        rows=tuple(rows),
    )

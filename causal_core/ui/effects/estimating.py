"""How large is the effect? One sentence and one plot, with the rest a click away."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from causal_core.drawing import TONES
from causal_core.graph import Graph
from causal_core.inference.estimation import (
    Analysis,
    Bounds,
    Effect,
    NoEstimateError,
    Note,
    SideBySide,
    as_measured,
    bounds_around,
    estimate_side_by_side,
    likely_cluster,
    make_plan,
    notes,
    single_effects,
    unobserved_in,
)
from causal_core.progress import Progress
from causal_core.question import Question
from causal_core.ui.effects import columns, data, doubts, estimate_details, estimate_request, plot
from causal_core.ui.effects.estimate_request import Request
from causal_core.ui.state import Current, jobs, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields
from causal_core.wording import listing
from causal_core.workspace import adjustment_of, question_of, with_unmeasured

_REMEDIES = {
    "doubly-robust": ("Use the doubly robust estimator", {"method": "doubly-robust"}),
    "treated": ("Estimate among the treated", {"among": "treated"}),
}


def show(current: Current) -> None:
    graph, whole = current.summary.graph, question_of(session.workspace())
    if whole is None:
        return
    row = st.container(horizontal=True, vertical_alignment="center")
    with row:
        question = _choose_single(whole)
    upload, own = data.upload(), data.uploaded(graph)
    if upload and own and columns.is_open():
        columns.check(graph, upload, _roles(graph, own, question))
        return
    with row:
        columns.describe(graph)
        if upload:
            columns.opener()
    columns.ask_again()
    weighting = session.workspace().data.method == "weighting" and not graph.selected
    used = data.in_use(graph, binary=question.treatments[:1] if weighting else ())
    if used is None:
        return
    if absent := [n for n in (*question.treatments, *question.outcomes) if n not in used.table]:
        fix = "Choose another variable" + ("." if used.truth else ", or match one under Your data.")
        st.warning(f"{bold(absent[0])} is unobserved: it has no column in the data. {fix}")
        return
    request = estimate_request.ask(current, used, question, row)
    result = jobs.run("estimate", request.key, partial(_estimate, request), label="Estimating")
    if result:
        _present(request, result)


def _choose_single(whole: Question) -> Question:
    """Of several treatments or outcomes, one pair is shown at a time."""
    options = {(each.treatments[0], each.outcomes[0]): each for each in single_effects(whole)}
    if len(options) == 1:
        return next(iter(options.values()))
    labels = {pair: "Effect of {} on {}".format(*pair) for pair in options}
    looks: dict[str, Any] = {"label_visibility": "collapsed", "width": 340}
    name = "single effect"
    chosen: tuple[str, str] = fields.choose(st.selectbox, "Which effect", name, labels, **looks)
    return options[chosen]


def _roles(graph: Graph, own: data.Data, question: Question) -> dict[str, str]:
    """The variables that the estimate will use, or would use if they had columns."""
    measured = as_measured(graph, own.table, question)
    method = estimate_request.method_for(graph, measured)[0]
    roles = dict.fromkeys(question.treatments, "treatment") | {question.outcomes[0]: "outcome"}
    try:
        analysis = Analysis(
            method=method, instrument=estimate_request.instrument_for(graph, measured)
        )
        names = estimate_request.set_for(graph, measured, method)
        plan = make_plan(graph, own.table, question, analysis, names)
    except NoEstimateError:
        return roles | dict.fromkeys(adjustment_of(session.workspace()) or (), "adjusted for")
    others = dict.fromkeys(plan.variables, "instrument") | dict.fromkeys(plan.mediators, "mediator")
    return others | dict.fromkeys(plan.adjustment, "adjusted for") | roles


def _estimate(request: Request, progress: Progress) -> SideBySide:
    summary, asked = request.summary, (request.table, request.question, request.analysis)
    return estimate_side_by_side(
        summary.graph, summary, *asked, adjusted=request.sets, progress=progress
    )


def _present(request: Request, result: SideBySide) -> None:
    effect = result.sides["original"]
    plan = result.plans.get("original")
    doubted = _doubts(request, plan.variables if plan else request.pair, effect)
    if isinstance(effect, NoEstimateError):
        hopeful = effect.reason in ("no overlap", "singular", "too many levels")
        advice = " Another adjustment set may work, if there is one." if hopeful else ""
        st.warning(f"**No estimate.** {escape(effect)}{advice}")
        return
    # Read alone, the sentence would pass for a finding about the user's study.
    caveat = "" if request.used.truth is None else "In made-up data only: "
    st.subheader(escape(caveat + effect.headline), anchor=False)
    if effect.interval is None:
        return
    if effect.risk_sentence:
        st.markdown(escape(effect.risk_sentence))
    for place, note in enumerate(note for note in effect.remarks if note.warning):
        label, choice = _REMEDIES.get(note.remedy or "", ("", {}))
        answers = {label: partial(data.choose, **choice)} if label else {}
        doubts.ask(note.text, answers, key=str(place), warning=True)
    _offer_shared_set(request)
    picture, folded = st.container(), st.container()
    with folded:
        bounds = _describe_sides(request, result, effect)
    with picture:
        _plot(request, result, effect, bounds)
    estimate_details.show(request, effect.noting(doubted))


def _doubts(
    request: Request, names: tuple[str, ...], effect: Effect | NoEstimateError
) -> list[Note]:
    """Shows the open questions that could overturn the estimate, and gives them as notes."""
    upload, treatment, found = data.upload(), request.pair[0], []
    if upload is None:
        return []
    matched = upload.columns(request.summary.graph)
    for name in names:
        review = upload.review(matched[name])
        doubts.missing_codes(review)
        if review.codes:
            found.append(Note(notes.likely_codes(review), warning=True))
        elif name == treatment and isinstance(effect, Effect) and effect.curve:
            doubts.few_values(review)
    if request.analysis.cluster is None:
        cause, outcome = (request.table[name] for name in request.pair)
        in_use = [matched[name] for name in names]
        search = partial(likely_cluster, upload.typed(), cause, outcome, in_use)
        if groups := upload.remember("cluster", (request.used.key, names), search):
            found.append(note := notes.treated_in_groups(treatment, groups))
            answers = {f"Cluster by {groups.column}": partial(data.choose, cluster=groups.column)}
            doubts.ask(note.text, answers, key="cluster", warning=True)
    return found


def _offer_shared_set(request: Request) -> None:
    """The other pages do not know which columns the table lacks."""
    unseen = unobserved_in(request.summary.graph, request.used.table)
    if lacking := [name for name in adjustment_of(session.workspace()) or () if name in unseen]:
        names = (*request.question.unmeasured, *unseen)
        mark = partial(session.change, lambda latest: with_unmeasured(latest, names))
        text = f"The data has no column for {listing(lacking)}, so this estimate goes without."
        doubts.ask(text, {"Mark as unmeasured on every page": mark}, key="unseen", warning=False)


def _describe_sides(request: Request, result: SideBySide, effect: Effect) -> Bounds | None:
    how = f"Adjusted for {listing(effect.adjustment, most=10)}"
    if effect.first_stage:
        how = f"With the instrument {effect.first_stage.instrument}. {how}"
    elif effect.mediators:
        how = f"Through {listing(effect.mediators)}"
    said = [f"{how}, in {effect.rows_used:,} rows."]
    if effect.unadjusted and effect.account:
        plain = effect.unadjusted.scaled(effect.account.factor)
        said.append(f"Unadjusted, the plain comparison gives {plain.show(plain.estimate)}.")
    shape = "bar or band" if _shows_curve(request, effect) else "bar"
    said.append(
        f"A {shape} is a 95% interval: the effects that fit the data, if the graph is right."
    )
    if request.truth is not None:
        said.append(f"The true effect in this simulation is {request.truth:.3g}.")
        if effect.interval and not effect.interval.low <= request.truth <= effect.interval.high:
            said.append("One interval in twenty misses it by chance.")
    st.caption(escape(" ".join(said)))
    folded, line = result.sides["summary"], st.container()
    if isinstance(folded, NoEstimateError):
        st.caption(f"**The summary gives no estimate.** {escape(folded)}")
        return None
    asked = result, request.summary, request.table, request.question, request.analysis
    bounds = jobs.run(
        "bounds", request.key, partial(bounds_around, *asked), label="Working out the bounds"
    )
    said = ["gives the same estimate."]
    if result.plans.get("summary") != result.plans["original"]:
        said = [f"adjusts for {listing(folded.adjustment, most=4)}. {folded.headline}"]
    said += [note.text for note in folded.remarks if note.warning and note not in effect.remarks]
    line.caption(f"**The summary** {escape(' '.join([*said, bounds.sentence if bounds else '']))}")
    return bounds


def _shows_curve(request: Request, effect: Effect) -> bool:
    return bool(effect.curve and not request.analysis.contrast.levels)


def _plot(request: Request, result: SideBySide, effect: Effect, bounds: Bounds | None) -> None:
    assert effect.account
    factor, (treatment, outcome) = effect.account.factor, request.pair
    unit = " (percentage points)" if factor != 1 else ""
    if effect.curve and _shows_curve(request, effect):
        title = f"Change in {outcome}{unit}"
        dose = f"{treatment}, against {effect.curve.reference:,.4g}"
        plot.curve(effect.curve, dose=dose, title=title, factor=factor)
        return
    folded = result.sides["summary"]
    rows = {
        "Unadjusted": (effect.unadjusted, plot.GREY),
        "Original graph": (effect.interval, TONES["focus"]),
        "Summary": (folded.interval if isinstance(folded, Effect) else None, TONES["warn"]),
    }
    plot.intervals(
        {row: (bar.scaled(factor), tone) for row, (bar, tone) in rows.items() if bar},
        title=replace(request.question, treatments=(treatment,)).title + unit,
        truth=request.truth,
        bounds=(bounds.low * factor, bounds.high * factor) if bounds else None,
    )

"""The average effect of a treatment, by a route that the graph or the summary vouches for."""

from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.inference.estimation import effect_sentences, notes
from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.dataset import align_data, missing_column
from causal_core.inference.estimation.design import Design, make_design
from causal_core.inference.estimation.diagnostics import diagnose, likely_cluster, risks_of
from causal_core.inference.estimation.estimators import (
    Fit,
    adjust,
    by_instrument,
    disagree,
    interval_of,
    through_mediators,
)
from causal_core.inference.estimation.methods import Among, Method
from causal_core.inference.estimation.plan import Plan, has_effect, make_plan
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.result import Effect, Note
from causal_core.inference.identification import Model, graph_of, identify, masked, noun, order_note
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question


def estimate_effect(
    model: Model,
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    *,
    method: Method = "regression",
    contrast: Contrast | None = None,
    adjusted: Iterable[str] | None = None,
    among: Among = "all",
    cluster: str | None = None,
    weights: str | None = None,
    missing: Mapping[str, Iterable[object]] | None = None,
    instrument: str | None = None,
    direct: bool = False,
    progress: Progress = silent,
) -> Effect:
    """Raises NoEstimateError, with the reason, where no number is justified.

    Columns are matched to variables by name. `adjusted` defaults to the smallest valid set, which
    holds the graph's adjusted variables if a valid one can. `cluster` and `weights` name columns,
    and `missing` has each variable's codes for a missing value.
    """
    analysis = Analysis.of(method, contrast, among, cluster, weights, instrument)
    question = Question.of(treatment, outcome, direct=direct)
    if implied := implied_effect(model, question):
        return implied
    aligned = align_data(graph_of(model), data, missing=missing, keep=analysis.columns)
    require_columns(model, question, aligned, data)
    plan = make_plan(model, aligned, question, analysis, adjusted)
    effect = estimate_plan(aligned, plan, analysis, progress).noting(notes.on_model(model, plan))
    return effect.noting(data_notes(data, aligned, plan, analysis, missing or {}))


def implied_effect(model: Model, question: Question) -> Effect | None:
    """The effect of 0, if the model leaves no room for another."""
    if has_effect(model, question):
        return None
    sentence = identify(model, question).verdict
    if masked(model, question).causal:
        sentence = effect_sentences.only_through_others(noun(model), question)
    order = order_note(model, question)
    return Effect(None, sentence, remarks=(Note(order, warning=True),) if order else ())


def require_columns(
    model: Model, question: Question, aligned: pd.DataFrame, table: pd.DataFrame
) -> None:
    for name in (*question.treatments, *question.outcomes):
        if name in graph_of(model).latent:
            raise InputError(f"“{name}” is marked as latent. Unmark it to use its column.")
        if name not in aligned:
            raise missing_column(name, table)


def data_notes(
    table: pd.DataFrame,
    aligned: pd.DataFrame,
    plan: Plan,
    analysis: Analysis,
    missing: Mapping[str, Iterable[object]],
    typed: Collection[str] = (),
) -> Iterator[Note]:
    """What the columns in use, and the rest of the table, suggest about the estimate."""
    yield from notes.read_as_missing(missing)
    yield from notes.on_columns(aligned, plan.variables, typed)
    pair = aligned[plan.treatment], aligned[plan.outcome]
    if analysis.cluster is None and (found := likely_cluster(table, *pair, plan.variables)):
        yield notes.treated_in_groups(plan.treatment, found)


def estimate_plan(
    data: pd.DataFrame, plan: Plan, analysis: Analysis, progress: Progress = silent
) -> Effect:
    """`data` is aligned. The result depends on the model only through the plan."""
    try:
        progress(0.0, "Checking the data")
        names = plan.mediators or plan.adjustment
        design = make_design(
            data, plan.treatment, plan.outcome, names, analysis, also=plan.variables
        )
        said = [*notes.on_rows(design, data), *notes.on_wild_values(design)]
        return _estimate(design, plan, said, portion(progress, 0.15, 1))
    except NoEstimateError as refusal:
        refusal.adjustment = plan.adjustment
        raise


def _estimate(design: Design, plan: Plan, said: list[Note], progress: Progress) -> Effect:
    method, stage = design.analysis.method, None
    fitting = portion(progress, 0, 0.8)
    # Balance, overlap and sensitivity are about the link that the method takes as unconfounded.
    if plan.instrument:
        fit, stage, link, link_fit = by_instrument(design, plan.instrument)
    elif plan.mediators:
        fit, link = through_mediators(design), _last_step(design)
        link_fit = adjust(link, "doubly-robust", fitting)
    else:
        link, link_fit = design, adjust(design, method, fitting)
        fit = link_fit
        if method != "doubly-robust":
            said += _second_opinion(design, fit, fitting)
        elif fit.curve and not design.treatment.doses:
            said.append(notes.curved_dose(design))
    progress(0.8, "Checking balance and overlap")
    interval = interval_of(design, fit.effect).scaled(design.unit)
    diagnostics, risks = diagnose(link, link_fit), risks_of(design, fit)
    said += notes.on_overlap(link, link_fit, diagnostics)
    if stage:
        said += notes.on_instrument(stage, interval)
    plain = design.unadjusted()
    unadjusted = adjust(plain, "doubly-robust" if fit.curve else "regression").effect
    return Effect(
        interval,
        effect_sentences.headline(design, plan, fit, interval),
        plan.adjustment,
        effect_sentences.rows_used(design, fit),
        design.rows_missing,
        tuple(said),
        method=method,
        unadjusted=interval_of(plain, unadjusted).scaled(design.unit),
        risks=risks,
        risk_sentence=effect_sentences.describe_risks(design, risks),
        curve=fit.curve,
        diagnostics=diagnostics,
        hidden_confounder=effect_sentences.describe_sensitivity(plan, diagnostics, risks),
        first_stage=stage,
        mediators=plan.mediators,
        variables=tuple(design.table.columns),
        account=effect_sentences.account(design, plan, fit, stage),
    )


def _last_step(design: Design) -> Design:
    """The link to the outcome from the mediator that predicts it best."""
    links = []
    for name in design.adjusted:
        others = (design.name, *(other for other in design.adjusted if other != name))
        links.append(design.with_cause(name, design.response, others))
    return max(links, key=lambda link: np.abs(np.corrcoef(link.residuals.T)).min())


def _second_opinion(design: Design, fit: Fit, progress: Progress) -> Iterator[Note]:
    """What the doubly robust estimator has against a simpler one."""
    try:
        flexible = adjust(design, "doubly-robust", progress)
    except NoEstimateError as refusal:
        yield notes.flexible_refuses(refusal)
        return
    if flexible.curve and not design.treatment.doses:
        yield notes.curved_dose(design)
    elif disagree(design, fit.effect, flexible.effect):
        yield notes.flexible_differs(interval_of(design, flexible.effect).scaled(design.unit))

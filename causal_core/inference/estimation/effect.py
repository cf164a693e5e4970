"""The average effect of a treatment, estimated by DoWhy with a set that the model vouches for."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.inference.estimation import worker
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.dataset import align_data, missing_column, unobserved_in
from causal_core.inference.estimation.design import Design, describe_gaps, make_design
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.regression import around, regress
from causal_core.inference.estimation.weighting import weigh
from causal_core.inference.identification import (
    Model,
    Names,
    adjustment_sets,
    ask,
    check_adjustment,
    graph_of,
    identify_effect,
    noun,
)
from causal_core.progress import Progress, portion, silent
from causal_core.wording import count, listing

Method = Literal["regression", "weighting"]
METHODS: dict[Method, str] = {
    "regression": "Linear regression",
    "weighting": "Propensity weighting",
}

_DIRECT_CELLS = 4_000_000
_DIRECT_COLUMNS = 120


@dataclass(frozen=True)
class Effect:
    """`interval` is None when the model has no causal path: no data is needed to know the 0."""

    interval: Interval | None
    sentence: str
    adjustment: Names = ()
    rows_used: int = 0
    rows_missing: int = 0
    """Rows dropped because they lack a value."""
    notes: tuple[str, ...] = ()

    @property
    def estimate(self) -> float:
        return 0.0 if self.interval is None else self.interval.estimate


def estimate_effect(
    model: Model,
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    *,
    method: Method = "regression",
    contrast: Contrast | None = None,
    adjusted: Iterable[str] | None = None,
    progress: Progress = silent,
) -> Effect:
    """Raises NoEstimateError, with the reason, where no number is justified.

    Columns are matched to variables by name. `adjusted` defaults to the smallest valid set, which
    holds the graph's adjusted variables if a valid one can.
    """
    _require_known(method)
    graph = graph_of(model)
    if not ask(model, treatment, outcome).causal:
        return Effect(None, identify_effect(model, treatment, outcome).sentence)
    table, data = data, align_data(graph, data)
    for name in (treatment, outcome):
        if name in graph.latent:
            raise InputError(f"“{name}” is marked as latent. Unmark it to use its column.")
        if name not in data:
            raise missing_column(name, table)
    chosen = _choose_set(model, data, treatment, outcome, adjusted, portion(progress, 0, 0.1))
    try:
        progress(0.1, "Checking the data")
        design = make_design(data, treatment, outcome, chosen, contrast or Contrast())
        interval = _by_dowhy(design, method, portion(progress, 0.2, 1))
    except NoEstimateError as refusal:
        refusal.adjustment = chosen
        raise
    used = int(design.propensity.comparable.sum()) if method == "weighting" else design.rows
    notes = (*_notes_on_roles(model, chosen, treatment, outcome), *_notes(design, method))
    return Effect(interval, _sentence(design, interval), chosen, used, design.rows_missing, notes)


def quick_fit(design: Design, method: Method) -> Interval:
    """The same numbers without DoWhy, for work that takes many fits."""
    _require_known(method)
    return weigh(design) if method == "weighting" else regress(design)


def _require_known(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"The method must be regression or weighting, not “{method}”.")


def _choose_set(
    model: Model,
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str] | None,
    progress: Progress,
) -> Names:
    graph = graph_of(model)
    unseen = unobserved_in(graph, data)
    if adjusted is not None:
        names = model.bits.names_of(model.bits.mask(adjusted))
        check = check_adjustment(model, treatment, outcome, names, unobserved=unseen)
        if not check.valid:
            message = f"The {noun(model)} does not allow this set. {check.sentence}"
            raise NoEstimateError("invalid set", message, adjustment=names)
        return tuple(name for name in names if name not in graph.selected)
    for including in (None, ()):
        if sets := adjustment_sets(
            model,
            treatment,
            outcome,
            unobserved=unseen,
            including=including,
            progress=progress,
        ).sets:
            return tuple(name for name in sets[0] if name not in graph.selected)
    verdict = identify_effect(model, treatment, outcome, unobserved=unseen, progress=progress)
    message = verdict.sentence
    if verdict.identifiable:
        message += " Dagfold estimates by adjustment only."
    if (ideal := identify_effect(model, treatment, outcome)).route == "adjustment":
        wanted = listing(name for name in ideal.variables if name in unseen)
        message += f" With a column for {wanted}, adjustment would work."
    raise NoEstimateError("no adjustment set", message)


def _by_dowhy(design: Design, method: Method, progress: Progress) -> Interval:
    ends = np.column_stack([design.treated, design.response])
    text = "Estimating with DoWhy"
    if method == "weighting":
        own = weigh(design)
        matrix = np.column_stack([ends, design.propensity.scores])[design.propensity.comparable]
        fit = worker.run("estimate", matrix, method="given scores", text=text, progress=progress)
        return Interval(fit["estimate"] * design.unit, own.low, own.high)
    width = design.covariates.rank
    if width <= _DIRECT_COLUMNS and width * design.rows <= _DIRECT_CELLS:
        matrix = np.hstack([ends, design.covariates.dense()])
    else:
        # With the adjusted columns already fitted out, the coefficient is the same (Frisch-Waugh).
        matrix = design.residuals
    fit = worker.run("estimate", matrix, method=method, text=text, progress=progress)
    error = fit["error"] * np.sqrt((design.rows - matrix.shape[1]) / design.freedom)
    return around(design, fit["estimate"], error)


def _sentence(design: Design, interval: Interval) -> str:
    shown, unit = interval, ""
    if design.outcome.binary:
        shown, unit = interval.scaled(100), " percentage points"
    verb = "raises" if shown.estimate >= 0 else "lowers"
    sentence = f"{design.treatment.phrase} {verb} {design.outcome.phrase} by"
    size = f"{shown.show(abs(shown.estimate))}{unit}"
    if shown.low <= 0 <= shown.high:
        return (
            f"{design.treatment.phrase} has no clear effect on {design.outcome.phrase}: the change "
            f"is {shown.show(shown.estimate)}{unit} on average (95% interval {shown.span})."
        )
    low, high = (shown.show(end) for end in sorted([abs(shown.low), abs(shown.high)]))
    return f"{sentence} {size} on average (95% interval {low} to {high})."


def _notes_on_roles(model: Model, chosen: Names, treatment: str, outcome: str) -> Iterator[str]:
    graph = graph_of(model)
    used = {*chosen, treatment, outcome, *graph.selected}
    if skipped := [name for name in graph.adjusted if name not in used]:
        yield f"Marked as adjusted in the graph, but not in this set: {listing(skipped)}."
    if graph.selected:
        yield f"This is the effect among those selected on {listing(graph.selected)}."


def _notes(design: Design, method: Method) -> Iterator[str]:
    if design.rows_missing:
        rows = count(design.rows_missing, "row")
        yield f"Dropped {rows} for missing values, in {describe_gaps(design.lacking)}."
    if design.rows_other:
        yield f"Left out {count(design.rows_other, 'row')} with other levels of {design.name}."
    if design.covariates.rank < design.covariates.width:
        yield "Some adjusted columns are constant or repeat others. They count once, which is safe."
    if design.treatment.binary and design.adjusted:
        alone = int((~design.propensity.comparable).sum())
        unmatched = f"{count(alone, 'row')} with almost no counterpart in the other group"
        if method == "weighting" and alone:
            yield f"Left out {unmatched}. The effect is that among the rest."
        elif alone > 0.05 * design.rows:
            yield f"Overlap is poor: for {unmatched}, the regression extrapolates."
    shares = design.residuals[:, 0] ** 2 / (design.residuals[:, 0] ** 2).sum()
    if np.partition(shares, -3)[-3:].sum() > 0.8:
        yield f"The estimate rests on three rows or fewer with an unusual {design.name}."

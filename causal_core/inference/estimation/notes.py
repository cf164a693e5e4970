"""The notes that go with an estimate: what was left out, and why the number may mislead."""

from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from causal_core.formats.data import label
from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.diagnostics import (
    Clustering,
    ColumnReview,
    Diagnostics,
    events,
    review_column,
    unlike_in,
    wild_values,
)
from causal_core.inference.estimation.estimators import MIN_STRENGTH, FirstStage, Fit
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.plan import Plan
from causal_core.inference.estimation.refusal import NoEstimateError, describe_gaps
from causal_core.inference.estimation.result import Note
from causal_core.inference.identification import (
    FRONT_DOOR_ASSUMPTIONS,
    INSTRUMENT_ASSUMPTIONS,
    Model,
    graph_of,
    order_note,
)
from causal_core.wording import count, listing

MIN_CLUSTERS = 15
MIN_EVENTS = 5
MAX_MISSING_SHARE = 0.2
MAX_ALONE_SHARE = 0.05
_BETTER = "Use --estimator doubly-robust."


def on_model(model: Model, plan: Plan) -> Iterator[Note]:
    graph = graph_of(model)
    if order := order_note(model, plan.question):
        yield Note(order, warning=True)
    if skipped := [n for n in graph.adjusted if n not in (*plan.variables, *graph.selected)]:
        yield Note(f"Marked as adjusted in the graph, but not in this set: {listing(skipped)}.")
    if varying := [name for name in graph.selected if name in plan.adjustment]:
        yield Note(
            f"The graph marks {listing(varying)} as selected, but the data holds several values, "
            "so the estimate is adjusted for that and covers all rows. If the study is about one "
            "value, remove the other rows.",
            warning=True,
        )
    if fixed := [name for name in graph.selected if name not in plan.variables]:
        yield Note(f"This is the effect among those selected on {listing(fixed)}.")
    if plan.question.direct or plan.question.treatments[1:]:
        held = "the mediators" if plan.question.direct else "the other treatments"
        yield Note(f"If the effect differs with {held}, this is its mean over their values.")
    if plan.instrument or plan.mediators:
        yield Note(INSTRUMENT_ASSUMPTIONS if plan.instrument else FRONT_DOOR_ASSUMPTIONS)


def on_rows(design: Design, data: pd.DataFrame) -> Iterator[Note]:
    """`data` has the dropped rows too."""
    name = design.name
    if missing := design.rows_missing:
        text = f"Dropped {count(missing, 'row')} for missing values, in "
        text += f"{describe_gaps(design.lacking)}."
        share = missing / (missing + design.rows + design.rows_other + design.rows_weightless)
        unlike = unlike_in(data, list(design.table.columns))
        if unlike:
            text += f" That is {share:.0%}, and they differ from the rest in {unlike}, "
            text += "so the effect in all rows may differ too."
        elif share > MAX_MISSING_SHARE:
            text += f" That is {share:.0%}: if those rows differ from the rest, so may the effect."
        yield Note(text, warning=bool(unlike) or share > MAX_MISSING_SHARE)
    if design.rows_other:
        yield Note(f"Left out {count(design.rows_other, 'row')} with other levels of {name}.")
    if design.rows_weightless:
        yield Note(f"Left out {count(design.rows_weightless, 'row')} with a weight of 0.")
    if design.covariates.rank < design.covariates.width:
        yield Note("Some adjusted columns are constant or repeat others, and count once.")
    shares = design.residuals[:, 0] ** 2 / (design.residuals[:, 0] ** 2).sum()
    if np.partition(shares, -3)[-3:].sum() > 0.8:
        yield Note(f"The estimate rests on three rows or fewer with an unusual {name}.", True)
    if design.clusters is not None and (clusters := design.clusters.max() + 1) < MIN_CLUSTERS:
        yield Note(f"With only {clusters} clusters, the interval is rough.", True)
    if design.outcome.binary and (fewest := min(events(design))) < MIN_EVENTS:
        where = " in one group" if design.treatment.binary else ""
        text = f"The outcome occurs in {count(fewest, 'row')}{where}, so the interval is rough."
        yield Note(text, True)


def on_wild_values(design: Design) -> Iterator[Note]:
    """Likely missing codes are left to `on_columns`."""
    for name, column in design.table.items():
        if name in design.analysis.columns or not len(wild := wild_values(column)):
            continue
        if not review_column(column).codes:
            values = listing((f"{value:,.6g}" for value in np.unique(wild)), most=3)
            yield Note(
                f"{name} holds {values} in {count(len(wild), 'row')}, far from all its other "
                "values. A slip of typing or of the unit can sway the estimate: check the table.",
                True,
            )


def on_overlap(design: Design, fit: Fit, diagnostics: Diagnostics) -> Iterator[Note]:
    overlap, analysis = diagnostics.overlap, design.analysis
    poor = overlap.alone_share > MAX_ALONE_SHARE
    rows = f"{count(overlap.alone, 'row')} with almost no counterpart in the other group"
    if fit.kept is not None:
        text = f"Left out {rows}. The effect is that among the rest."
        text = f"Overlap is poor. {text}" if poor else text
    elif poor:
        text = f"Overlap is poor: for {rows} of {design.name}, the estimate extrapolates."
    else:
        return
    if poor and analysis.among == "all" and analysis.method not in ("instrument", "front-door"):
        alone = ~design.curved_propensity.comparable(design.treated, "treated")
        if alone.sum() <= MAX_ALONE_SHARE * design.treated.sum():
            text += " The treated do have counterparts."
            yield Note(text, True, "Estimate the effect among them: --among treated.", "treated")
            return
    yield Note(text, poor)


def flexible_differs(flexible: Interval) -> Note:
    return Note(
        f"A flexible fit disagrees: it gives {flexible}. So this estimator's straight lines "
        "probably do not suit the data.",
        True,
        _BETTER,
        "doubly-robust",
    )


def flexible_refuses(refusal: NoEstimateError) -> Note:
    return Note(
        f"A flexible fit gives no estimate, so this one rests on straight lines. {refusal}", True
    )


def curved_dose(design: Design) -> Note:
    text = f"{design.name} does not act in a straight line, so one slope does not describe it."
    compare = "Compare two of its values with --levels."
    if design.analysis.method == "doubly-robust":
        return Note(text, False, compare)
    return Note(text, True, f"{compare} For the curve: --estimator doubly-robust.", "doubly-robust")


def on_instrument(stage: FirstStage, interval: Interval) -> Iterator[Note]:
    strength = f"its first-stage F is {stage.strength:,.1f}"
    span = " to ".join(map(interval.show, stage.safe_range or ()))
    if not stage.weak:
        yield Note(f"The instrument is {stage.instrument}; {strength}.")
        return
    yield Note(
        f"{stage.instrument} is a weak instrument: {strength}, under the usual {MIN_STRENGTH}. "
        "The estimate may be far off, and its interval too narrow."
        + (f" Allowing for that, effects from {span} fit the data." if span else ""),
        True,
    )


def on_columns(data: pd.DataFrame, names: Iterable[str], typed: Collection[str]) -> Iterator[Note]:
    """`typed` are the variables whose type the user has stated."""
    for review in (review_column(data[name]) for name in names):
        if review.codes:
            flags = " ".join(f"--missing {_word(review.name)} {_word(c)}" for c, _ in review.codes)
            yield Note(likely_codes(review), True, f"If so, add {flags}.")
        if review.few_values and review.name not in typed:
            yield Note(few_values(review), False, f"If so, add --category {_word(review.name)}.")


def likely_codes(review: ColumnReview) -> str:
    found = listing(f"{code} in {count(rows, 'row')}" for code, rows in review.codes)
    return f"{review.name} holds {found}, which may be a code for a missing value."


def few_values(review: ColumnReview) -> str:
    return (
        f"{review.name} holds only {review.few_values} whole numbers, which may be labels of a "
        "category rather than amounts."
    )


def treated_in_groups(treatment: str, found: Clustering) -> Note:
    how = f"always have the same {treatment}. If they were treated"
    if not found.whole:
        how = f"are alike in {treatment} and in the outcome. If they belong"
    return Note(
        f"Rows with the same {found.column} {how} together, the interval is too narrow.",
        True,
        f"Add --cluster {_word(found.column)}.",
    )


def read_as_missing(missing: Mapping[str, Iterable[object]]) -> Iterator[Note]:
    for name, codes in missing.items():
        if listed := listing(map(label, codes if is_list_like(codes) else [codes]), empty=""):
            yield Note(f"In {name}, {listed} counted as missing.")


def _word(text: str) -> str:
    """As a shell needs it."""
    return (
        text if text.replace("_", "").replace("-", "").replace(".", "").isalnum() else f'"{text}"'
    )

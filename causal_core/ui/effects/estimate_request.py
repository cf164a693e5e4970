"""What to estimate and how: the saved choices, and the widgets that change them."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from causal_core.formats.table import parse_number
from causal_core.graph import Graph
from causal_core.inference.estimation import (
    BY_ADJUSTMENT,
    METHODS,
    Analysis,
    Method,
    as_measured,
    column_type,
    is_binary,
    possible_methods,
)
from causal_core.inference.identification import Model, Names, check_set, instruments_for
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.ui.effects import contrasts, data
from causal_core.ui.state import Current, session
from causal_core.ui.widgets import fields
from causal_core.workspace import adjustment_of

_EXPLANATIONS: dict[Method, str] = {
    "doubly-robust": "Models both the treatment and the outcome, with curves. The safest choice.",
    "regression": "Fits straight lines through the outcome, with one effect for all.",
    "weighting": "Reweights two groups so that they are alike in the adjusted variables.",
    "instrument": "Uses a variable that moves the treatment and nothing else. Needs many rows.",
    "front-door": "Follows the effect through the variables that carry all of it.",
}
_AMONG = {"all": "Everyone", "treated": "The treated"}


@dataclass(frozen=True, eq=False)
class Request:
    summary: Summary
    used: data.Data
    table: pd.DataFrame
    """The variables' columns, and those of the clusters and the weights."""
    question: Question
    analysis: Analysis
    sets: dict[str, Names | None]
    """By side. None leaves the choice to the estimate."""
    key: Hashable

    @property
    def pair(self) -> tuple[str, str]:
        return self.question.treatments[0], self.question.outcomes[0]

    @property
    def truth(self) -> float | None:
        """Of simulated data. A threshold has none: it depends on how far values move."""
        contrast, model = self.analysis.contrast, self.used.truth
        if model is None or contrast.threshold is not None or not self.question.is_simple:
            return None
        high, low = (parse_number(level) or 0.0 for level in contrast.levels or ("1", "0"))
        return model.total_effect(*self.pair) * (high - low)


def method_for(graph: Graph, question: Question) -> tuple[Method, tuple[Method, ...]]:
    """The user's estimator while the graph allows it, or else the best one; and all of them."""
    possible = possible_methods(graph, question) or BY_ADJUSTMENT
    saved = session.workspace().data.method
    return saved if saved and saved in possible else possible[0], possible


def instrument_for(graph: Graph, question: Question) -> str | None:
    names = [each.name for each in instruments_for(graph, question)]
    saved = session.workspace().data.instrument
    return saved if saved in names else next(iter(names), None)


def set_for(model: Model, question: Question, method: Method) -> Names | None:
    """The set that the other pages show, if it serves this estimate and has its columns."""
    names = adjustment_of(session.workspace(), model) if method in BY_ADJUSTMENT else None
    return names if names is not None and check_set(model, question, names).valid else None


def ask(current: Current, used: data.Data, question: Question, row: DeltaGenerator) -> Request:
    """Draws the options into `row`."""
    graph, table = current.summary.graph, used.table
    measured = as_measured(graph, table, question)
    treatment, outcome = table[question.treatments[0]], table[question.outcomes[0]]
    method, possible = method_for(graph, measured)
    with row, st.popover("What to compare", key="estimate contrast"), st.container(horizontal=True):
        contrast = contrasts.choose(treatment, groups=method == "weighting")
        contrast = replace(contrast, outcome_level=contrasts.choose_outcome_level(outcome))
    with row, st.popover(f"Method: {METHODS[method].lower()}", key="estimate options"):
        st.radio(
            "Estimator",
            format_func=METHODS.get,
            captions=[_EXPLANATIONS[each] for each in possible],
            **fields.bound_among(fields.work_key("method"), possible, method, _saver("method")),
        )
        analysis = Analysis(method=method, contrast=contrast)
        two_groups = contrast.threshold is not None or is_binary(treatment)
        if method in BY_ADJUSTMENT and (two_groups or column_type(treatment) == "category"):
            among = session.workspace().data.among
            tie = fields.bound_among(fields.work_key("among"), _AMONG, among, _saver("among"))
            st.radio("The effect among", format_func=_AMONG.get, horizontal=True, **tie)
            analysis = replace(analysis, among=among)
        if method == "instrument":
            names = [each.name for each in instruments_for(graph, measured)]
            name = instrument_for(graph, measured)
            tie = fields.bound_among(
                fields.work_key("instrument"), names, name, _saver("instrument")
            )
            st.selectbox("Instrument", **tie)
            analysis = replace(analysis, instrument=name)
        if upload := data.upload():
            table, analysis = _with_sampling(graph, upload, table, analysis)
    models: dict[str, Model] = {"original": graph, "summary": current.summary}
    sets = {side: set_for(model, measured, method) for side, model in models.items()}
    key = current.key, used.key, question, analysis, *sets.values()
    return Request(current.summary, used, table, question, analysis, sets, key)


def _with_sampling(
    graph: Graph, upload: data.Upload, table: pd.DataFrame, analysis: Analysis
) -> tuple[pd.DataFrame, Analysis]:
    """Adds the columns of the clusters and of the weights."""
    typed, variables = upload.typed(), {col: name for name, col in upload.columns(graph).items()}
    numbers = [str(name) for name, column in typed.items() if column_type(column) == "number"]
    table, chosen = table.copy(deep=False), {}
    with st.container(horizontal=True):
        for field, label, options in (
            ("cluster", "Rows belong together by", list(typed.columns)),
            ("weights", "Survey weights", numbers),
        ):
            saved = getattr(upload.choices, field)
            column = saved if saved in typed else ""
            listed = dict.fromkeys(["", column, *options])
            tie = fields.bound_among(fields.work_key(field), listed, column, _saver(field))
            st.selectbox(label, format_func=lambda name: name or "(none)", **tie)
            if column:
                free = f"{column} (column)" if column in graph.nodes else column
                chosen[field] = name = variables.get(column, free)
                table[name] = typed[column]
    st.caption("Rows that belong together, as in one village or one patient, count for less.")
    return table, replace(analysis, cluster=chosen.get("cluster"), weights=chosen.get("weights"))


def _saver(field: str) -> "partial[None]":
    return partial(_save, field)


def _save(field: str, value: str) -> None:
    data.choose(**{field: value or None})

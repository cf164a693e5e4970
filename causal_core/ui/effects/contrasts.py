"""The widgets that say which values of the treatment to compare."""

import pandas as pd
import streamlit as st

from causal_core.inference.estimation import Contrast, column_type, is_binary, levels_of
from causal_core.ui.effects.choice import One, made, plain, remembered
from causal_core.ui.text import escape

_PER_UNIT, _THRESHOLD, _LEVELS = "One unit more", "Above a threshold", "Two values"
_MAX_LEVELS = 500


def choose(treatment: pd.Series, outcome: pd.Series, *, groups: bool) -> Contrast:
    """`groups` rules out the effect per unit, for a method that compares two groups."""
    level = None
    if column_type(outcome) == "category" and (levels := levels_of(outcome)[:_MAX_LEVELS]):
        level = _level("Probability of the outcome", outcome, levels, levels[-1])
    kind, few = _LEVELS, treatment.head(10_000).nunique() <= _MAX_LEVELS
    if column_type(treatment) == "number" and not is_binary(treatment):
        kinds = [*([] if groups else [_PER_UNIT]), _THRESHOLD, *([_LEVELS] if few else [])]
        kind = One(f"contrast {treatment.name}", plain(kinds)).show("Compare", width=190)
    if kind == _THRESHOLD and treatment.notna().any():
        median = float(f"{treatment.median():.4g}")
        name = f"threshold {treatment.name} {median}"
        threshold = st.number_input(
            f"{escape(treatment.name)} above",
            value=float(made().get(name, median)),
            format="%g",
            width=170,
            **remembered(name),
        )
        return Contrast(threshold=threshold, outcome_level=level)
    if kind == _LEVELS and len(levels := levels_of(treatment)[:_MAX_LEVELS]) > 1:
        treated = _level("Treated value", treatment, levels, levels[1])
        control = _level("Compared with", treatment, levels, levels[0])
        return Contrast(levels=(treated, control), outcome_level=level)
    return Contrast(outcome_level=level)


def _level(label: str, column: pd.Series, levels: list[str], default: str) -> str:
    return One(f"{label} {column.name}", plain(levels), default).show(label, width=170)

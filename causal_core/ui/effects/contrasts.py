"""The widgets that say which values of the treatment, and of the outcome, to compare."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from causal_core.formats.data import label
from causal_core.formats.table import parse_number
from causal_core.inference.estimation import Contrast, column_type, is_binary, levels_of
from causal_core.ui.effects import data
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.workspace import DataChoices

_PER_UNIT, _THRESHOLD, _DOSES = "One unit more", "Above a threshold", "Two values"
MAX_LEVELS = 500
_WIDTH = 170


def choose_outcome_level(outcome: pd.Series) -> str | None:
    if column_type(outcome) == "number" or not (levels := levels_of(outcome)[:MAX_LEVELS]):
        return None
    name = str(outcome.name)
    saved = session.workspace().data.outcome_levels.get(name)
    level = saved if saved in levels else levels[-1]
    save = partial(data.choose_for, "outcome_levels", name)
    tie = fields.bound_among(fields.work_key(f"outcome level {name}"), levels, level, save)
    st.selectbox(f"Chance that {escape(name)} is", width=_WIDTH, **tie)
    return level


def choose(treatment: pd.Series, *, groups: bool) -> Contrast:
    """`groups` rules out the effect per unit, for a method that compares two groups."""
    if column_type(treatment) == "category" or is_binary(treatment):
        return _two_levels(treatment)
    if not treatment.max() > treatment.min():
        return Contrast()
    name, choices = str(treatment.name), session.workspace().data
    low, high = float(treatment.min()), float(treatment.max())
    saved = [parse_number(level) for level in choices.levels.get(name, ())]
    doses = [dose for dose in saved if dose is not None and low <= dose <= high]
    kind = _DOSES if len(doses) == 2 else _THRESHOLD if name in choices.thresholds else _PER_UNIT
    kinds = [*([] if groups else [_PER_UNIT]), _THRESHOLD, _DOSES]
    kind = kind if kind in kinds else _THRESHOLD
    upper, middle, lower = _typical(treatment)

    def switch(chosen: str) -> None:
        def update(old: DataChoices) -> DataChoices:
            levels = {key: each for key, each in old.levels.items() if key != name}
            thresholds = {key: each for key, each in old.thresholds.items() if key != name}
            if chosen == _DOSES:
                levels[name] = label(upper), label(lower)
            elif chosen == _THRESHOLD:
                thresholds[name] = middle
            return replace(old, levels=levels, thresholds=thresholds)

        data.change(update)

    key = fields.work_key(f"contrast {name}")
    st.selectbox("Compare", width=_WIDTH + 20, **fields.bound_among(key, kinds, kind, switch))
    number = partial(st.number_input, format="%g", width=_WIDTH)
    if kind == _THRESHOLD:
        threshold = float(choices.thresholds.get(name, middle))
        save = partial(data.choose_for, "thresholds", name)
        number(f"{escape(name)} above", **fields.bound(f"{key} threshold", threshold, save))
        return Contrast(threshold=threshold)
    if kind == _PER_UNIT:
        return Contrast()
    pair = label(doses[0]), label(doses[1])
    for place, title in enumerate(("This value", "Rather than")):
        tie = fields.bound(f"{key} {place}", doses[place], partial(_set_level, name, pair, place))
        number(title, min_value=low, max_value=high, **tie)
    return Contrast(levels=pair)


def _typical(treatment: pd.Series) -> tuple[float, float, float]:
    """A high, a middle and a low value that differ enough to be compared."""
    sample = treatment.dropna().head(20_000)
    low, high = float(treatment.min()), float(treatment.max())
    found = sample.quantile([0.75, 0.5, 0.25], interpolation="lower")
    upper, middle, lower = (min(max(float(f"{each:.3g}"), low), high) for each in found)
    middle = middle if middle < high else low
    return (upper, middle, lower) if upper > lower else (high, middle, low)


def _two_levels(treatment: pd.Series) -> Contrast:
    name, levels = str(treatment.name), levels_of(treatment)[:MAX_LEVELS]
    if len(levels) < 2:
        return Contrast()
    pair = session.workspace().data.levels.get(name)
    if pair is None or not {*pair} <= {*levels}:
        pair = levels[1], levels[0]
    for place, title in enumerate(("Treated value", "Compared with")):
        key, save = fields.work_key(f"level {name} {place}"), partial(_set_level, name, pair, place)
        st.selectbox(title, width=_WIDTH, **fields.bound_among(key, levels, pair[place], save))
    return Contrast(levels=pair)


def _set_level(name: str, pair: tuple[str, str], place: int, value: object) -> None:
    """Choosing the other side's value swaps the two."""
    chosen = label(value)
    other = pair[place] if chosen == pair[1 - place] else pair[1 - place]
    data.choose_for("levels", name, (other, chosen) if place else (chosen, other))

"""The Compare page's settings, and its jobs: the methods, then the effects on data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from causal_core.experiments import Table
from causal_core.experiments.comparison import SIMULATED_ROWS, Comparison, compare_methods
from causal_core.inference.estimation import LinearModel
from causal_core.progress import Progress
from causal_core.ui.effects import uploaded_data
from causal_core.ui.state import jobs, session
from causal_core.ui.widgets import fields
from causal_core.workspace import recipe_of, rules_key

if TYPE_CHECKING:
    import pandas as pd

    from causal_core.experiments.comparison import Overlaps

OWN, SIMULATED = "your data", "simulated data"
_STAGES = (
    ("cagres", "ksnap", "random"),
    ("best", "meaning", "question"),
    ("cic", "transit"),
    ("exact",),
)
"""The quick methods first. Their results are on show while the others run."""


@dataclass(frozen=True)
class Results:
    comparison: Comparison
    overlaps: "Overlaps | None"
    source: str
    finished: bool

    @property
    def means(self) -> Mapping[str, float]:
        return self.overlaps.means if self.overlaps else {}

    @property
    def notes(self) -> str:
        on_data = self.overlaps.note(self.source) if self.overlaps else ""
        return " ".join(filter(None, [self.comparison.note, on_data, *self.comparison.remarks]))

    def table(self) -> Table:
        return self.comparison.table(self.means, data=self.source)


def choose_data() -> str:
    if not uploaded_data():
        return SIMULATED
    source: str = fields.choose(
        st.selectbox, "Data", "compared data", [OWN, SIMULATED], format_func=str.capitalize
    )
    return source


def compare(k: int, source: str) -> Results | None:
    workspace, own = session.workspace(), uploaded_data() if source == OWN else None
    graph, seed = workspace.graph, workspace.settings.seed
    # With this aim the key also covers the groups, the question and the user's own set.
    aimed = replace(workspace, settings=replace(workspace.settings, method="best", aim="question"))
    key = rules_key(aimed), k, own and own[0]

    def data() -> "pd.DataFrame":
        return own[1] if own else LinearModel(graph, seed=seed).sample(SIMULATED_ROWS, seed=seed)

    def add(methods: Sequence[str], earlier: Comparison | None, progress: Progress) -> Comparison:
        recipe, table = recipe_of(aimed, k), data() if "cic" in methods else None
        return compare_methods(
            graph, recipe, methods=methods, data=table, earlier=earlier, progress=progress
        )

    def overlap(found: Comparison, progress: Progress) -> "Overlaps":
        from causal_core.experiments.comparison import effect_overlaps  # Late: it imports pandas.

        return effect_overlaps(graph, found.summaries, data(), seed=seed, progress=progress)

    found = None
    for stage in _STAGES:
        more = jobs.run(f"compare {stage[0]}", key, partial(add, stage, found), label="Comparing")
        if more is None:
            return Results(found, None, source, finished=False) if found else None
        found = more
    assert found is not None
    label = f"Estimating effects on {source}"
    overlaps = jobs.run("compare effects", key, partial(overlap, found), label=label)
    return Results(found, overlaps, source, finished=overlaps is not None)

"""The Compare page's settings, and its jobs: the methods, then the effects on data."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from causal_core.experiments import Table
from causal_core.experiments.comparison import SIMULATED_ROWS, Comparison, compare_methods
from causal_core.inference.estimation import LinearModel
from causal_core.methods import METHODS
from causal_core.progress import Progress
from causal_core.ui.effects import uploaded_data
from causal_core.ui.robustness import common
from causal_core.ui.state import session
from causal_core.ui.widgets import fields
from causal_core.workspace import constraints_of, rules_key

if TYPE_CHECKING:
    from causal_core.experiments.comparison import Overlaps

OWN, SIMULATED, NO_DATA = "your data", "simulated data", "no data"


@dataclass(frozen=True)
class Results:
    comparison: Comparison
    overlaps: "Overlaps | None"
    source: str

    @property
    def means(self) -> Mapping[str, float]:
        return self.overlaps.means if self.overlaps else {}

    @property
    def notes(self) -> str:
        on_data = self.overlaps.note(self.source) if self.overlaps else ""
        return f"{self.comparison.note} {on_data}".strip()

    def table(self) -> Table:
        return self.comparison.table(self.means, data=self.source)


def choose_data() -> str:
    sources = [OWN, SIMULATED, NO_DATA] if uploaded_data() else [SIMULATED, NO_DATA]
    source: str = fields.choose(
        st.selectbox,
        "Estimate effects on",
        f"data of {len(sources)}",
        sources,
        format_func=str.capitalize,
        help=(
            "Upload your own table on the Effects page to use it here. Simulated data is "
            f"{SIMULATED_ROWS:,} rows made up to follow your graph. Its effects are not real."
        ),
    )
    return source


def compare(k: int, seed: int, source: str, *, asked: bool) -> Results | None:
    """The quick methods first. Their results are on show while the exact search runs."""
    workspace = session.workspace()
    key = rules_key(workspace), k, seed

    def work(methods: Sequence[str], earlier: Comparison | None, progress: Progress) -> Comparison:
        return compare_methods(
            workspace.graph,
            k,
            methods=methods,
            seed=seed,
            constraints=constraints_of(workspace),
            effort=workspace.settings.effort,
            earlier=earlier,
            progress=progress,
        )

    start = partial(work, [method for method in METHODS if method != "exact"], None)
    quick = common.run_when_asked("compare", key, start, asked=asked, label="Comparing")
    if quick is None or asked:
        common.abandon("exact")
        common.abandon("overlap")
    if quick is None:
        return None
    with st.container(horizontal=True):
        label = "Searching for the proven optimum"
        whole = common.run("exact", key, partial(work, ["exact"], quick), label=label)
        unfinished = {"exact": "It has not finished: it is still searching, or you stopped it."}
        found = whole or replace(quick, skipped={**quick.skipped, **unfinished})
        return Results(found, _overlaps(found, key, source), source)


def _overlaps(found: Comparison, key: Hashable, source: str) -> "Overlaps | None":
    if source == NO_DATA or not found.entries:
        common.abandon("overlap")
        return None
    own, graph, seed = uploaded_data() if source == OWN else None, found.graph, found.seed

    def work(progress: Progress) -> "Overlaps":
        from causal_core.experiments.comparison import effect_overlaps  # Late: it imports pandas.

        data = own[1] if own else LinearModel(graph, seed=seed).sample(SIMULATED_ROWS, seed=seed)
        return effect_overlaps(graph, found.summaries, data, seed=seed, progress=progress)

    key = key, tuple(found.entries), own and own[0]
    return common.run("overlap", key, work, label=f"Estimating effects on {source}")

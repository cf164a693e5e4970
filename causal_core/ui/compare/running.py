"""The Compare page's settings, and its two jobs: the methods, then the effects on data."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

import streamlit as st

from causal_core.experiments.comparison import SIMULATED_ROWS, Comparison, compare_methods
from causal_core.inference.simulation import LinearModel
from causal_core.progress import Progress
from causal_core.ui import jobs, session
from causal_core.ui.effects.own_data import uploaded_data
from causal_core.ui.robustness import common
from causal_core.workspace.folding import constraints_of, rules_key

if TYPE_CHECKING:
    from causal_core.experiments.overlap import Overlaps

OWN, SIMULATED, NO_DATA = "your data", "simulated data", "no data"


def choose_data() -> str:
    sources = [OWN, SIMULATED, NO_DATA] if uploaded_data() else [SIMULATED, NO_DATA]
    source: str = st.selectbox(
        "Estimate effects on",
        sources,
        format_func=str.capitalize,
        help="Upload your own table on the Effects page to use it here. Simulated data is "
        f"{SIMULATED_ROWS:,} rows made up to follow your graph. Its effects are not real.",
        **common.kept(f"data of {len(sources)}", sources[0]),
    )
    return source


def key_of(k: int, seed: int) -> Hashable:
    return rules_key(session.workspace()), k, seed


def comparison(k: int, seed: int, *, asked: bool) -> Comparison | None:
    workspace = session.workspace()

    def work(progress: Progress) -> Comparison:
        return compare_methods(
            workspace.graph,
            k,
            seed=seed,
            constraints=constraints_of(workspace),
            effort=workspace.settings.effort,
            progress=progress,
        )

    return common.run_when_asked("compare", key_of(k, seed), work, asked=asked, label="Comparing")


def overlaps(found: Comparison, source: str) -> "Overlaps | None":
    if source == NO_DATA or not found.entries:
        return None
    own, graph, seed = uploaded_data() if source == OWN else None, found.graph, found.seed

    def work(progress: Progress) -> "Overlaps":
        from causal_core.experiments.overlap import effect_overlaps  # Late: it imports pandas.

        data = own[1] if own else LinearModel(graph, seed=seed).sample(SIMULATED_ROWS, seed=seed)
        return effect_overlaps(graph, found.summaries, data, seed=seed, progress=progress)

    key = key_of(found.k, seed), own and own[0]
    return jobs.run("overlap", key, work, label=f"Estimating effects on {source}")

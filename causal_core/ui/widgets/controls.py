"""The settings that more than one page offers."""

import streamlit as st

from causal_core.methods.suggest import ThresholdStep, threshold_steps
from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.ui.state import jobs, session
from causal_core.ui.widgets import fields
from causal_core.workspace import (
    MAX_SCORED,
    Workspace,
    chosen_k,
    recipe_of,
    rules_key,
    with_settings,
)

K_SLIDER = "k-slider"
"""The key of the slider's container, by which the stepper finds it in the browser."""
_MAX_WITHOUT_TYPING = 40
_MAX_STEPPED_UNASKED = 300
"""For more variables, the threshold's steps take too long to work out while it is off."""


def k_slider(shown: Summary | None = None) -> int:
    """With the summary on show, it stands at that one's size, to which k may have given way."""
    workspace = session.workspace()
    size, k = len(workspace.graph.nodes), chosen_k(workspace)
    if clusters := shown.clusters if shown else workspace.manual_clusters:
        k = min(size, len(clusters))
    if size < 2:
        st.caption("One variable is one cluster. Add more on the Graph page.")
        return k

    def choose(value: int) -> None:
        session.change_settings(k=value)

    with st.container(horizontal=True, vertical_alignment="bottom", key=K_SLIDER):
        st.slider(
            "Number of clusters (k)",
            1,
            size,
            help="Fewer clusters are easier to check, but say less.",
            **fields.bound(f"k of {size}", k, choose),
        )
        if size > _MAX_WITHOUT_TYPING:
            typed = fields.bound(f"typed k of {size}", k, choose)
            st.number_input("k", 1, size, width=70, label_visibility="collapsed", **typed)
    return k


def threshold_slider(*, may_start: bool = True) -> None:
    """Without `may_start` its steps wait, since working them out would slow a search down."""
    workspace = session.workspace()
    threshold = float(workspace.settings.threshold or 0)
    place = st.container()
    fewest = {step.threshold: step.k for step in _threshold_steps(workspace, may_start)}
    levels = sorted({0.0, threshold, *(fewest or (level / 20 for level in range(21)))})

    def label(level: float) -> str:
        words = f"{level:g}" if level else "off"
        return f"{words} (k from {fewest[level]:,})" if level in fewest else words

    with place:
        if len(levels) < 2:
            st.caption("No two variables are similar enough to set a threshold.")
            return
        st.select_slider(
            "Similarity threshold",
            levels,
            format_func=label,
            help="Two variables share a cluster only if their meanings score at least this. Each "
            "step shows the fewest clusters that it allows, and k gives way to that.",
            # The browser knows a step by its label, so new labels need a new widget.
            **fields.bound(
                f"threshold {' '.join(map(label, levels))}",
                threshold,
                lambda value: session.change_settings(threshold=value or None),
            ),
        )


def _threshold_steps(workspace: Workspace, may_start: bool) -> tuple[ThresholdStep, ...]:
    free = with_settings(workspace, threshold=None)
    slot, key = "threshold steps", rules_key(free)
    size = len(free.graph.nodes)
    wanted = size <= (MAX_SCORED if workspace.settings.threshold else _MAX_STEPPED_UNASKED)
    if not ((may_start and wanted) or jobs.known(slot, key)):
        return ()

    def work(progress: Progress) -> tuple[ThresholdStep, ...]:
        return threshold_steps(free.graph, recipe_of(free, chosen_k(free)), progress=progress)

    return jobs.run(slot, key, work, label=None, patience=0.05) or ()

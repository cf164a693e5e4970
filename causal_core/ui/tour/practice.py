"""The learner chooses each merge, and compares the total with CaGreS and the optimum."""

from functools import cache

import streamlit as st

from causal_core.merge import Merge
from causal_core.methods import Recipe, after_merge
from causal_core.similarity import name_clusters
from causal_core.summary import Summary, unfolded
from causal_core.ui.state import Current, jobs
from causal_core.ui.widgets import stepper
from causal_core.wording import count
from causal_core.workspace import example_workspace

_KEY = "practice summary"
_GOAL = 3


@cache
def _start() -> Summary:
    return unfolded(example_workspace("teaching").graph)


def show() -> None:
    mine: Summary = st.session_state.setdefault(_KEY, _start())
    k = len(mine.clusters)

    def merged(before: Summary, merge: Merge) -> None:
        st.session_state[_KEY] = after_merge(before, merge)

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            if k > _GOAL:
                st.info(
                    f"Fold the graph into {_GOAL} clusters with as few added edges as you can. "
                    "Click two boxes, then merge them."
                )
            else:
                _compare(mine)
        st.button("Start again", on_click=lambda: st.session_state.pop(_KEY, None))
    shown = Current(mine, name_clusters(mine.clusters))
    stepper.show(shown, key="practice", constraints=lambda: None, height=520, on_merge=merged)


def _compare(mine: Summary) -> None:
    k = len(mine.clusters)
    losses = jobs.run(
        "practice",
        k,
        lambda progress: [
            Recipe(k=k, method=m).summarize(mine.graph, progress=progress).added_edges
            for m in ("cagres", "exact")
        ],
        label="Finding the optimum",
    )
    if losses:
        greedy, fewest = losses
        verdict = "You found the optimum." if mine.added_edges == fewest else "Can you do better?"
        st.success(
            f"With {count(k, 'cluster')} you added **{count(mine.added_edges, 'edge')}**. "
            "CaGreS adds "
            f"{greedy}, and the fewest possible is {fewest}. {verdict}"
        )

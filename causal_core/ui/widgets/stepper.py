"""The merges step by step. All steps go to the browser at once and are animated there."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any
from uuid import uuid4

import streamlit as st

from causal_core.drawing import graph_scene, is_readable, lay_out, merge_steps
from causal_core.graph import Graph
from causal_core.merge import Cluster, Merge
from causal_core.methods import Constraints, try_merge
from causal_core.methods.problem import PathRefusal
from causal_core.similarity import name_cluster
from causal_core.summary import Summary
from causal_core.ui.state import Current
from causal_core.ui.widgets import components, explorer
from causal_core.ui.widgets.scene_json import node_data, scene_data
from causal_core.wording import count

MAX_VARIABLES_BESIDE = 12
"""A larger original would take the summary's room, so it waits for a click."""


def show(
    current: Current,
    *,
    key: str,
    constraints: Callable[[], Constraints | None],
    height: int,
    on_merge: Callable[[Summary, Merge], None] | None = None,
    more: Mapping[str, Any] | None = None,
    **callbacks: Callable[[], None],
) -> None:
    """With `on_merge`, the user may carry out the merge of a picked pair.

    `more` and `callbacks` go to `stepper.js` as they are.
    """
    summary, graph = current.summary, current.summary.graph
    final_names = dict(zip(summary.clusters, current.names, strict=True))
    name = cache(lambda cluster: final_names.get(cluster) or name_cluster(cluster, graph=graph))
    memory = st.session_state.setdefault(f"{key} story", {})
    if memory.get("summary") is not summary or memory["names"] != current.names:
        told = _story(current, name) | {"id": uuid4().hex}
        memory.update(summary=summary, names=current.names, story=told)

    def asked(event: str) -> tuple[Summary, int, int] | None:
        question = components.sent(key, event)
        if not question or question["story"] != memory["story"]["id"]:
            return None
        then = summary.after(question["step"])
        return then, then.cluster_of(question["pair"][0]), then.cluster_of(question["pair"][1])

    def merge_pair() -> None:
        if on_merge and (pair := asked("merge")):
            merge = try_merge(*pair, constraints())
            if isinstance(merge, Merge):
                on_merge(pair[0], merge)

    answer = None
    if pair := asked("question"):
        answer = components.sent(key, "question") | _answer(pair, constraints(), name)
    beside = len(graph.nodes) <= MAX_VARIABLES_BESIDE
    data = {
        **memory["story"],
        **_original(graph, placed=beside or bool(components.sent(key, "original"))),
        **(more or {}),
        "summary": explorer.data(current.scene, key=key),
        "beside": beside,
        "height": height,
        "answer": answer,
        "choosing": bool(on_merge),
    }
    components.mount(
        "stepper",
        key=key,
        data=data,
        on_original_change=lambda: None,
        on_question_change=lambda: None,
        on_merge_change=merge_pair,
        **explorer.callbacks(current.scene, key=key),
        **callbacks,
    )


def _answer(
    pair: tuple[Summary, int, int], constraints: Constraints | None, name: merge_steps.Namer
) -> dict[str, Any]:
    outcome = try_merge(*pair, constraints)
    if isinstance(outcome, Merge):
        return {"text": merge_steps.what_if(outcome, name), "allowed": True, "path": []}
    path: tuple[Cluster, ...] = outcome.path if isinstance(outcome, PathRefusal) else ()
    return {
        "text": f"These two may not merge. {outcome.message}",
        "allowed": False,
        "path": [cluster[0] for cluster in path],
    }


@lru_cache(maxsize=4)
def _original(graph: Graph, *, placed: bool) -> dict[str, Any]:
    scene = graph_scene(graph)
    layout = lay_out(scene) if placed and is_readable(scene) else None
    return {"original": scene_data(scene, layout), "direction": layout and layout.direction}


def _story(current: Current, name: merge_steps.Namer) -> dict[str, Any]:
    graph = current.summary.graph
    steps: list[dict[str, Any]] = [
        # The browser gathers the members itself; listing them at each step would be quadratic.
        vars(step) | {"node": node_data(step.node) | {"members": []}}
        for step in merge_steps.tell(current.summary, name)
    ]
    return {
        "opening": f"The graph before any merge: {count(len(graph.nodes), 'variable')} "
        f"and {count(graph.edge_count, 'edge')}.",
        "steps": steps,
    }

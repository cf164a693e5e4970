"""The merges step by step. All steps go to the browser at once and are animated there."""

from collections.abc import Callable
from functools import cache
from typing import Any
from uuid import uuid4

import streamlit as st

from causal_core.drawing import graph_scene, lay_out, merge_steps
from causal_core.merge import Cluster, Merge
from causal_core.methods import Constraints, try_merge
from causal_core.methods.problem import PathRefusal
from causal_core.similarity import name_cluster
from causal_core.summary import Summary
from causal_core.ui.state import Current
from causal_core.ui.widgets import canvas, components
from causal_core.wording import count


def show(
    current: Current,
    *,
    key: str,
    constraints: Callable[[], Constraints | None],
    height: int,
    on_merge: Callable[[Summary, Merge], None] | None = None,
) -> None:
    """With `on_merge`, the user may carry out the merge of a picked pair."""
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
    components.mount(
        "stepper",
        key=key,
        data={**memory["story"], "height": height, "answer": answer, "choosing": bool(on_merge)},
        on_question_change=lambda: None,
        on_merge_change=merge_pair,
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


def _story(current: Current, name: merge_steps.Namer) -> dict[str, Any]:
    graph = current.summary.graph
    scene = graph_scene(graph)
    layout = lay_out(scene, aspect=1.2) if canvas.is_readable(scene) else None
    steps: list[dict[str, Any]] = [
        # The browser gathers the members itself; listing them at each step would be quadratic.
        vars(step) | {"node": canvas.node_data(step.node) | {"members": []}}
        for step in merge_steps.tell(current.summary, name)
    ]
    return {
        "original": canvas.scene_data(scene, layout),
        "direction": layout and layout.direction,
        "opening": f"The graph before any merge: {count(len(graph.nodes), 'variable')} "
        f"and {count(graph.edge_count, 'edge')}.",
        "steps": steps,
    }

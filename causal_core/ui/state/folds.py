"""The summaries that this tab has worked out, so that going back to a setting costs nothing."""

import threading
from collections import OrderedDict

import streamlit as st

from causal_core.methods import Folded
from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.workspace import Workspace, fold, folding_key, stored_summary

MAX_KEPT_VARIABLES = 4_000
"""Counted over all kept summaries, since the merges of a large one take much memory."""
_MIN_KEPT, _MAX_KEPT = 3, 40


class Folds:
    """Pages and background jobs share it."""

    def __init__(self) -> None:
        self._results: OrderedDict[str, Folded] = OrderedDict()
        self._lock = threading.Lock()

    def ready(self, workspace: Workspace) -> Folded | None:
        result, stored = self._results.get(folding_key(workspace)), stored_summary(workspace)
        if result is None or (stored and stored.clusters != result.summary.clusters):
            return None
        return self.keep(workspace, result)

    def fold(self, workspace: Workspace, progress: Progress) -> Folded:
        return self.ready(workspace) or self.keep(workspace, fold(workspace, progress))

    def keep(self, workspace: Workspace, result: Folded) -> Folded:
        """The result for this very graph, whose positions and group names the key leaves out."""
        key, graph, old = folding_key(workspace), workspace.graph, result.summary
        if old.graph is not graph:
            summary = Summary(
                graph,
                old.clusters,
                merges=old.merges,
                method=old.method,
                aim=old.aim,
                optimal=old.optimal,
            )
            result = Folded(summary, result.problem)
        room = min(_MAX_KEPT, max(_MIN_KEPT, MAX_KEPT_VARIABLES // len(graph.nodes)))
        with self._lock:
            self._results[key] = result
            self._results.move_to_end(key)
            while len(self._results) > room:
                self._results.popitem(last=False)
        return result


def of_this_tab() -> Folds:
    folds: Folds = st.session_state.setdefault("folds", Folds())
    return folds

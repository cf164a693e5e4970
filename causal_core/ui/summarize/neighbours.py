"""Summaries worked out ahead: the sizes next to this one, and the fewest edges for each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from causal_core.drawing import Arrangement
from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.ui.state import arranged, current, folds, jobs, session
from causal_core.ui.widgets import explorer
from causal_core.workspace import Workspace, rules_key, with_settings

MAX_VARIABLES_AHEAD = 150
"""Beyond this, a search takes too long to run it for a size that may never be asked for."""
MAX_STEPS_AHEAD = 3

_Tasks = dict[tuple[str, int], Callable[[Progress], object]]


@dataclass(frozen=True)
class Prepared:
    summary: Summary
    picture: dict[str, Any] | None
    start: Arrangement
    """What the picture was laid out from."""


def fewest_edges(workspace: Workspace, k: int) -> Summary | None:
    result = folds.of_this_tab().ready(_for_fewest_edges(workspace, k))
    return result.summary if result else None


def ready(workspace: Workspace, k: int) -> dict[int, Prepared]:
    """The neighbours of k that are prepared, and that the rules allow."""
    return {
        size: entry
        for size, entry in _prepared(workspace).copy().items()
        if 0 < abs(size - k) <= MAX_STEPS_AHEAD and len(entry.summary.clusters) == size
    }


def work_ahead(workspace: Workspace, k: int) -> None:
    """Starts the most urgent batch. The page reruns after each, and sends what it found."""
    start = arranged.upcoming()
    if tasks := next(filter(None, _batches(workspace, k, start)), None):

        def work(progress: Progress) -> None:
            for task in tasks.values():
                progress(0.0, "")
                task(progress)

        key = _looks(workspace), start, tuple(tasks)
        jobs.run("ahead", key, work, label=None, patience=0)


def _batches(workspace: Workspace, k: int, start: Arrangement) -> Iterator[_Tasks]:
    known, prepared = folds.of_this_tab(), _prepared(workspace)

    def prepare(size: int, progress: Progress) -> None:
        other = replace(with_settings(workspace, k=size), arrangement=start)
        summary = known.fold(other, progress).summary
        picture = explorer.ahead(current.named(summary, other).scene)
        prepared[size] = Prepared(summary, picture, start)

    def near(*steps: int) -> list[int]:
        sizes = (size for step in steps for size in (k + step, k - step))
        return [size for size in sizes if 1 <= size <= len(workspace.graph.nodes)]

    def pictures(sizes: list[int], *, exact: bool = False) -> _Tasks:
        """Unless `exact`, one that was laid out from another k will do."""
        done = {size for size, old in prepared.copy().items() if not exact or old.start == start}
        return {("picture", size): partial(prepare, size) for size in sizes if size not in done}

    def rivals(sizes: list[int]) -> _Tasks:
        missing = (size for size in sizes if fewest_edges(workspace, size) is None)
        return {("rival", n): partial(known.fold, _for_fewest_edges(workspace, n)) for n in missing}

    yield rivals([k])
    if len(workspace.graph.nodes) <= MAX_VARIABLES_AHEAD:
        yield pictures(near(1))
        yield pictures(near(2, 0))
        yield pictures(near(1), exact=True) | rivals(near(1)) | pictures(near(MAX_STEPS_AHEAD))


def _for_fewest_edges(workspace: Workspace, k: int) -> Workspace:
    return with_settings(workspace, k=k, aim="edges", method="best")


def _looks(workspace: Workspace) -> tuple[object, ...]:
    """All that the pictures depend on, besides k and where things stand."""
    names = tuple(workspace.cluster_names.items()), tuple(workspace.graph.groups.items())
    return session.desk().opening, rules_key(workspace), names


def _prepared(workspace: Workspace) -> dict[int, Prepared]:
    by_looks: dict[object, dict[int, Prepared]] = st.session_state.setdefault("prepared sizes", {})
    if (looks := _looks(workspace)) not in by_looks:
        by_looks.clear()
        jobs.clear("ahead")
    return by_looks.setdefault(looks, {})

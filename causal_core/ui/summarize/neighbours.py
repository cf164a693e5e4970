"""Summaries worked out ahead: the sizes next to this one, and the fewest edges for each."""

from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.ui.state import folds, jobs
from causal_core.workspace import Workspace, folding_key
from causal_core.workspace.current_summary import with_settings

MAX_VARIABLES_AHEAD = 150
"""Beyond this, a search takes too long to run it for a size that may never be asked for."""
_SENT, _SEARCHED = 2, 3


def fewest_edges(workspace: Workspace, k: int) -> Summary | None:
    result = folds.of_this_tab().ready(_for_fewest_edges(workspace, k))
    return result and result.summary


def ready(workspace: Workspace, k: int) -> dict[int, Summary]:
    """The neighbours of k that are known, and that the rules allow."""
    known = folds.of_this_tab()
    results = {
        size: known.ready(with_settings(workspace, k=size)) for size in _near(workspace, k, _SENT)
    }
    return {
        size: result.summary
        for size, result in results.items()
        if result and len(result.summary.clusters) == size
    }


def work_ahead(workspace: Workspace, k: int) -> None:
    """Starts the next batch of searches. The page reruns after each, and sends what they found."""
    known = folds.of_this_tab()

    def sizes(distance: int) -> list[Workspace]:
        return [with_settings(workspace, k=size) for size in _near(workspace, k, distance)]

    def rivals(distance: int) -> list[Workspace]:
        return [_for_fewest_edges(workspace, size) for size in _near(workspace, k, distance)]

    batches = [_for_fewest_edges(workspace, k)], sizes(1), rivals(1) + sizes(2)
    missing = (
        [other for other in batch if not known.ready(other)]
        for batch in (*batches, rivals(_SENT) + sizes(_SEARCHED))
    )
    if wanted := next(filter(None, missing), None):

        def work(progress: Progress) -> None:
            for other in wanted:
                known.fold(other, progress)

        key = folding_key(workspace), tuple(map(folding_key, wanted))
        jobs.run("ahead", key, work, label=None, patience=0)


def _for_fewest_edges(workspace: Workspace, k: int) -> Workspace:
    return with_settings(workspace, k=k, aim="edges", method="best")


def _near(workspace: Workspace, k: int, distance: int) -> list[int]:
    size = len(workspace.graph.nodes)
    if size > MAX_VARIABLES_AHEAD:
        return []
    steps = range(1, distance + 1)
    return [other for step in steps for other in (k - step, k + step) if 1 <= other <= size]

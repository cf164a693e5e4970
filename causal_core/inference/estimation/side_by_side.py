"""One effect estimated on the original graph and on its summary."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from causal_core.graph import Graph
from causal_core.inference.estimation.bounds import Bounds, cluster_bounds
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.effect import Effect, Method, estimate_effect
from causal_core.inference.estimation.interval import interval_overlap
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.identification import Model, Names
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Summary


@dataclass(frozen=True)
class SideBySide:
    sides: Mapping[str, Effect | NoEstimateError]
    """Under "original" and, if there is a summary, "summary"."""
    bounds: Bounds | None = None

    @property
    def overlap(self) -> float | None:
        """How much the two intervals share, if there are two."""
        effects = [side for side in self.sides.values() if isinstance(side, Effect)]
        intervals = [effect.interval for effect in effects if effect.interval]
        return interval_overlap(*intervals) if len(intervals) == 2 else None


def estimate_side_by_side(
    graph: Graph,
    summary: Summary | None,
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    *,
    method: Method = "regression",
    contrast: Contrast | None = None,
    adjusted: Mapping[str, Names | None] | None = None,
    bounds: bool = True,
    progress: Progress = silent,
) -> SideBySide:
    """`adjusted` may hold a set for either side. A side without an estimate holds the reason."""
    models: dict[str, Model] = {"original": graph} | ({"summary": summary} if summary else {})
    sides: dict[str, Effect | NoEstimateError] = {}
    for done, (side, model) in enumerate(models.items()):
        try:
            sides[side] = estimate_effect(
                model,
                data,
                treatment,
                outcome,
                method=method,
                contrast=contrast,
                adjusted=(adjusted or {}).get(side),
                progress=portion(progress, 0.4 * done, 0.4 * done + 0.4),
            )
        except NoEstimateError as refusal:
            sides[side] = refusal.with_traceback(None)
    folded = sides.get("summary")
    if not (bounds and summary and isinstance(folded, Effect) and folded.interval):
        return SideBySide(sides)
    found = cluster_bounds(
        summary,
        data,
        treatment,
        outcome,
        method=method,
        contrast=contrast,
        progress=portion(progress, 0.8, 1),
    )
    return SideBySide(sides, found)

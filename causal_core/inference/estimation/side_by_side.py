"""One effect estimated on the original graph and on its summary."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from causal_core.graph import Graph
from causal_core.inference.estimation import notes
from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.bounds import Bounds, summary_bounds
from causal_core.inference.estimation.effect import estimate_plan, implied_effect
from causal_core.inference.estimation.interval import interval_overlap
from causal_core.inference.estimation.methods import BY_ADJUSTMENT
from causal_core.inference.estimation.plan import Plan, make_plan
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.result import Effect
from causal_core.inference.identification import Model, Names
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question
from causal_core.summary import Summary


@dataclass(frozen=True)
class SideBySide:
    sides: Mapping[str, Effect | NoEstimateError]
    """Under "original" and, if there is a summary, "summary"."""
    plans: Mapping[str, Plan]
    """For the sides that needed data."""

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
    question: Question,
    analysis: Analysis,
    *,
    adjusted: Mapping[str, Names | None] | None = None,
    progress: Progress = silent,
) -> SideBySide:
    """The effect of the question's first treatment on its only outcome, from aligned data.

    `adjusted` may hold a set for either side. A side without an estimate holds the reason.
    """
    models: dict[str, Model] = {"original": graph} | ({"summary": summary} if summary else {})
    sides: dict[str, Effect | NoEstimateError] = {}
    plans: dict[str, Plan] = {}
    fitted: dict[Plan, Effect] = {}
    for done, (side, model) in enumerate(models.items()):
        if implied := implied_effect(model, question):
            sides[side] = implied
            continue
        try:
            plan = make_plan(model, data, question, analysis, (adjusted or {}).get(side))
            plans[side] = plan
            if plan not in fitted:
                stage = portion(progress, done / len(models), (done + 1) / len(models))
                fitted[plan] = estimate_plan(data, plan, analysis, stage)
            sides[side] = fitted[plan].noting(notes.on_model(model, plan))
        except NoEstimateError as refusal:
            # A traceback would keep the data in memory.
            sides[side] = refusal.with_traceback(None)
    return SideBySide(sides, plans)


def bounds_around(
    result: SideBySide,
    summary: Summary,
    data: pd.DataFrame,
    question: Question,
    analysis: Analysis,
    progress: Progress = silent,
) -> Bounds | None:
    """The bounds on the summary's estimate, if that is one total effect by adjustment."""
    own = result.sides["summary"]
    if not (isinstance(own, Effect) and own.interval):
        return None
    if not question.is_simple or analysis.method not in BY_ADJUSTMENT:
        return None
    return summary_bounds(summary, data, question, analysis, own=own.estimate, progress=progress)

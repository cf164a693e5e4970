"""The question and the adjustment set that the review and the report are about."""

from dataclasses import dataclass
from functools import cached_property

from causal_core.inference.identification import Names, check_set
from causal_core.question import Question
from causal_core.workspace import (
    KeptEstimate,
    Workspace,
    adjustment_of,
    stated_question,
    with_unmeasured,
)


@dataclass(frozen=True)
class Estimand:
    """What was really estimated goes before what the Effects page would now suggest."""

    workspace: Workspace

    @cached_property
    def from_data(self) -> list[KeptEstimate]:
        return [each for each in self.workspace.data.estimates if not each.simulated]

    @cached_property
    def estimates(self) -> list[KeptEstimate]:
        """Those of the stated question from the study's own data."""
        return list(filter(self.is_asked, self.from_data))

    @cached_property
    def _as_measured(self) -> Workspace:
        stated = stated_question(self.workspace)
        if stated is None or not self.estimates:
            return self.workspace
        return with_unmeasured(self.workspace, stated.unmeasured + self.estimates[-1].unmeasured)

    @cached_property
    def question(self) -> Question | None:
        """Variables that had no column count as unmeasured."""
        return stated_question(self._as_measured)

    @cached_property
    def adjusted(self) -> Names | None:
        if (question := self.question) is None:
            return None
        graph, suggested = self.workspace.graph, adjustment_of(self._as_measured)
        used = [
            each.adjustment
            for each in self.estimates
            if each.by_adjustment
            and {*each.adjustment} <= {*graph.nodes}
            and check_set(graph, question, each.adjustment).valid
        ]
        return used[0] if used and {*(suggested or ())} not in map(set, used) else suggested

    @property
    def by_adjustment(self) -> bool:
        if self.estimates:
            return any(each.by_adjustment for each in self.estimates)
        return self.workspace.data.method not in ("instrument", "front-door")

    def is_asked(self, estimate: KeptEstimate) -> bool:
        asked, then = stated_question(self.workspace), estimate.question
        ends = {*then.treatments}, {*then.outcomes}, then.direct
        return asked is not None and ends == ({*asked.treatments}, {*asked.outcomes}, asked.direct)

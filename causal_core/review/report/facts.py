"""What a report is made from. Each fact is worked out once, for all the sections."""

from dataclasses import dataclass
from functools import cached_property

from causal_core.drawing import Scene, graph_scene, lay_out
from causal_core.graph import Graph
from causal_core.inference.identification import Names, check_set
from causal_core.methods import PART_NAMES, Folded, answer_in
from causal_core.question import Question
from causal_core.review.agenda import essentials_of
from causal_core.review.claims import MAX_CLUSTERS, Claim
from causal_core.review.consensus import Outcome, Reviewer, Tally, panel_of, tally
from causal_core.review.essential import Essentials
from causal_core.review.levels import Level
from causal_core.review.verdicts import Standing, standing
from causal_core.summary import Summary
from causal_core.workspace import KeptEstimate, Workspace, adjustment_of, stated_question

MAX_PRINTED_NODES, MAX_PRINTED_LINKS = 130, 400


@dataclass(frozen=True)
class Facts:
    workspace: Workspace
    folded: Folded

    @property
    def graph(self) -> Graph:
        return self.workspace.graph

    @property
    def summary(self) -> Summary:
        return self.folded.summary

    @cached_property
    def top(self) -> Level:
        return Level(self.workspace, self.summary)

    @cached_property
    def question(self) -> Question | None:
        return stated_question(self.workspace)

    @cached_property
    def adjusted(self) -> Names | None:
        return adjustment_of(self.workspace) if self.question else None

    @cached_property
    def claims(self) -> list[Claim]:
        """Empty if there are too many clusters for a review."""
        return self.top.claims if len(self.summary.clusters) <= MAX_CLUSTERS else []

    @cached_property
    def essentials(self) -> Essentials | None:
        return essentials_of(self.top) if self.claims else None

    @property
    def needed(self) -> list[Claim]:
        """The claims that the estimate rests on or, without one, all."""
        return list(self.essentials.risks) if self.essentials else self.claims

    @cached_property
    def standing(self) -> Standing:
        return standing(self.top) if self.claims else Standing([], list(self.workspace.verdicts))

    @cached_property
    def tallies(self) -> dict[Claim, Tally]:
        return {claim: tally(given, self.workspace.review) for claim, given in self.standing.judged}

    def outcome(self, claim: Claim) -> Outcome:
        return self.tallies.get(claim, Tally(())).outcome(self.workspace.review.consensus)

    @cached_property
    def panel(self) -> list[Reviewer]:
        return panel_of(self.workspace.verdicts, self.workspace.review)

    @cached_property
    def estimates(self) -> list[KeptEstimate]:
        """Those of the stated question from the study's own data."""
        kept = self.workspace.data.estimates
        return [each for each in kept if not each.simulated and self.is_asked(each)]

    @cached_property
    def unmeasured(self) -> set[str]:
        """Marked so by the user, or without a column in the data."""
        lacking = (each.unmeasured for each in (self.question, *self.estimates[-1:]) if each)
        return {*self.graph.latent}.union(*lacking) & {*self.graph.nodes}

    def is_asked(self, estimate: KeptEstimate) -> bool:
        asked, then = self.question, estimate.question
        ends = {*then.treatments}, {*then.outcomes}, then.direct
        return asked is not None and ends == ({*asked.treatments}, {*asked.outcomes}, asked.direct)

    def is_main(self, estimate: KeptEstimate) -> bool:
        """Whether it adjusts for the very set that the report states."""
        same_set = self.adjusted is not None and {*estimate.adjustment} == {*self.adjusted}
        return same_set and estimate.by_adjustment and self.is_asked(estimate)

    def fault_in(self, estimate: KeptEstimate) -> str:
        """Why the graph, as it is now, does not support this estimate. Empty if it does."""
        question = estimate.question
        names = {*question.treatments, *question.outcomes, *estimate.adjustment}
        if estimate.by_adjustment and names <= {*self.graph.nodes}:
            ends = Question(question.treatments, question.outcomes, direct=question.direct)
            check = check_set(self.graph, ends, estimate.adjustment)
            return "" if check.valid else f"The graph does not support this set. {check.verdict}"
        changed = estimate.graph != self.graph.fingerprint
        return "Out of date: the graph has changed since this was estimated." if changed else ""

    @cached_property
    def summary_scene(self) -> Scene | None:
        scene = self.top.scene
        answer = self.question and answer_in(self.summary, self.question, self.adjusted)
        if answer and answer.kept:
            parts = zip(self.summary.clusters, answer.parts, strict=True)
            scene = scene.marked(parts={c[0]: PART_NAMES[p] for c, p in parts})
        return printable(scene)

    @cached_property
    def graph_scene(self) -> Scene | None:
        return printable(graph_scene(self.graph, summary=self.summary))


def printable(scene: Scene) -> Scene | None:
    small = len(scene.nodes) <= MAX_PRINTED_NODES and len(scene.links) <= MAX_PRINTED_LINKS
    return scene if small and lay_out(scene) else None

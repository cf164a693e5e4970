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
from causal_core.review.consensus import Outcome, Panel, Tally
from causal_core.review.essential import Essentials
from causal_core.review.levels import Level
from causal_core.review.verdicts import Standing, standing
from causal_core.summary import Summary
from causal_core.workspace import KeptEstimate, Workspace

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

    @property
    def question(self) -> Question | None:
        return self.top.estimand.question

    @property
    def adjusted(self) -> Names | None:
        return self.top.estimand.adjusted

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
        return {claim: self.panel.tally(given) for claim, given in self.standing.judged}

    def outcome(self, claim: Claim) -> Outcome:
        return self.tallies.get(claim, Tally(())).outcome(self.workspace.review.consensus)

    @property
    def panel(self) -> Panel:
        return self.top.panel

    @property
    def estimates(self) -> list[KeptEstimate]:
        return self.top.estimand.estimates

    @cached_property
    def sound_estimates(self) -> list[KeptEstimate]:
        return [each for each in self.estimates if not self.fault_in(each)]

    @cached_property
    def measured(self) -> set[str]:
        """Known to have a column in the data."""
        return {name for each in self.top.estimand.from_data[-1:] for name in each.measured}

    @cached_property
    def unmeasured(self) -> set[str]:
        """Marked so by the user, or without a column in the data."""
        known = self.question, *self.top.estimand.from_data[-1:]
        lacking = (each.unmeasured for each in known if each)
        return {*self.graph.latent}.union(*lacking) & {*self.graph.nodes}

    def is_main(self, estimate: KeptEstimate) -> bool:
        """Whether it adjusts for the very set that the report states."""
        same_set = self.adjusted is not None and {*estimate.adjustment} == {*self.adjusted}
        return same_set and estimate.by_adjustment and self.top.estimand.is_asked(estimate)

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

    @property
    def is_held(self) -> bool:
        """Whether the clusters are fixed, but a search first found them."""
        found = ({*map(frozenset, shown.clusters)} for shown in self.workspace.shown)
        return self.summary.method == "manual" and {*map(frozenset, self.summary.clusters)} in found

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
        return printable(graph_scene(self.top.drawn.graph, summary=self.top.drawn))


def printable(scene: Scene) -> Scene | None:
    small = len(scene.nodes) <= MAX_PRINTED_NODES and len(scene.links) <= MAX_PRINTED_LINKS
    return scene if small and lay_out(scene) else None

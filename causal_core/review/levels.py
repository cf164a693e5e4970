"""A cluster opened into a summary of its own, so that a large graph is reviewed level by level."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from causal_core.drawing import Kind, Scene, Tone, summary_scene
from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.methods import Folded, Recipe
from causal_core.progress import Progress, silent
from causal_core.review.claims import Claim, claims_of
from causal_core.review.consensus import Panel
from causal_core.review.estimand import Estimand
from causal_core.summary import Summary, unfolded
from causal_core.workspace import Workspace, folding_key, level_key, names_of, with_shown

INNER_CLUSTERS = 6
_LINES: dict[str, tuple[Kind, Tone]] = {
    "edge": ("directed", "focus"),
    "no edge": ("undirected", "absent"),
    "hidden cause": ("bidirected", "focus"),
}


@dataclass(frozen=True)
class Level:
    workspace: Workspace
    summary: Summary
    above: "Level | None" = None

    @cached_property
    def names(self) -> tuple[str, ...]:
        return names_of(self.workspace, self.summary)

    @cached_property
    def claims(self) -> list[Claim]:
        return claims_of(self.summary, self.names)

    @cached_property
    def panel(self) -> Panel:
        return Panel(self.workspace.verdicts, self.workspace.review)

    @cached_property
    def estimand(self) -> Estimand:
        return Estimand(self.workspace)

    @cached_property
    def drawn(self) -> Summary:
        """The summary with the question's roles, whichever the graph's file had marked."""
        graph, question = self.summary.graph, self.estimand.question
        if question is None:
            return self.summary
        ends = question.treatments, question.outcomes
        exposure, outcome = ([name for name in end if name in graph.bits.index] for end in ends)
        return Summary(graph.replace(exposure=exposure, outcome=outcome), self.summary.clusters)

    @cached_property
    def scene(self) -> Scene:
        arrangement = None if self.above else self.workspace.arrangement
        placed = summary_scene(self.summary, self.names, arrangement=arrangement)
        # Only the boxes' labels change, so that they stand where they do on the other pages.
        return placed.with_ends(self.drawn.graph.exposure, self.drawn.graph.outcome)

    def highlighting(self, claim: Claim) -> Scene:
        ends = [side[0] for side in (claim.first, claim.second) if side]
        if claim.kind == "inside":
            return self.scene.marked(nodes={ends[0]: "focus"}, fade_rest=True)
        kind, tone = _LINES[claim.kind]
        return self.scene.marked(
            nodes=dict.fromkeys(ends, "focus"),
            links={(ends[0], ends[1], kind): tone},
            fade_rest=True,
        )

    @property
    def top(self) -> "Level":
        return self.above.top if self.above else self

    @property
    def trail(self) -> list[str]:
        """The names of the clusters that were opened on the way here."""
        if self.above is None:
            return []
        opened = self.above.summary.cluster_of(self.summary.graph.nodes[0])
        return [*self.above.trail, self.above.names[opened]]

    def open(self, cluster: Cluster, progress: Progress = silent) -> "Level":
        inner = self.summary.graph.subgraph(cluster).replace(positions={}, descriptions={})
        if len(cluster) <= INNER_CLUSTERS + 1:
            return Level(self.workspace, unfolded(inner), self)
        if stored := self.workspace.review.levels.get(level_key(cluster)):
            with suppress(InputError):  # An edit has put a cycle among these parts.
                return Level(self.workspace, Summary(inner, stored), self)
        known = _known_summaries(inner)
        if not known:
            # A fixed size and seed, so that colleagues see the same levels whatever their settings.
            known.append(Recipe(k=INNER_CLUSTERS).summarize(inner, progress=progress))
        return Level(self.workspace, known[0], self)

    def down_to(self, variables: frozenset[str]) -> Iterator["Level"]:
        """This level, and each deeper one for as long as one cluster holds all these variables."""
        yield self
        for cluster in self.summary.clusters:
            if len(cluster) > 1 and variables.issubset(cluster):
                yield from self.open(cluster).down_to(variables)

    def pinned_in(self, workspace: Workspace) -> Workspace:
        """The workspace with the clusters of this level and those above it stored, so that a
        verdict does not depend on what a search finds later."""
        clusters, members = self.summary.clusters, self.summary.graph.nodes
        if self.above is None:
            unchanged = folding_key(workspace) == folding_key(self.workspace)
            return with_shown(workspace, Folded(self.summary)) if unchanged else workspace
        if len(clusters) < len(members):
            levels = {**workspace.review.levels, level_key(members): clusters}
            workspace = replace(workspace, review=replace(workspace.review, levels=levels))
        return self.above.pinned_in(workspace)

    def sent_from(self, workspace: Workspace) -> Workspace:
        """The workspace made ready for answers to these claims that come back after a change."""
        names = {**workspace.review.sent_names, **{name: name for name in self.summary.graph.nodes}}
        setup = replace(workspace.review, sent_names=names, sent_clusters=self.top.summary.clusters)
        return self.pinned_in(replace(workspace, review=setup))


@lru_cache(maxsize=256)
def _known_summaries(graph: Graph) -> list[Summary]:
    """A place for one summary. Caching the search itself would put its progress in the key."""
    return []

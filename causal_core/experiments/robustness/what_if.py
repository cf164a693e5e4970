"""A few edits on a scratch copy, with the clusters held fixed and summarized afresh."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from causal_core.errors import CycleError
from causal_core.experiments.edge_edits import EdgeEdit, Table, apply_edits
from causal_core.experiments.robustness import sentences
from causal_core.experiments.robustness.scan import Outcome
from causal_core.graph import Graph
from causal_core.methods import Recipe, agreement, answer_in, moved_variables
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question
from causal_core.summary import Summary

ClusterLink = tuple[int, int, bool]
"""Two indices into the clusters before the edits, and whether the edge is bidirected."""


@dataclass(frozen=True)
class Tried:
    """The edits with the clusters held fixed."""

    before: Summary
    edits: tuple[EdgeEdit, ...]
    graph: Graph
    outcome: Outcome
    after: Summary | None
    """None if the edits break the grouping or give the graph a cycle."""
    gained: tuple[ClusterLink, ...]
    lost: tuple[ClusterLink, ...]
    cycle: tuple[str, ...] = ()
    """Variables if the outcome is "cyclic", and otherwise the first member of each cluster."""

    def shows(self, edit: EdgeEdit) -> bool:
        """Whether this edit lies behind a summary edge that came or went."""
        one, other = map(self.before.cluster_of, edit.edge)
        forwards, backwards = (one, other, edit.bidirected), (other, one, edit.bidirected)
        changed = self.gained if edit.action == "add" else self.lost
        if edit.bidirected:
            return min(forwards, backwards) in changed
        return forwards in changed or (edit.action == "reverse" and backwards in self.gained)

    def sentence(self, names: Sequence[str]) -> str:
        """`names` has one for each cluster."""
        if self.outcome == "cyclic":
            return sentences.impossible_edits(self.cycle)
        if self.after is None:
            return sentences.breaking_edits([names[self.before.cluster_of(n)] for n in self.cycle])
        if self.outcome == "absorbed":
            return sentences.absorbed_edits(len(self.edits))
        return sentences.visible_edits(
            gained=len(self.gained),
            lost=len(self.lost),
            total=len(self.after.edges) + len(self.after.bidirected),
            exposed=sum(map(self.shows, self.edits)),
            edits=len(self.edits),
        )

    def table(self) -> Table:
        rows: Table = [("edit", "on its own", "shows in the summary after all edits")]
        for edit in self.edits:
            alone = try_edits(self.before, [edit]).outcome if self._stands_alone(edit) else None
            rows.append((str(edit), alone, "yes" if self.shows(edit) else "no"))
        return rows

    def _stands_alone(self, edit: EdgeEdit) -> bool:
        earlier = self.edits[: self.edits.index(edit)]
        same_kind = (other for other in earlier if other.bidirected == edit.bidirected)
        return all({*other.edge} != {*edit.edge} for other in same_kind)


def try_edits(summary: Summary, edits: Iterable[EdgeEdit]) -> Tried:
    made = tuple(edits)
    graph = apply_edits(summary.graph, made)
    old, new = cluster_links(summary, summary.graph), cluster_links(summary, graph)
    gained, lost = tuple(sorted(new - old)), tuple(sorted(old - new))
    if graph.cycle:
        return Tried(summary, made, graph, "cyclic", None, gained, lost, graph.cycle)
    ids = [cluster[0] for cluster in summary.clusters]
    arrows = [(ids[source], ids[target]) for source, target, both in sorted(new) if not both]
    if ring := Graph(arrows).cycle:
        return Tried(summary, made, graph, "breaks", None, gained, lost, ring)
    outcome: Outcome = "visible" if gained or lost else "absorbed"
    return Tried(summary, made, graph, outcome, Summary(graph, summary.clusters), gained, lost)


def cluster_links(summary: Summary, graph: Graph) -> set[ClusterLink]:
    """The edges that `graph` gives between the clusters of `summary`."""
    owner = summary.cluster_of
    links = {(owner(source), owner(target), False) for source, target in graph.edges}
    for pair in graph.bidirected:
        one, other = sorted(map(owner, pair))
        links.add((one, other, True))
    return {link for link in links if link[0] != link[1]}


@dataclass(frozen=True)
class Reruns:
    """What a recipe gives on the unchanged graph: the yardstick for any change."""

    summary: Summary
    agreements: tuple[float, ...]
    """With the summaries that other ways of breaking ties give."""


def rerun(graph: Graph, recipe: Recipe, *, progress: Progress = silent) -> Reruns:
    runs = 6 if len(graph.nodes) <= 100 else 3
    stages = [portion(progress, run / runs, (run + 1) / runs) for run in range(runs)]
    first, rng = recipe.fold(graph, progress=stages[0]).summary, random.Random(recipe.seed)
    others = [recipe.fold_anew(graph, rng, stage).summary for stage in stages[1:]]
    return Reruns(first, tuple(agreement(first, other) for other in others))


@dataclass(frozen=True)
class Afresh:
    """The edited graph summarized from the start."""

    reruns: Reruns
    after: Summary
    verdict: Literal["same", "tie", "noise", "changed"]
    agreement: float
    moved: tuple[str, ...]
    problem: str

    @property
    def sentence(self) -> str:
        reruns = self.reruns.agreements
        return sentences.afresh(self.verdict, len(self.moved), self.agreement, reruns)


def summarize_afresh(
    edited: Graph, recipe: Recipe, reruns: Reruns, *, progress: Progress = silent
) -> Afresh:
    """`reruns` comes from `rerun` with the same recipe, and serves for any number of edits."""
    before, folded = reruns.summary, recipe.fold(edited, progress=progress)
    after = folded.summary
    moved, alike = moved_variables(before, after), agreement(before, after)
    verdict: Literal["same", "tie", "noise", "changed"]
    if not moved:
        verdict = "same"
    elif not folded.problem and _fits_as_well(before, after, recipe):
        verdict = "tie"
    else:
        verdict = "noise" if alike >= min(reruns.agreements) else "changed"
    return Afresh(reruns, after, verdict, alike, moved, folded.problem)


def _fits_as_well(old: Summary, new: Summary, recipe: Recipe) -> bool:
    try:
        kept = Summary(new.graph, old.clusters)
    except CycleError:
        return False
    question = recipe.question or Question.marked_in(new.graph)
    if new.aim == "question" and question:
        answer = answer_in(kept, question, recipe.adjustment)
        if answer is None or not answer.kept:
            return False
    return len(kept.clusters) == len(new.clusters) and kept.added_edges <= new.added_edges

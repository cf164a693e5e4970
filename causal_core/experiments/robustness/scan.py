"""What every single edit does to a summary whose clusters are held fixed."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

from causal_core.bitgraph import indices, neighbours
from causal_core.experiments.edge_edits import EdgeEdit, Table, ancestor_masks, can_reverse
from causal_core.experiments.robustness import sentences
from causal_core.graph import Graph
from causal_core.progress import Progress, silent
from causal_core.summary import Summary

Outcome = Literal["absorbed", "visible", "breaks", "cyclic"]
"""The summary is unchanged; a summary edge comes or goes; the clusters would form a cycle; the
graph itself would have one, so that the edit is no possible correction."""
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
MAX_ROWS = 200_000

_Masks = Mapping[Outcome, tuple[int, ...]]


@dataclass(frozen=True)
class Scan:
    """Additions number millions, so they are kept as one mask of targets for each source."""

    summary: Summary
    deletions: Mapping[EdgeEdit, Outcome]
    reversals: Mapping[EdgeEdit, Outcome]
    arrows: _Masks
    """New arrows between two variables that no arrow joins."""
    hidden_causes: _Masks
    """New bidirected edges, each under the first of its two variables."""

    def additions(
        self, source: str, *, bidirected: bool = False
    ) -> Iterator[tuple[EdgeEdit, Outcome]]:
        bits = self.summary.graph.bits
        row = bits.mask([source]).bit_length() - 1
        for outcome, masks in (self.hidden_causes if bidirected else self.arrows).items():
            for target in bits.names_of(masks[row]):
                yield EdgeEdit("add", source, target, bidirected), outcome

    @cached_property
    def counts(self) -> dict[str, Counter[Outcome]]:
        def tally(masks: _Masks) -> Counter[Outcome]:
            return Counter({key: sum(map(int.bit_count, rows)) for key, rows in masks.items()})

        return {
            "deletions": Counter(self.deletions.values()),
            "reversals": Counter(self.reversals.values()),
            "additions": tally(self.arrows),
            "hidden common causes": tally(self.hidden_causes),
        }

    @property
    def sentence(self) -> str:
        return sentences.scan(self.counts)

    def totals(self) -> Table:
        rows = [(kind, *(tally[key] for key in OUTCOMES)) for kind, tally in self.counts.items()]
        return [("edits", *OUTCOMES), *rows]

    def table(self) -> Table:
        """A row an edit. Past MAX_ROWS, additions are counted for each source instead."""
        rows: Table = [("edit", "from", "edge", "to", "result", "edits")]

        def row(edit: EdgeEdit, outcome: Outcome) -> tuple[object, ...]:
            arrow = "bidirected" if edit.bidirected else "directed"
            return edit.action, edit.source, arrow, edit.target, outcome, 1

        rows += [row(*each) for each in (*self.deletions.items(), *self.reversals.items())]
        listed = sum(tally.total() for tally in self.counts.values()) <= MAX_ROWS
        for arrow, masks in (("directed", self.arrows), ("bidirected", self.hidden_causes)):
            for position, source in enumerate(self.summary.graph.nodes):
                if listed:
                    added = self.additions(source, bidirected=arrow == "bidirected")
                    rows += [row(*each) for each in added]
                    continue
                for outcome, targets in masks.items():
                    if number := targets[position].bit_count():
                        rows.append(("add", source, arrow, None, outcome, number))
        return rows


def scan_edits(summary: Summary, *, progress: Progress = silent) -> Scan:
    """Classify every deletion, reversal and addition without making any of them."""
    graph, owner = summary.graph, summary.cluster_of
    bits = graph.bits
    progress(0.0, "Following the paths")
    ancestors = ancestor_masks(graph)
    clusters = _cluster_graph(summary)
    above = ancestor_masks(clusters)
    support = Counter((owner(source), owner(target)) for source, target in graph.edges)
    shared = Counter(frozenset(map(owner, pair)) for pair in graph.bidirected)

    deletions: dict[EdgeEdit, Outcome] = {}
    reversals: dict[EdgeEdit, Outcome] = {}
    for done, (source, target) in enumerate(graph.edges):
        progress(0.1 + 0.5 * done / len(graph.edges), "Deleting and reversing each edge")
        start, end = owner(source), owner(target)
        alone = start != end and support[start, end] == 1
        deletions[EdgeEdit("delete", source, target)] = "visible" if alone else "absorbed"
        outcome: Outcome
        if not can_reverse(bits, ancestors, bits.index[source], bits.index[target]):
            outcome = "cyclic"
        elif start == end:
            outcome = "absorbed"
        else:
            turns = alone and can_reverse(clusters.bits, above, start, end)
            outcome = "visible" if turns else "breaks"
        reversals[EdgeEdit("reverse", source, target)] = outcome
    for one, other in graph.bidirected:
        ends = frozenset((owner(one), owner(other)))
        alone = len(ends) == 2 and shared[ends] == 1
        deletions[EdgeEdit("delete", one, other, True)] = "visible" if alone else "absorbed"
    arrows, hidden_causes = _additions(summary, clusters, ancestors, above, progress)
    return Scan(summary, deletions, reversals, arrows, hidden_causes)


def _cluster_graph(summary: Summary) -> Graph:
    """The summary as a graph whose bit i is cluster i."""
    ids = [cluster[0] for cluster in summary.clusters]
    return Graph(
        [(ids[source], ids[target]) for source, target in summary.edges],
        nodes=ids,
        bidirected=[(ids[one], ids[other]) for one, other in summary.bidirected],
    )


def _additions(
    summary: Summary, clusters: Graph, ancestors: list[int], above: list[int], progress: Progress
) -> tuple[_Masks, _Masks]:
    bits = summary.graph.bits
    members = [bits.mask(cluster) for cluster in summary.clusters]
    arrows = {outcome: [0] * len(bits.names) for outcome in OUTCOMES}
    hidden = {outcome: [0] * len(bits.names) for outcome in OUTCOMES[:2]}
    for number, own in enumerate(members):
        progress(0.6 + 0.4 * number / len(members), "Adding each missing edge")
        covered = own | neighbours(members, clusters.bits.children[number])
        confounded = own | neighbours(members, clusters.bits.spouses[number])
        upstream = neighbours(members, above[number]) & ~own
        for source in indices(own):
            apart = bits.everything & ~(1 << source | bits.parents[source] | bits.children[source])
            possible = apart & ~ancestors[source]
            arrows["cyclic"][source] = apart & ancestors[source]
            arrows["absorbed"][source] = possible & covered
            arrows["breaks"][source] = possible & upstream
            arrows["visible"][source] = possible & ~(covered | upstream)
            later = bits.everything >> source + 1 << source + 1 & ~bits.spouses[source]
            hidden["absorbed"][source] = later & confounded
            hidden["visible"][source] = later & ~confounded
    return (
        {outcome: tuple(rows) for outcome, rows in arrows.items()},
        {outcome: tuple(rows) for outcome, rows in hidden.items()},
    )

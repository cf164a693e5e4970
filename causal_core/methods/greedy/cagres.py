"""CaGreS: merge the cheapest allowed pair, again and again."""

from dataclasses import replace
from typing import Literal

from causal_core.merge import Candidate, Merge
from causal_core.methods.constraints import Constraints
from causal_core.methods.greedy.cheapest_pairs import Pair
from causal_core.methods.greedy.cluster_relations import Folding
from causal_core.methods.greedy.costs import Costs
from causal_core.methods.greedy.merge_records import record
from causal_core.methods.problem import Ints, Problem, labels_of, renumbered
from causal_core.progress import Progress, silent
from causal_core.summary import Summary
from causal_core.wording import count

RUNNERS_UP = 3
Kind = Literal["chosen", "premerge", "required"]


class Greedy:
    """One run from single variables downwards. Keep-together groups are merged at the start.

    `target` labels the variables; only those with the same label then merge, whatever the
    constraints say. Without `recorded` the run is quicker and `merges` stays empty.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        seed: int = 0,
        recorded: bool = True,
        incremental: bool = True,
        target: Ints | None = None,
        progress: Progress = silent,
    ) -> None:
        self.problem, self.recorded, self.incremental = problem, recorded, incremental
        self.progress = progress
        self.merges: list[Merge] = []
        singles = [[variable] for variable in range(len(problem.names))]
        progress(0.0, "Tracing paths")
        self.folding = Folding.shuffled(problem, singles, seed, obey=target is None)
        self.costs = Costs(self.folding, progress)
        if problem.rules.together:
            self.costs.restrict(problem.unit_of)
            self._merge_down(problem.unit_count, "required")
        self.costs.restrict(target)

    def fold(self, k: int, *, premerge: bool = False) -> None:
        """Stops short of k if no allowed pair is left."""
        if premerge:
            # One low-cost merge can make another elsewhere, so look afresh until none is left.
            self.costs.premerging, before = True, 0
            while before != self.folding.count:
                before = self.folding.count
                self._merge_down(k, "premerge")
                self.costs.forget()
            self.costs.premerging = False
        self._merge_down(k, "chosen")

    def _merge_down(self, k: int, kind: Kind) -> None:
        wanted = 1 + RUNNERS_UP * self.recorded
        while (left := self.folding.count) > k and (pairs := self.costs.lowest(wanted)):
            self.progress(
                1 - left / len(self.problem.names), f"Merging: {count(left, 'cluster')} left"
            )
            chosen, *others = pairs
            if self.recorded:
                merge = record(self.folding, chosen.one, chosen.other, map(self._candidate, others))
                self.merges.append(merge if kind == "chosen" else replace(merge, kind=kind))
            self.costs.merge(chosen.one, chosen.other)
            if not self.incremental:
                self.costs.recount()

    def _candidate(self, pair: Pair) -> Candidate:
        clusters = self.folding.members[pair.one], self.folding.members[pair.other]
        left, right = sorted(clusters, key=lambda cluster: self.problem.rules.index[cluster[0]])
        return Candidate(left, right, pair.score)

    def labels(self) -> Ints:
        return renumbered(self.problem.unit_labels(self.folding.owner))

    def summary(self, method: str, *, aim: str = "edges", optimal: bool = False) -> Summary:
        graph, clusters = self.problem.graph, filter(None, self.folding.members)
        return Summary(graph, clusters, merges=self.merges, method=method, aim=aim, optimal=optimal)


def with_merges(
    summary: Summary, constraints: Constraints | None = None, *, progress: Progress = silent
) -> Summary:
    """The same summary with merges that lead to it: the cheapest valid ones inside its clusters.

    The keep-together groups that it honours come first, as required merges. Runners-up are
    other merges inside its clusters.
    """
    groups = constraints.together if constraints else ()
    honoured = [group for group in groups if len(set(map(summary.cluster_of, group))) == 1]
    problem = Problem(summary.graph, Constraints(together=honoured))
    target = labels_of([problem.variables(cluster) for cluster in summary.clusters])
    run = Greedy(problem, target=target, progress=progress)
    run.fold(len(summary.clusters))
    return run.summary(summary.method, aim=summary.aim, optimal=summary.optimal)


def stepped(
    problem: Problem,
    labels: Ints,
    method: str,
    *,
    aim: str = "edges",
    optimal: bool = False,
    progress: Progress = silent,
) -> Summary:
    """A search's result as a summary with merges."""
    clusters = problem.clusters(labels)
    bare = Summary(problem.graph, clusters, method=method, aim=aim, optimal=optimal)
    return with_merges(bare, problem.constraints, progress=progress)

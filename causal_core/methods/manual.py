"""Changing a summary by hand: what a merge or a move would cost, or what forbids it."""

from dataclasses import dataclass

import numpy as np

from causal_core.errors import InputError
from causal_core.merge import Merge
from causal_core.methods.constraints import Constraints
from causal_core.methods.greedy import Folding, record
from causal_core.methods.problem import (
    PathRefusal,
    Problem,
    Refusal,
    RuleRefusal,
    labels_of,
    successors_of,
    whole_number,
)
from causal_core.ordering import find_cycle, shortest_path
from causal_core.summary import Summary


@dataclass(frozen=True)
class Move:
    summary: Summary
    """It has no merges until `with_merges` attaches them."""
    change: int
    """The rise in added edges, negative for a gain."""


def try_merge(
    summary: Summary, one: int, other: int, constraints: Constraints | None = None
) -> Merge | Refusal:
    """Clusters are given by index. A path is reported first, since no setting can lift it."""
    one, other = sorted(_checked_index(summary, index) for index in (one, other))
    if one == other:
        raise InputError("Choose two different clusters to merge.")
    problem = Problem(summary.graph, constraints)
    groups = [problem.variables(cluster) for cluster in summary.clusters]
    successors = successors_of(labels_of(groups), problem.edges)
    detours = [child for child in successors[one] if child != other]
    if path := shortest_path(successors, detours, other):
        return PathRefusal(tuple(summary.clusters[index] for index in (one, *path)))
    objection = next(problem.rules.objections(groups[one], groups[other]), None)
    return objection or record(Folding(problem, groups, obey=False), one, other)


def after_merge(summary: Summary, merge: Merge) -> Summary:
    """The summary with this merge made, and appended to its merges."""
    others = [cluster for cluster in summary.clusters if cluster not in (merge.left, merge.right)]
    if len(others) != len(summary.clusters) - 2:
        raise InputError("The merge is of clusters that this summary does not have.")
    return Summary(summary.graph, [*others, merge.cluster], merges=(*summary.merges, merge))


def try_move(
    summary: Summary, name: str, target: int | None, constraints: Constraints | None = None
) -> Move | Refusal:
    """Move a variable to the cluster with index `target`, or with None to a new one."""
    home = summary.cluster_of(name)
    target = None if target is None else _checked_index(summary, target)
    if target == home or (target is None and len(summary.clusters[home]) == 1):
        return Move(summary, 0)
    problem = Problem(summary.graph, constraints)
    variable = problem.rules.index[name]
    groups = [problem.variables(cluster) for cluster in (*summary.clusters, ())]
    groups[home].remove(variable)
    joined = groups[-1 if target is None else target]
    mates = set(groups[home])
    for group in problem.rules.together:
        if variable in group and (left := mates.intersection(group)):
            return RuleRefusal("together", (name, problem.names[min(left)]))
    objection = next(problem.rules.objections([variable], joined), None) if joined else None
    joined.append(variable)
    groups = [sorted(group) for group in groups if group]
    if ring := find_cycle(successors_of(labels_of(groups), problem.edges)):
        return PathRefusal(tuple(problem.cluster(groups[index]) for index in ring))
    if objection:
        return objection
    moved = Summary(summary.graph, map(problem.cluster, groups))
    return Move(moved, moved.added_edges - summary.added_edges)


def violations(summary: Summary, constraints: Constraints | None) -> tuple[str, ...]:
    """A sentence for each constraint that a cluster breaks, and for each group that is split."""
    problem = Problem(summary.graph, constraints)
    groups = [problem.variables(cluster) for cluster in summary.clusters]
    broken: list[Refusal] = []
    for group in groups:
        if len(group) > 1:
            broken += problem.rules.objections(group, group)
    labels = labels_of(groups)
    for group in problem.rules.together:
        if len(away := np.flatnonzero(labels[group] != labels[group[0]])):
            pair = problem.names[group[0]], problem.names[group[away[0]]]
            broken.append(RuleRefusal("together", pair))
    return tuple(dict.fromkeys(refusal.message for refusal in broken))


def _checked_index(summary: Summary, index: object) -> int:
    return whole_number(index, "A cluster's index", within=(0, len(summary.clusters) - 1))

"""Moving a variable to another cluster by hand: what it would cost, or what forbids it."""

from dataclasses import dataclass, replace

from causal_core.drawing import merge_steps
from causal_core.errors import InputError
from causal_core.merge import Cluster
from causal_core.methods import Constraints, Move, answer_in, try_move
from causal_core.methods.problem import PathRefusal
from causal_core.summary import Summary
from causal_core.ui.state import Current
from causal_core.wording import chain, count
from causal_core.workspace import Workspace, constraints_of, stated_question

MAX_CLUSTERS_PRICED = 40
"""With more clusters than this, only the one under the pointer is priced."""


@dataclass(frozen=True)
class Offer:
    target: str | None
    """A cluster's first member, or None for a cluster of its own."""
    allowed: bool
    badge: str
    text: str
    cycle: tuple[str, ...] = ()
    """The clusters along the cycle that forbids it, by their first members before the move."""


def offers(workspace: Workspace, shown: Current, name: str, over: str | None) -> list[Offer]:
    summary, rules = shown.summary, constraints_of(workspace)
    home = summary.clusters[summary.cluster_of(name)]
    others = [cluster[0] for cluster in summary.clusters if cluster != home]
    if len(others) > MAX_CLUSTERS_PRICED:
        others = [first for first in others if first == over]
    targets = [*others, None] if len(home) > 1 else others
    needed = _needed(workspace, summary)
    return [_offer(workspace, shown, rules, needed, name, target) for target in targets]


def moved(workspace: Workspace, shown: Current, name: str, target: str | None) -> Workspace:
    """Raises InputError if the move is not allowed."""
    summary = shown.summary
    index = None if target is None else summary.cluster_of(target)
    move = try_move(summary, name, index, constraints_of(workspace))
    if not isinstance(move, Move):
        raise InputError(f"{name} cannot move there. {move.message}")
    if move.summary == summary:
        return workspace
    # A name that the user gave to a cluster follows it through the move.
    names = dict(workspace.cluster_names)
    for cluster in move.summary.clusters:
        before = _index_before(summary, cluster, name) if len(cluster) > 1 else None
        if before is not None and (given := names.get(frozenset(summary.clusters[before]))):
            names.setdefault(frozenset(cluster), given)
    return replace(workspace, manual_clusters=move.summary.clusters, cluster_names=names)


def _offer(
    workspace: Workspace,
    shown: Current,
    rules: Constraints,
    needed: int | None,
    name: str,
    target: str | None,
) -> Offer:
    summary = shown.summary

    def called(index: int) -> str:
        return merge_steps.called(summary.clusters[index], shown.names[index])

    index = None if target is None else summary.cluster_of(target)
    place = "a cluster of its own" if index is None else called(index)
    move = try_move(summary, name, index, rules)
    if isinstance(move, PathRefusal):
        ring = [_index_before(summary, cluster, name) for cluster in move.path]
        joined = name if index is None else f"{place} with {name}"
        stops = [joined if at is None or at == index else called(at) for at in ring]
        firsts = tuple(summary.clusters[at][0] for at in ring if at is not None)
        cycle = chain(stops, arrow="→")
        text = f"{name} cannot move to {place}: that would close the cycle {cycle}."
        return Offer(target, False, "cycle", text, firsts)
    if not isinstance(move, Move):
        return Offer(target, False, "not allowed", f"{name} cannot move to {place}. {move.message}")
    edges = count(abs(move.change), "edge")
    effect = f"{'adds' if move.change > 0 else 'saves'} {edges}" if move.change else "costs nothing"
    text = (
        f"Moving {name} to {place} {effect}: {count(move.summary.added_edges, 'added edge')} "
        f"in all, with {count(len(move.summary.clusters), 'cluster')}."
    )
    badge = f"{'+' if move.change >= 0 else '−'}{edges}"
    if needed is not None:
        after = _needed(workspace, move.summary)
        if after is None:
            badge, text = f"{badge}, set lost", f"{text} No adjustment set would be left."
        elif after != needed:
            text += f" You would adjust for {count(after, 'variable')} in place of {needed:,}."
    return Offer(target, True, badge, text)


def _index_before(summary: Summary, cluster: Cluster, moving: str) -> int | None:
    """Where a cluster stood before the move. None if it holds only the variable that moved."""
    return next((summary.cluster_of(name) for name in cluster if name != moving), None)


def _needed(workspace: Workspace, summary: Summary) -> int | None:
    """The size of the adjustment set that these clusters show for the user's question."""
    question = stated_question(workspace)
    answer = answer_in(summary, question) if question else None
    return len(answer.adjustment) if answer else None

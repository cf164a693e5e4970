"""Carries a variable's new name through everything that mentions it."""

from collections.abc import Iterable
from dataclasses import replace

from causal_core.similarity import SimilarityMatrix
from causal_core.workspace.current_summary import folding_key
from causal_core.workspace.document import Workspace
from causal_core.workspace.shown import judged


class _Swap:
    def __init__(self, one: str, other: str) -> None:
        self._partner = {one: other, other: one}

    def name(self, name: str) -> str:
        return self._partner.get(name, name)

    def names(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(map(self.name, names))

    def groups(self, groups: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
        return tuple(map(self.names, groups))


def swap_names(workspace: Workspace, one: str, other: str) -> Workspace:
    """The workspace with two names exchanged everywhere.

    Scores and verdicts about a deleted variable are kept for its return. A swap, unlike a plain
    rename, cannot hand them to another variable that takes its name, and it undoes itself.
    """
    swap = _Swap(one, other)
    settings, setup, manual = workspace.settings, workspace.similarity, workspace.manual_clusters
    filled = setup.filled and SimilarityMatrix(swap.names(setup.filled.names), setup.filled.scores)
    swapped = replace(
        workspace,
        graph=workspace.graph.renamed(swap.name),
        settings=replace(
            settings,
            alone=swap.names(settings.alone),
            together=swap.groups(settings.together),
            apart=swap.groups(settings.apart),
        ),
        similarity=replace(
            setup,
            filled=filled,
            edits={frozenset(swap.names(pair)): score for pair, score in setup.edits.items()},
        ),
        manual_clusters=manual and swap.groups(manual),
        cluster_names={
            frozenset(swap.names(members)): name
            for members, name in workspace.cluster_names.items()
        },
        question=workspace.question and workspace.question.renamed(swap.name),
        question_roles=workspace.question_roles and workspace.question_roles.renamed(swap.name),
        adjustment=workspace.adjustment and swap.names(workspace.adjustment),
        data=workspace.data.renamed(swap.name),
        arrangement=workspace.arrangement.renamed(swap.name),
        review=workspace.review.renamed(swap.name),
        verdicts=tuple(verdict.renamed(swap.name) for verdict in workspace.verdicts),
    )
    # Names steer the search, so clusters with verdicts must not be searched for again.
    key = folding_key(workspace)
    shown = (
        replace(
            entry,
            key=folding_key(swapped) if entry.key == key else entry.key,
            clusters=swap.groups(entry.clusters),
        )
        for entry in judged(workspace.shown, workspace.verdicts)
    )
    return replace(swapped, shown=tuple(shown))

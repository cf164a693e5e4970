"""The summary that a workspace's settings ask for."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, replace

from causal_core.errors import InputError
from causal_core.methods import Constraints, Folded, Recipe, UnreachableKError, violations
from causal_core.methods.greedy import with_merges
from causal_core.progress import Progress, silent
from causal_core.similarity import SimilarityMatrix, name_clusters, name_similarity, with_edits
from causal_core.summary import Summary
from causal_core.workspace.current_question import question_of
from causal_core.workspace.document import Workspace
from causal_core.workspace.shown import Shown, judged

_TIE_BREAK_UP_TO = 1_500
"""Beyond this many variables, scoring all pairs only to break ties is not worth its memory."""


def chosen_k(workspace: Workspace) -> int:
    size = len(workspace.graph.nodes)
    readable = 10 if size > 40 else max(3, min(8, (size + 1) // 2))
    return min(size, workspace.settings.k or readable)


def similarity_of(workspace: Workspace) -> SimilarityMatrix:
    setup, graph = workspace.similarity, workspace.graph
    filled = None if setup.source == "names" else setup.filled
    return with_edits(filled or name_similarity(graph), graph, setup.edits)


def constraints_of(workspace: Workspace) -> Constraints:
    """The user's rules, less the variables that have since been deleted."""
    graph, settings = workspace.graph, workspace.settings
    together = _present(workspace, settings.together)
    # Alone is only the default for a role, so the user's own grouping overrides it.
    roles = (*graph.exposure, *graph.outcome) if settings.roles_alone else ()
    ungrouped = [name for name in roles if not any(name in group for group in together)]
    alone = [name for name in (*settings.alone, *ungrouped) if name in graph.bits.index]
    scored = bool(settings.threshold) or len(graph.nodes) <= _TIE_BREAK_UP_TO
    return Constraints(
        alone=tuple(dict.fromkeys(alone)),
        together=together,
        apart=_present(workspace, settings.apart),
        separate_latents=settings.separate_latents,
        similarity=similarity_of(workspace) if scored else None,
        threshold=settings.threshold or None,
    )


def _present(workspace: Workspace, rules: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
    known = workspace.graph.bits.index
    kept = (tuple(dict.fromkeys(name for name in rule if name in known)) for rule in rules)
    return tuple(rule for rule in kept if len(rule) > 1)


def rules_key(workspace: Workspace) -> str:
    """Equal for workspaces with the same graph, scores, settings and question, k aside.

    It is stored with the clusters, so what goes into it must stay as it is between releases.
    """
    setup, graph, settings = workspace.similarity, workspace.graph, workspace.settings
    filled = None if setup.source == "names" else setup.filled
    edits = sorted([*sorted(pair), float(score)] for pair, score in setup.edits.items())
    aimed = settings.approach in ("meaning", "question")
    asked = aimed or (settings.roles_alone and settings.roles_share)
    question = question_of(workspace) if asked else None
    return _digest(
        graph.fingerprint,
        sorted(graph.descriptions.items()),
        sorted(map(sorted, graph.groups.values())) if aimed else None,
        filled and filled.fingerprint,
        edits,
        asdict(replace(settings, k=None, threshold=float(settings.threshold or 0))),
        question and [question.treatments, question.outcomes, question.unmeasured, question.direct],
        workspace.adjustment if settings.approach == "question" else None,
    )


def folding_key(workspace: Workspace) -> str:
    """Equal for workspaces that `fold` to the same summary."""
    return _digest(rules_key(workspace), chosen_k(workspace), workspace.manual_clusters)


def recipe_of(workspace: Workspace, k: int) -> Recipe:
    """Call it inside a job: the constraints may have to score every pair of names."""
    settings = workspace.settings
    return Recipe(
        k=k,
        method=settings.method,
        seed=settings.seed,
        constraints=constraints_of(workspace),
        effort=settings.effort,
        premerge=settings.premerge,
    )


def fold(workspace: Workspace, progress: Progress = silent) -> Folded:
    """The clusters fixed by hand, or those shown before, or else what the search finds.

    Always gives a summary: the nearest one, if k cannot be reached.
    """
    workspace.graph.require_dag()
    if workspace.manual_clusters:
        return _fixed_by_hand(workspace, progress)
    return _shown_before(workspace, progress) or _searched(workspace, progress)


def with_shown(workspace: Workspace, folded: Folded) -> Workspace:
    """The workspace with the result of its `fold` stored, and all others that have verdicts."""
    key, summary = folding_key(workspace), folded.summary
    if summary.method == "manual" or any(entry.key == key for entry in workspace.shown):
        return workspace
    latest = Shown(
        key=key, clusters=summary.clusters, optimal=summary.optimal, problem=folded.problem
    )
    return replace(workspace, shown=(*judged(workspace.shown, workspace.verdicts), latest))


def _fixed_by_hand(workspace: Workspace, progress: Progress) -> Folded:
    try:
        arranged = Summary(workspace.graph, workspace.manual_clusters or ())
    except InputError:
        automatic = _shown_before(workspace, progress) or _searched(workspace, progress)
        problem = "The clusters you arranged by hand do not fit the graph as it is now."
        return replace(automatic, problem=problem)
    constraints = constraints_of(workspace)
    broken = violations(arranged, constraints)
    rules = None if broken else constraints
    return Folded(with_merges(arranged, rules, progress=progress), " ".join(broken[:2]))


def _shown_before(workspace: Workspace, progress: Progress) -> Folded | None:
    key, settings = folding_key(workspace), workspace.settings
    shown = next((entry for entry in workspace.shown if entry.key == key), None)
    if shown is None:
        return None
    try:
        summary = Summary(
            workspace.graph, shown.clusters, method=settings.method, optimal=shown.optimal
        )
    except InputError:  # The file was edited.
        return None
    if settings.method == "cagres":
        # The order of its merges is the point of CaGreS, and only a new run gives that.
        again = _searched(workspace, progress)
        if again.summary == summary:
            return again
    rules = Constraints(together=_present(workspace, settings.together))
    return Folded(with_merges(summary, rules, progress=progress), shown.problem)


def _searched(workspace: Workspace, progress: Progress) -> Folded:
    recipe = recipe_of(workspace, chosen_k(workspace))
    try:
        return Folded(recipe.summarize(workspace.graph, progress=progress))
    except UnreachableKError as error:
        return Folded(error.summary, str(error) if workspace.settings.k else "")


def names_of(workspace: Workspace, summary: Summary) -> tuple[str, ...]:
    return name_clusters(summary.clusters, graph=summary.graph, chosen=workspace.cluster_names)


def basis_of(summary: Summary) -> str:
    """Identifies a graph and its clusters, for telling whether a finding is out of date."""
    return _digest(summary.graph.fingerprint, summary.clusters)


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:20]

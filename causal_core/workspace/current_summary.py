"""The summary that a workspace's settings ask for."""

import hashlib
import json
from collections.abc import Hashable, Iterable
from dataclasses import replace

from causal_core.errors import InputError
from causal_core.methods import Constraints, Folded, Recipe, UnreachableKError, violations
from causal_core.methods.greedy import with_merges
from causal_core.progress import Progress, silent
from causal_core.similarity import SimilarityMatrix, name_clusters, name_similarity, with_edits
from causal_core.summary import Summary
from causal_core.workspace.document import Workspace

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

    def present(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for name in names if name in graph.bits.index))

    together = [group for group in map(present, settings.together) if len(group) > 1]
    # Alone is only the default for a role, so the user's own grouping overrides it.
    roles = (*graph.exposure, *graph.outcome) if settings.roles_alone else ()
    ungrouped = [name for name in roles if not any(name in group for group in together)]
    scored = bool(settings.threshold) or len(graph.nodes) <= _TIE_BREAK_UP_TO
    return Constraints(
        alone=present([*settings.alone, *ungrouped]),
        together=tuple(together),
        apart=tuple(group for group in map(present, settings.apart) if len(group) > 1),
        separate_latents=settings.separate_latents,
        similarity=similarity_of(workspace) if scored else None,
        threshold=settings.threshold or None,
    )


def rules_key(workspace: Workspace) -> Hashable:
    """Equal for workspaces with the same graph, scores and settings, k aside."""
    setup, graph = workspace.similarity, workspace.graph
    scores = setup.source, setup.filled, frozenset(setup.edits.items())
    described = frozenset(graph.descriptions.items())
    return graph.fingerprint, described, scores, replace(workspace.settings, k=None)


def folding_key(workspace: Workspace) -> Hashable:
    """Equal for workspaces that `fold` to the same summary."""
    return rules_key(workspace), workspace.settings.k, workspace.manual_clusters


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
    """Always gives a summary: the nearest one, if k cannot be reached."""
    graph = workspace.graph
    graph.require_dag()
    problem = ""
    if workspace.manual_clusters:
        try:
            arranged = Summary(graph, workspace.manual_clusters)
        except InputError:
            problem = "The clusters you arranged by hand do not fit the graph as it is now."
        else:
            constraints = constraints_of(workspace)
            broken = violations(arranged, constraints)
            rules = None if broken else constraints
            return Folded(with_merges(arranged, rules, progress=progress), " ".join(broken[:2]))
    try:
        summary = recipe_of(workspace, chosen_k(workspace)).summarize(graph, progress=progress)
    except UnreachableKError as error:
        return Folded(error.summary, str(error))
    return Folded(summary, problem)


def names_of(workspace: Workspace, summary: Summary) -> tuple[str, ...]:
    return name_clusters(summary.clusters, chosen=workspace.cluster_names)


def basis_of(summary: Summary) -> str:
    """Identifies a graph and its clusters, for telling whether a finding is out of date."""
    text = json.dumps([summary.graph.fingerprint, summary.clusters])
    return hashlib.sha256(text.encode()).hexdigest()[:20]

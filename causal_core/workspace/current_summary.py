"""The summary that a workspace's settings ask for."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from causal_core.errors import InputError
from causal_core.methods import (
    PART_NAMES,
    ConstraintError,
    Constraints,
    Folded,
    NoSetToKeepError,
    Recipe,
    UnreachableKError,
    answer_in,
    violations,
    with_roles,
)
from causal_core.methods.greedy import with_merges
from causal_core.progress import Progress, silent
from causal_core.question import Question
from causal_core.similarity import SimilarityMatrix, name_clusters, name_similarity, with_edits
from causal_core.summary import Summary
from causal_core.workspace.current_question import adjustment_of, own_adjustment, stated_question
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.shown import Shown, judged

MAX_SCORED = 1_500
"""Beyond this many variables, scoring all pairs is worth its memory only for a threshold."""


def chosen_k(workspace: Workspace) -> int:
    """The k that is asked for. The summary has more clusters if the rules need more."""
    size = len(workspace.graph.nodes)
    readable = 10 if size > 40 else max(3, min(8, (size + 1) // 2))
    return min(size, workspace.settings.k or readable)


def with_settings(workspace: Workspace, **settings: Any) -> Workspace:
    """New settings ask for a new summary, so they end an arrangement made by hand."""
    changed = replace(workspace.settings, **settings)
    return replace(workspace, settings=changed, manual_clusters=None)


def similarity_of(workspace: Workspace) -> SimilarityMatrix:
    setup, graph = workspace.similarity, workspace.graph
    filled = None if setup.source == "names" else setup.filled
    return with_edits(filled or name_similarity(graph), graph, setup.edits)


def constraints_of(workspace: Workspace) -> Constraints:
    """The user's rules, less the variables that have since been deleted."""
    graph, settings = workspace.graph, workspace.settings
    scored = bool(settings.threshold) or len(graph.nodes) <= MAX_SCORED
    rules = Constraints(
        alone=tuple(name for name in dict.fromkeys(settings.alone) if name in graph.bits.index),
        together=_present(workspace, settings.together),
        apart=_present(workspace, settings.apart),
        separate_latents=settings.separate_latents,
        similarity=similarity_of(workspace) if scored else None,
        threshold=settings.threshold or None,
    )
    if not settings.roles_alone:
        return rules
    if not settings.roles_share:
        return with_roles(rules, graph, Question(graph.exposure, graph.outcome))
    # Variables that are asked about jointly act as one, so they may share a cluster.
    asked = stated_question(workspace) or Question(graph.exposure, graph.outcome)
    ends = asked.treatments, asked.outcomes
    treatment, outcome = (end if len(end) == 1 else () for end in ends)
    rules = with_roles(rules, graph, Question(treatment, outcome))
    grouped = {name for rule in rules.together for name in rule}
    joint = (tuple(name for name in end if name not in grouped) for end in ends if len(end) > 1)
    return replace(rules, exclusive=tuple(dict.fromkeys((*rules.exclusive, *filter(None, joint)))))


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
    question = stated_question(workspace) if asked else None
    # Defaults are left out, so that a later release can add a setting.
    rules = asdict(settings) | {"k": None, "threshold": float(settings.threshold or 0) or None}
    return _digest(
        graph.fingerprint,
        sorted(graph.descriptions.items()),
        sorted(map(sorted, graph.groups.values())) if aimed else None,
        filled and filled.fingerprint,
        edits,
        {name: value for name, value in rules.items() if value != getattr(Settings, name)},
        question and [question.treatments, question.outcomes, question.unmeasured, question.direct],
        own_adjustment(workspace) if settings.approach == "question" else None,
    )


def folding_key(workspace: Workspace) -> str:
    """Equal for workspaces that `fold` to the same summary."""
    return _digest(rules_key(workspace), chosen_k(workspace), workspace.manual_clusters)


def recipe_of(workspace: Workspace, k: int) -> Recipe:
    """Call it inside a job: the constraints may have to score every pair of names."""
    settings, question = workspace.settings, stated_question(workspace)
    keeps_set = question is not None and settings.approach == "question"
    return Recipe(
        k=k,
        aim="edges" if settings.method == "cagres" else settings.aim,
        question=question,
        # Of several smallest sets, it must keep the one that the other pages suggest.
        adjustment=adjustment_of(workspace) if keeps_set else None,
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


def stored_summary(workspace: Workspace) -> Shown | None:
    key = folding_key(workspace)
    return next((entry for entry in workspace.shown if entry.key == key), None)


def with_shown(workspace: Workspace, folded: Folded) -> Workspace:
    """The workspace with the result of its `fold` stored, and all others that have verdicts."""
    summary, stored = folded.summary, stored_summary(workspace)
    if summary.method == "manual" or (stored and stored.clusters == summary.clusters):
        return workspace
    latest = Shown(
        key=folding_key(workspace),
        clusters=summary.clusters,
        aim=summary.aim,
        optimal=summary.optimal,
        problem=folded.problem,
    )
    others = (entry for entry in workspace.shown if entry is not stored)
    return replace(workspace, shown=(*judged(others, workspace.verdicts), latest))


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
    shown, settings = stored_summary(workspace), workspace.settings
    if shown is None:
        return None
    try:
        summary = Summary(
            workspace.graph,
            shown.clusters,
            method=settings.method,
            aim=shown.aim,
            optimal=shown.optimal,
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
    graph, settings = workspace.graph, workspace.settings
    recipe = recipe_of(workspace, chosen_k(workspace))
    try:
        return Folded(recipe.summarize(graph, progress=progress))
    except (ConstraintError, NoSetToKeepError):
        k = recipe.k if settings.k else max(recipe.k, recipe.smallest_k(graph).k)
        return replace(recipe, k=k).fold(graph, progress=progress)
    except UnreachableKError as error:
        found = len(error.summary.clusters)
        free = replace(recipe, constraints=replace(recipe.constraints, threshold=None))
        if settings.threshold and found > max(recipe.k, free.smallest_k(graph).k):
            return Folded(
                error.summary,
                f"k gave way from {recipe.k:,} to {found:,}: with a similarity threshold of "
                f"{settings.threshold:g}, no summary of fewer clusters was found.",
            )
        # Nobody asked for the default k, so missing it is no problem.
        return Folded(error.summary, str(error) if settings.k else "")


def names_of(workspace: Workspace, summary: Summary) -> tuple[str, ...]:
    return name_clusters(summary.clusters, graph=summary.graph, chosen=workspace.cluster_names)


def parts_of(workspace: Workspace, summary: Summary) -> dict[str, str]:
    """Under My question, what each cluster is to the question, by its first member."""
    question = stated_question(workspace)
    if workspace.settings.approach != "question" or question is None:
        return {}
    answer = answer_in(summary, question, adjustment_of(workspace))
    labelled = zip(summary.clusters, answer.parts if answer else (), strict=False)
    return {cluster[0]: PART_NAMES[part] for cluster, part in labelled}


def basis_of(summary: Summary) -> str:
    """Identifies a graph and its clusters, for telling whether a finding is out of date."""
    return _digest(summary.graph.fingerprint, summary.clusters)


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:20]

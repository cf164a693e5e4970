"""The summary that all pages show."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import streamlit as st

from causal_core.drawing import Arrangement, Scene, summary_scene
from causal_core.methods import Folded
from causal_core.summary import Summary
from causal_core.ui.state import arranged, folds, jobs, session
from causal_core.ui.text import escape
from causal_core.workspace import (
    Finding,
    Workspace,
    basis_of,
    chosen_k,
    folding_key,
    names_of,
    parts_of,
    stored_summary,
    with_shown,
)


@dataclass(frozen=True)
class Current:
    summary: Summary
    names: tuple[str, ...]
    """One for each cluster."""
    arrangement: Arrangement | None = None
    parts: Mapping[str, str] = field(default_factory=dict, compare=False)
    """What each cluster is to the question, by its first member."""

    @cached_property
    def scene(self) -> Scene:
        scene = summary_scene(self.summary, self.names, arrangement=self.arrangement)
        return scene.marked(parts=self.parts) if self.parts else scene

    @property
    def key(self) -> Hashable:
        """Identifies the graph and the clusters, for the keys of jobs."""
        return basis_of(self.summary)


def folded(workspace: Workspace) -> Folded | None:
    """None while it is being computed, with progress shown in its place."""
    known, key, method = folds.of_this_tab(), folding_key(workspace), workspace.settings.method
    result = jobs.run(
        f"fold {method}",
        (key, stored_summary(workspace)),
        partial(known.fold, workspace),
        label="Looking for the best summary" if method == "best" else "Running CaGreS",
    )
    result = result and (known.ready(workspace) or known.keep(workspace, result))
    if result and key == folding_key(session.workspace()):
        session.desk().note(partial(with_shown, folded=result))
        arranged.adopt(result.summary)
    return result


def named(summary: Summary, workspace: Workspace | None = None) -> Current:
    workspace = workspace or session.workspace()
    names, parts = names_of(workspace, summary), parts_of(workspace, summary)
    return Current(summary, names, workspace.arrangement, parts)


def tell_problem(result: Folded) -> None:
    """More clusters than were asked for is only worth a note. Anything else is a warning."""
    if result.problem:
        summary = result.summary
        more = summary.method != "manual" and len(summary.clusters) > chosen_k(session.workspace())
        (st.info if more else st.warning)(escape(result.problem))


def folded_with_warning() -> Folded | None:
    with st.container():
        result = folded(session.workspace())
        if result:
            tell_problem(result)
    return result


def summary() -> Current | None:
    """The summary for the workspace as it is now, or None while it is being computed."""
    result = folded_with_warning()
    return named(result.summary) if result else None


def record(finding: Finding, summary: Summary) -> None:
    """Keep a result for the report, in place of an earlier one with the same kind and title."""
    stamped = replace(finding, basis=basis_of(summary))

    def keep(workspace: Workspace) -> Workspace:
        if stamped in workspace.findings:
            return workspace
        findings = {(old.kind, old.title): old for old in (*workspace.findings, stamped)}
        return replace(workspace, findings=tuple(findings.values()))

    session.desk().note(keep)

"""The summary that all pages show."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import streamlit as st

from causal_core.drawing import Scene, summary_scene
from causal_core.methods import Folded
from causal_core.summary import Summary
from causal_core.ui.state import jobs, session
from causal_core.ui.text import escape
from causal_core.workspace import Finding, Workspace, basis_of, fold, folding_key, names_of
from causal_core.workspace.current_summary import with_shown


@dataclass(frozen=True)
class Current:
    summary: Summary
    names: tuple[str, ...]
    """One for each cluster."""

    @cached_property
    def scene(self) -> Scene:
        return summary_scene(self.summary, self.names)

    @property
    def key(self) -> Hashable:
        """Identifies the graph and the clusters, for the keys of jobs."""
        return basis_of(self.summary)


def folded(workspace: Workspace, *, meanwhile: str = "") -> Folded | None:
    """None while it is being computed, with progress shown in its place."""
    method = workspace.settings.method
    label = "Looking for the best summary" if method == "best" else "Running CaGreS"
    key = folding_key(workspace)
    result = jobs.run(
        f"fold {method}", key, lambda progress: fold(workspace, progress), label=meanwhile + label
    )
    if result and key == folding_key(session.workspace()):
        session.desk().note(lambda now: with_shown(now, result))
    return result


def named(summary: Summary) -> Current:
    return Current(summary, names_of(session.workspace(), summary))


def folded_with_warning() -> Folded | None:
    with st.container():
        result = folded(session.workspace())
        if result and result.problem:
            st.warning(escape(result.problem))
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

"""Ties the pictures of summaries to the workspace's arrangement."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from causal_core.drawing import Arrangement, Folding, Scene, arrangement_of
from causal_core.summary import Summary
from causal_core.ui.state import session

_OWN = "own summary"


def adopt(summary: Summary) -> None:
    """Says which summary is the workspace's own. Only that one can be rearranged."""
    st.session_state[_OWN] = summary


def is_own(scene: Scene) -> bool:
    folding, own = scene.origin, st.session_state.get(_OWN)
    return (
        isinstance(folding, Folding)
        and folding.summary == own
        and folding.summary.graph.fingerprint == session.workspace().graph.fingerprint
    )


def as_saved(scene: Scene) -> Scene:
    """Any summary of the workspace's variables starts from its arrangement."""
    folding, workspace = scene.origin, session.workspace()
    if isinstance(folding, Folding) and folding.summary.graph.nodes == workspace.graph.nodes:
        return scene.arranged(workspace.arrangement)
    return scene


def remember(scene: Scene) -> None:
    """The next change saves where things stand now, so that it moves them little."""
    if isinstance(scene.origin, Folding) and is_own(scene):
        session.desk().seen = arrangement_of(scene.origin)


def upcoming() -> Arrangement:
    """The arrangement that the workspace will hold after its next change."""
    return session.desk().seen or session.workspace().arrangement


def change(scene: Scene, update: Callable[[Arrangement], Arrangement]) -> None:
    folding = as_saved(scene).origin
    if isinstance(folding, Folding) and is_own(scene) and (now := arrangement_of(folding)):
        session.desk().seen = None
        session.change(lambda workspace: replace(workspace, arrangement=update(now)))

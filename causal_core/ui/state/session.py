"""The workspace that this browser tab has open."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.ui.server import access
from causal_core.ui.state import address
from causal_core.workspace import Desk, Edit, Entry, Workspace


def desk() -> Desk:
    if "desk" not in st.session_state:
        st.session_state["desk"] = address.first_desk(local=is_local())
    opened: Desk = st.session_state["desk"]
    return opened


def workspace() -> Workspace:
    return desk().workspace


def change(update: Callable[[Workspace], Workspace]) -> None:
    """Change the workspace and save it. Meant for callbacks, which run before the page does."""
    with reported():
        desk().change(update)


def edit(make: Callable[[Graph], Edit]) -> None:
    """Edit the graph, with undo. Meant for callbacks, like `change`."""
    with reported():
        desk().edit(make)


def name_cluster(members: Cluster, name: str) -> None:
    """An empty name brings the automatic one back."""

    def update(workspace: Workspace) -> Workspace:
        names = {**workspace.cluster_names, frozenset(members): name.strip()}
        return replace(workspace, cluster_names={k: v for k, v in names.items() if v})

    change(update)


def change_settings(**settings: Any) -> None:
    """New settings ask for a new summary, so they end an arrangement made by hand."""
    if arranged := workspace().manual_clusters:
        st.session_state[f"arrangement {desk().opening}"] = arranged
    change(lambda w: replace(w, settings=replace(w.settings, **settings), manual_clusters=None))


def ended_arrangement() -> tuple[Cluster, ...] | None:
    """The clusters that were fixed by hand until a setting changed, so they can be had back."""
    arranged: tuple[Cluster, ...] | None = st.session_state.get(f"arrangement {desk().opening}")
    return arranged


@contextmanager
def reported() -> Iterator[None]:
    """In a callback, turns an error into a message at the top of the page."""
    try:
        yield
    except DagfoldError as error:
        desk().notices.append(str(error))


def take_notices() -> list[str]:
    """What the user has to be told in this run."""
    waiting = desk().notices
    taken = st.session_state["notices shown"] = list(dict.fromkeys(waiting))
    waiting.clear()
    return taken


def repeat_notices() -> None:
    """Call before a rerun that the user did not ask for, which would wipe them unread."""
    desk().notices[:0] = st.session_state.get("notices shown", [])


def recent_work() -> list[Entry]:
    """On this machine all of it, and for a visitor what their browser has opened."""
    store, visitor = desk().store, desk().visitor
    return store.recent(browser=None if is_local() else visitor) if visitor else []


def is_local() -> bool:
    """Whether the server listens on loopback only, and no proxy stands before it."""
    return access.is_owner(st.context.headers, address=st.get_option("server.address"))


def may_use_environment_key() -> bool:
    """Whether this visitor may spend the API key that the server was started with."""
    return is_local() or access.shares_key()

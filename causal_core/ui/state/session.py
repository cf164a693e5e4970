"""The workspace that this browser tab has open."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.folders import data_folder
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.ui import access
from causal_core.ui.widgets import components
from causal_core.workspace import (
    EXAMPLES,
    FIRST_EXAMPLE,
    Desk,
    Edit,
    Entry,
    Store,
    Workspace,
    example_workspace,
    is_token,
    new_token,
)

_COOKIE = "dagfold_browser"
_LINK, _EXAMPLE, _DRAFT = "w", "example", "draft"


def desk() -> Desk:
    if "desk" not in st.session_state:
        st.session_state["desk"] = _first_desk()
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


def recent_work() -> list[Entry]:
    return desk().store.recent(browser=None if is_local() else desk().browser)


def is_local() -> bool:
    """Whether the server listens on loopback only, and no proxy stands before it."""
    return access.is_owner(st.context.headers, address=st.get_option("server.address"))


def may_use_environment_key() -> bool:
    """Whether this visitor may spend the API key that the server was started with."""
    return is_local() or access.shares_key()


def keep_link() -> None:
    """Keep the work's id in the address and the browser's in a cookie, for the next reload."""
    current = desk()
    example = {_EXAMPLE: current.workspace.example} if current.workspace.example else {}
    link = {_LINK: current.id} if current.id else {**example, _DRAFT: current.draft}
    if st.query_params.to_dict() != link:
        st.query_params.from_dict(link)
    with st.container(key="unseen"):
        components.mount("page", key="cookie", data={"name": _COOKIE, "token": current.browser})


def _first_desk() -> Desk:
    cookie = st.context.cookies.get(_COOKIE)
    browser = str(cookie) if is_token(cookie) else new_token()
    store = Store(data_folder())
    wanted, example, draft = map(st.query_params.get, (_LINK, _EXAMPLE, _DRAFT))
    if not wanted and (draft or example in EXAMPLES):
        untouched = example_workspace(example) if example and example in EXAMPLES else Workspace()
        opened = Desk(store, untouched, browser=browser, draft=draft)
        with suppress(DagfoldError):  # It has been saved if this address is an old one.
            opened.resume(opened.opening)
        return opened
    opened = Desk(store, example_workspace(FIRST_EXAMPLE), browser=browser)
    launched_with = os.environ.get("DAGFOLD_OPEN") if is_local() else None
    if wanted := wanted or launched_with or store.last_opened(browser):
        try:
            opened.resume(wanted)
        except DagfoldError as error:
            opened.notices.append(f"{error} An example is shown in its place.")
    return opened

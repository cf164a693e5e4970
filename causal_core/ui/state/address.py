"""How a tab finds its work again: by its address, or else by what its browser had open last."""

import os

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.folders import data_folder
from causal_core.workspace import (
    EXAMPLES,
    FIRST_EXAMPLE,
    Desk,
    Store,
    Workspace,
    example_workspace,
    is_token,
    new_token,
)

COOKIE = "dagfold_browser"
_LINK, _EXAMPLE, _DRAFT = "w", "example", "draft"
_AIMLESS = "opened for want of an address"


def first_desk(*, local: bool) -> Desk:
    cookie = st.context.cookies.get(COOKIE)
    browser = str(cookie) if is_token(cookie) else new_token()
    wanted, example, draft = map(st.query_params.get, (_LINK, _EXAMPLE, _DRAFT))
    untouched = not wanted and bool(draft or example in EXAMPLES)
    example = example if untouched else FIRST_EXAMPLE
    workspace = example_workspace(example) if example and example in EXAMPLES else Workspace()
    desk = Desk(Store(data_folder()), workspace, browser=browser, draft=draft)
    if not local:
        # Every program on this host name gets the cookie, whatever its port. So the cookie
        # opens nothing for a visitor, whose list waits for `recognise`.
        desk.visitor = None
    if untouched:
        # Work has been saved since if this is an old address of it.
        wanted = desk.opening if desk.store.revision(desk.opening) else None
    elif local:
        wanted = wanted or os.environ.get("DAGFOLD_OPEN") or desk.store.last_opened(browser)
    elif not wanted:
        st.session_state[_AIMLESS] = desk.opening
    _resume(desk, wanted)
    return desk


def recognise(desk: Desk, secret: object) -> None:
    """Take the secret that a visitor's browser keeps for this one address, port included."""
    if desk.visitor is None and is_token(secret):
        desk.visitor = str(secret)
        desk.store.move_visits(desk.browser, to=desk.visitor)
        if desk.id:
            desk.store.remember(desk.id, browser=desk.visitor)
        elif st.session_state.get(_AIMLESS) == desk.opening:
            _resume(desk, desk.store.last_opened(desk.visitor))


def keep(desk: Desk) -> None:
    """Name the open work in the address, for a reload or a restart of the server."""
    example = {_EXAMPLE: desk.workspace.example} if desk.workspace.example else {}
    link = {_LINK: desk.id} if desk.id else {**example, _DRAFT: desk.draft}
    now = st.query_params.to_dict()
    others = {name: value for name, value in now.items() if name not in (_LINK, _EXAMPLE, _DRAFT)}
    if now != link | others:
        st.query_params.from_dict(link | others)


def _resume(desk: Desk, id: str | None) -> None:
    try:
        if id:
            desk.resume(id)
    except DagfoldError as error:
        desk.notices.append(f"{error} An example is shown in its place.")

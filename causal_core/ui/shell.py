"""What surrounds every page: navigation, the heading, notices and error messages."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.folders import asset
from causal_core.ui.navigation import MAIN_PATH, PAGES, page, show_bar
from causal_core.ui.server import connections, turns
from causal_core.ui.state import address, session, tables
from causal_core.ui.text import escape
from causal_core.ui.widgets import components, fields
from causal_core.workspace import new_token

_OPEN_PAGE = "open page"


def run_app() -> None:
    turns.end_turn()
    logo = asset("logo.svg").read_text(encoding="utf-8")
    chosen = show_bar()
    st.session_state[_OPEN_PAGE] = chosen.title
    st.set_page_config(page_title=f"{chosen.title} · Dagfold", page_icon=logo, layout="wide")
    st.logo(asset("wordmark.svg").read_text(encoding="utf-8"), size="large")
    st.html(asset("page.css"))
    connections.register()
    unseen = st.container(key="unseen")
    chosen.run()
    with unseen:
        _mount_page_script(chosen.title)
    fields.delivered()
    _compile_in_background()


def _mount_page_script(title: str) -> None:
    """After the page, which may have saved something."""
    desk = session.desk()
    address.keep(desk)
    offer = st.session_state.setdefault("offered secret", new_token())
    data = {
        "page": title,
        # Changes in the first run after any reconnection, to a new session or to the old one.
        "connection": f"{offer[:8]} {_greeting().get('time')}",
        "name": address.COOKIE,
        "token": desk.browser,
        "offer": None if desk.visitor else offer,
        "stored": "failed" if desk.save_error else "saved" if desk.id else "untouched",
    }
    components.mount("page", key="page", data=data, on_greeting_change=session.repeat_notices)


def _greeting() -> dict[str, object]:
    return components.sent("page", "greeting") or {}


@cache
def _compile_in_background() -> None:
    """Once a server, after its first page, so that the search is ready by the time it is wanted."""
    from causal_core.methods.search import warm_up

    # The pause lets the browser draw that page first.
    timer = threading.Timer(1.0, warm_up)
    timer.daemon = True
    timer.start()


def run_page(body: Callable[[], None], *, needs_dag: bool = True) -> None:
    """Run a page's `body`. An error in it becomes one message."""
    if not st.session_state.get(_OPEN_PAGE):
        # On a cold server a deep link runs the page without app.py. This hands it back.
        st.navigation([page(name) for name in PAGES], position="hidden")
        st.rerun()
    desk = session.desk()
    with session.reported():
        address.recognise(desk, _greeting().get("secret"))
        desk.refresh()
    address.keep(desk)
    tables.current(from_disk=False)  # A tab on any page keeps its table in memory.
    with st.container():
        if desk.caught_up:
            desk.caught_up = False
            st.toast("This tab now also shows what was changed in another tab.")
        for notice in session.take_notices():
            st.warning(escape(notice))
        if desk.save_error:
            advice = "It is still open here: download the workspace on the Graph page to keep it."
            st.error(escape(f"{desk.save_error} {advice}"))
    with errors_shown():
        if not needs_dag or _has_dag():
            body()


@contextmanager
def errors_shown() -> Iterator[None]:
    """Shows an error as one message, and lets the rest of the page go on."""
    try:
        yield
    except DagfoldError as error:
        st.error(escape(error))


def heading(question: str) -> None:
    """The page's question, with the name of the open work beside it."""
    with st.container(horizontal=True, key="heading", gap="medium"):
        st.title(question, anchor=False, width="content")
        st.caption(escape(session.workspace().title))
        if st.session_state[_OPEN_PAGE] in MAIN_PATH.values():
            link("robustness", "What if my edges are wrong?", quiet=True)


def link(name: str, label: str, *, primary: bool = False, quiet: bool = False) -> None:
    """A button that leads to another page."""
    if quiet:
        st.page_link(page(name), label=label, icon=":material/arrow_forward:")
    elif st.button(label, type="primary" if primary else "secondary", key=f"to {name} {label}"):
        st.switch_page(page(name))


def tabs(key: str, bodies: Mapping[str, Callable[[], object]]) -> None:
    """Tabs of which only the open one is computed."""
    opened = st.tabs(list(bodies), key=f"{key} tabs", on_change="rerun")
    for tab, body in zip(opened, bodies.values(), strict=True):
        if tab.open:
            with tab, errors_shown():
                body()


def _has_dag() -> bool:
    graph = session.workspace().graph
    if not graph.nodes:
        st.info("There is no graph yet. Draw one, upload one or open an example.")
        link("graph", "Go to the Graph page", primary=True)
        return False
    try:
        graph.require_dag()
    except DagfoldError as error:
        st.warning(escape(error))
        link("graph", "Mend it on the Graph page", primary=True)
        return False
    return True

"""Ends the session of a tab that has gone. Streamlit keeps it until later visitors push it out."""

import asyncio
import secrets
from collections.abc import Callable

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from causal_core.ui.state import memory

HEADER = "X-Dagfold-Connection"
"""Gives each connection an id, which a page's run can read."""
_GOING_AWAY = 1001
"""How a browser ends the connection of a page that is closed, reloaded or left."""

_session_of: dict[str, str | None] = {}
_endings: dict[str, asyncio.TimerHandle] = {}


def register() -> None:
    """Call from a page's run, since only there is it known whose connection this is."""
    connection, context = st.context.headers.get(HEADER, ""), get_script_run_ctx()
    if context and connection in _session_of:
        _session_of[connection] = context.session_id


def presence(*, patient: bool = False) -> Callable[[], bool]:
    """Tells any thread whether the tab that this run is for is still connected.

    If `patient`, a tab counts for as long as it may come back, which a closed one cannot.
    """
    context = get_script_run_ctx(suppress_warning=True)
    if context is None or not _session_of:
        return lambda: True
    session = context.session_id
    is_active = runtime.get_instance().is_active_session
    return lambda: is_active(session) or (patient and session in _endings)


class Connections:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
            return
        connection = MutableHeaders(scope=scope)[HEADER] = secrets.token_hex(8)
        # A tab whose network has dropped may come back, for as long as Streamlit knows of it.
        patience = st.get_option("server.disconnectedSessionTTL") - 1

        async def receive_watched() -> Message:
            nonlocal patience
            message = await receive()
            if message.get("code") == _GOING_AWAY:
                patience = 0
            return message

        _session_of[connection] = None
        try:
            await self._app(scope, receive_watched, send)
        finally:
            if session := _session_of.pop(connection):
                if earlier := _endings.get(session):
                    earlier.cancel()
                loop = asyncio.get_running_loop()
                _endings[session] = loop.call_later(patience, _end, session)


def _end(session: str) -> None:
    del _endings[session]
    if not runtime.get_instance().is_active_session(session):
        runtime.get_instance().close_session(session)
        memory.release_soon()

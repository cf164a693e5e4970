"""Lets each action of a tab take effect before the next one reaches Streamlit.

Streamlit cuts a run short as soon as the browser sends again, even in the middle of a callback.
A click would then be lost, and an edit could be made by half.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress

import streamlit as st
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg

from causal_core.ui.server.connections import HEADER

MAX_WAIT_SECONDS = 20
"""A callback that fails never ends its turn."""

_turn_enders: dict[str, Callable[[], object]] = {}


def end_turn() -> None:
    """Call at the start of a page's run, when the callbacks are done."""
    if end := _turn_enders.get(st.context.headers.get(HEADER, "")):
        end()


class Turns:
    """Stands inside `Connections`, which gives the connection its id."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
            return
        connection = Headers(scope=scope)[HEADER]
        loop, free = asyncio.get_running_loop(), asyncio.Event()
        free.set()

        async def receive_in_turn() -> Message:
            message = await receive()
            if (request := _run_request(message)) is None:
                return message
            with suppress(TimeoutError):
                await asyncio.wait_for(free.wait(), MAX_WAIT_SECONDS)
            if request.rerun_script.fragment_id:
                free.set()
            else:
                free.clear()
            if request.rerun_script.is_auto_rerun:
                # A poll is no action. Its values may be older than the server's, and undo them.
                request.rerun_script.ClearField("widget_states")
                return {**message, "bytes": request.SerializeToString()}
            return message

        _turn_enders[connection] = lambda: loop.call_soon_threadsafe(free.set)
        try:
            await self._app(scope, receive_in_turn, send)
        finally:
            del _turn_enders[connection]


def _run_request(message: Message) -> BackMsg | None:
    try:
        request = BackMsg.FromString(message.get("bytes") or b"")
    except Exception:  # Streamlit reports a damaged message itself.
        return None
    return request if request.HasField("rerun_script") else None

"""Refuses requests that are meant for another name, or that come from another site's page."""

import sys
from functools import lru_cache

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from causal_core.ui.server import access

_POLICY_VIOLATION = 1008
_RESPONSE_HEADERS = {
    # Streamlit tells a page that frames it about its address, which holds the work's id.
    "Content-Security-Policy": "frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _RESPONSE_HEADERS.items():
                    MutableHeaders(scope=message).append(name, value)
            await send(message)

        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif refusal := _refusal(Headers(scope=scope)):
            _tell_operator(refusal)
            if scope["type"] == "http":
                await PlainTextResponse(refusal, status_code=403)(scope, receive, send_guarded)
            else:
                await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
        else:
            # Streamlit would judge a proxy's origin again, by asking an outside service for this
            # machine's public address.
            del MutableHeaders(scope=scope)["origin"]
            await self._app(scope, receive, send_guarded)


def _refusal(headers: Headers) -> str | None:
    host, origin = headers.get("host", ""), headers.get("origin")
    if not access.answers_to(host, address=st.get_option("server.address")):
        return _sentence("Dagfold does not answer to the name", host)
    if origin is not None and not access.is_own_page(origin, host):
        return _sentence("Dagfold does not answer pages from", access.host_in(origin))
    return None


def _sentence(start: str, host: str) -> str:
    if access.name_in(host) is None:
        return "Dagfold does not answer a request with no valid host name."
    return (
        f"{start} {host}. If that is your own address for Dagfold, such as a proxy's, start it "
        f"with --allow-host {host}, or set {access.HOSTS_VARIABLE}={host}."
    )


@lru_cache(maxsize=64)
def _tell_operator(refusal: str) -> None:
    """Once, since a browser shows nothing of a refused connection and keeps trying."""
    print(refusal, file=sys.stderr, flush=True)

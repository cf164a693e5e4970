"""Starts Streamlit's server. `dagfold` runs `app.py` too, so both ways are alike."""

import signal
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.middleware import Middleware

from causal_core.folders import app_folder
from causal_core.ui.server import access, head_start
from causal_core.ui.server.connections import Connections
from causal_core.ui.server.guard import Guard
from causal_core.ui.server.turns import Turns


def serve(*, address: str, port: int | None, open_browser: bool) -> None:
    """Runs until interrupted. The other settings are in `.streamlit/config.toml`."""
    from streamlit.web import cli

    flags = [f"--server.address={address}"]
    if port is not None:
        flags.append(f"--server.port={port}")
    if not open_browser:
        flags.append("--server.headless=true")
    # The server passes these on once it has shut down, which would end in "Aborted!".
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    cli.main(["run", str(app_folder() / "app.py"), *flags], prog_name="dagfold")


def app_options() -> dict[str, Any]:
    """The arguments for `st.App`."""
    head_start.skip_searches()
    middleware = [Middleware(Guard), Middleware(Connections), Middleware(Turns)]
    return {"middleware": middleware, "lifespan": _lifespan}


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    address = st.get_option("server.address")
    url = _url(address)
    print(f"Dagfold is running at {url}\nPress Ctrl+C to stop it.", flush=True)
    if access.is_shared(address):
        key = "may" if access.shares_key() else "may not"
        print(f"Others can reach it. They {key} use an API key from its environment.", flush=True)
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    threading.Thread(target=head_start.prepare_first_picture, daemon=True).start()
    yield


def _url(address: str | None) -> str:
    host = "localhost" if address in (None, "", "0.0.0.0", "::") else address or ""
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = st.get_option("server.baseUrlPath").strip("/")
    return (
        f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}/{path}"
    )

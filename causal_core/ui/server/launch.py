"""Starts Streamlit's server. `app.py` hands it `middleware` and `lifespan`."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware

from causal_core.folders import app_folder
from causal_core.ui.server import access
from causal_core.ui.server.connections import Connections
from causal_core.ui.server.guard import Guard


def serve(*, address: str, port: int | None, open_browser: bool) -> None:
    """Runs until interrupted. The other settings are in `.streamlit/config.toml`."""
    from streamlit.web import cli

    flags = [f"--server.address={address}"]
    if port is not None:
        flags.append(f"--server.port={port}")
    if not open_browser:
        flags.append("--server.headless=true")
    cli.main(["run", str(app_folder() / "app.py"), *flags], prog_name="dagfold")


def middleware() -> list[Middleware]:
    return [Middleware(Guard), Middleware(Connections)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    address = st.get_option("server.address")
    url = _url(address)
    print(f"Dagfold is running at {url}\nPress Ctrl+C to stop it.", flush=True)
    if access.is_shared(address):
        key = "may" if access.shares_key() else "may not"
        print(f"Others can reach it. They {key} use an API key from its environment.", flush=True)
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    threading.Thread(target=_prepare_first_picture, daemon=True).start()
    yield


def _url(address: str | None) -> str:
    host = "localhost" if address in (None, "", "0.0.0.0", "::") else address or ""
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = st.get_option("server.baseUrlPath").strip("/")
    return (
        f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}/{path}"
    )


def _prepare_first_picture() -> None:
    """Use the second in which the browser loads Streamlit's scripts."""
    from causal_core.ui.graph import prepare
    from causal_core.workspace import FIRST_EXAMPLE, example_workspace

    prepare(example_workspace(FIRST_EXAMPLE).graph)

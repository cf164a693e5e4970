"""Starts Streamlit's server in this process."""

import threading
import time

from streamlit import runtime
from streamlit.web import cli

from causal_core.folders import app_folder


def serve(*, address: str, port: int | None, open_browser: bool) -> None:
    """Runs until interrupted. The other settings are in `.streamlit/config.toml`."""
    flags = [f"--server.address={address}"]
    if port is not None:
        flags.append(f"--server.port={port}")
    if not open_browser:
        flags.append("--server.headless=true")
    if address in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks an outside service for this machine's public address.
        flags.append("--browser.serverAddress=localhost")
    threading.Thread(target=_prepare_first_picture, daemon=True).start()
    cli.main(["run", str(app_folder() / "app.py"), *flags], prog_name="dagfold")


def _is_listening() -> bool:
    # The runtime exists a moment before it has a state.
    state = getattr(runtime.get_instance(), "state", None) if runtime.exists() else None
    return state not in (None, runtime.RuntimeState.INITIAL)


def _prepare_first_picture() -> None:
    """Use the second in which the browser loads Streamlit's scripts."""
    while not _is_listening():
        time.sleep(0.02)
    from causal_core.ui.graph import prepare
    from causal_core.workspace import FIRST_EXAMPLE, example_workspace

    prepare(example_workspace(FIRST_EXAMPLE).graph)

"""Starts Streamlit's server in this process."""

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
    cli.main(["run", str(app_folder() / "app.py"), *flags], prog_name="dagfold")

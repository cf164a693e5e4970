"""The built wheel, installed far from the checkout."""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from playwright.sync_api import expect

from causal_core.ui.navigation import PAGES
from tests.support.app import App, Server
from tests.support.graphs import ROOT


@pytest.mark.wheel
def test_the_wheel_runs_the_same_app(browser, tmp_path, monkeypatch):
    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    monkeypatch.delenv("PYTHONPATH", raising=False)
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
    run(sys.executable, "-m", "venv", "env")
    (wheel,) = tmp_path.glob("*.whl")
    programs = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    run(programs / "pip", "install", "--quiet", "--no-deps", wheel)
    # Borrowing the dependencies saves minutes. A plain path does not bring the checkout along.
    packages = run(
        programs / "python", "-c", "import sysconfig; print(sysconfig.get_path('purelib'))"
    )
    Path(packages.strip(), "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = run(programs / "python", "-c", "import causal_core.folders as f; print(f.app_folder())")
    assert Path(where.strip()).is_relative_to(tmp_path.resolve())
    (tmp_path / "chain.txt").write_text("a -> b -> c")
    output = run(programs / "dagfold", "summarize", "chain.txt", "-k", "2", "--format", "json")
    assert json.loads(output)["added_edges"] == 1
    server = Server(tmp_path / "home", command=[programs / "dagfold"], folder=tmp_path)
    with server, App(browser, server) as app:
        expect(app.open().canvas("graph").locator("[data-node]")).to_have_count(25)
        # This shows that the packaged Streamlit settings are in force.
        expect(app.page.get_by_role("button", name="Deploy")).to_have_count(0)
        for title in PAGES.values():
            app.go(title)
        assert b"<svg" in app.go("Review").tab("Report").download("Download report")

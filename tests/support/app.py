"""Runs the real app and drives it in Chromium."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.ui.navigation import MORE
from causal_core.workspace.document import Workspace
from causal_core.workspace.store import Store, new_token
from tests.support.graphs import ROOT
from tests.support.runs import Runs

PATIENCE_MS = int(os.environ.get("DAGFOLD_TEST_PATIENCE_MS", "60000"))
expect.set_options(timeout=PATIENCE_MS)

# Counted in looks and not in time, so that a stalled browser does not pass for an idle one.
IDLE = """(wait) => {
    const busy = !document.querySelector('[data-test-script-state="notRunning"]')
        || document.querySelector('[data-testid="stProgress"], [data-testid="stSkeleton"]');
    if (busy || window.idle?.wait !== wait) window.idle = { wait, looks: 0 };
    return ++window.idle.looks > 11;
}"""


def launch_chromium(playwright):
    names = ("chromium", "chromium-browser", "google-chrome")
    found = os.environ.get("DAGFOLD_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=found)


def unexcused_tracebacks(log):
    """The last line of each traceback, but for Streamlit's own when a tab closes mid-message."""
    joined = re.sub(
        r"\n\s*\n(During handling of the above|The above exception was).*\n\s*\nTraceback.*",
        "",
        log,
    )
    ends = []
    for traceback in joined.split("Traceback (most recent call last):")[1:]:
        # The error that ends a chain is the first line at the margin after the last frame.
        after_frames = traceback.rpartition('  File "')[2].splitlines()[1:]
        ends.append(next((line for line in after_frames if line[:1].strip()), traceback))
    return [end for end in ends if not re.match(r"[\w.]*WebSocketDisconnect\b", end)]


class Server:
    """`dagfold app` on a free loopback port, with `home` as its data folder."""

    def __init__(self, home, *, arguments=(), environment=None, command=None, folder=ROOT):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.store = Store(home)
        self.log = home / "server.log"
        self._folder = folder
        self._command = [*(command or [sys.executable, "-m", "causal_core"]), "app", *arguments]
        self._command += ["--port", str(self.port), "--no-browser"]
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("OPENAI_")}
        self._environment = {**inherited, "DAGFOLD_HOME": str(home), **(environment or {})}
        home.mkdir(parents=True, exist_ok=True)

    def __enter__(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self._command, cwd=self._folder, env=self._environment, stdout=log, stderr=log
            )
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                socket.create_connection(("127.0.0.1", self.port)).close()
                return self
            except OSError:
                time.sleep(0.03)
        self.process.kill()
        raise RuntimeError(f"The app did not start:\n{self.log.read_text()}")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.__exit__()
        self.__enter__()


class App:
    """One visitor, at 1366×768."""

    def __init__(self, browser, server, *, theme="light", **options):
        self.server = server
        self.problems = []
        self._log_start = len(server.log.read_text())
        self.context = browser.new_context(
            viewport={"width": 1366, "height": 768}, color_scheme=theme, **options
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.on("request", self._check_request)
        self.context.on("weberror", lambda event: self.problems.append(event.error.stack))
        self.page = self.context.new_page()
        self._runs = Runs(self.page)

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        shown = self.page.locator('[data-testid="stException"]').count()
        widget_errors = self.page.get_by_text("BidiComponent Error").all_inner_texts()
        self.context.close()
        log = self.server.log.read_text()[self._log_start :]
        assert not unexcused_tracebacks(log), log
        assert "Uncaught app" not in log, log
        if failure is None:
            assert not shown
            assert not self.problems + widget_errors

    def _check_request(self, request):
        if not request.url.startswith((self.server.url, "data:", "blob:", "file:")):
            self.problems.append(f"outside request: {request.url}")

    def open(self, path="", work=None):
        """Go to a page by deep link, with a Graph or a Workspace as the saved work."""
        query = ""
        if work is not None:
            id = new_token()
            workspace = Workspace(graph=work) if isinstance(work, Graph) else work
            self.server.store.save(id, workspace, replacing=None)
            query = f"?w={id}"
        self.page.goto(f"{self.server.url}/{path}{query}")
        self.page.locator(".st-key-unseen").wait_for(state="attached")
        return self.settle()

    def go(self, title):
        """Switch page by the navigation bar."""
        if title in MORE.values():
            self.page.get_by_test_id("stTopNavSection").filter(visible=True).first.click()
        links = self.page.locator('a[data-testid^="stTopNav"]')
        links.filter(has_text=title, visible=True).first.click()
        expect(self.page).to_have_title(f"{title} · Dagfold")
        return self.settle()

    def settle(self):
        """Wait until the last action is answered, and all work has been idle for a moment."""
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while True:
            self.page.wait_for_function(IDLE, arg=time.time(), polling=30)
            if self._runs.answered:
                return self
            assert time.monotonic() < deadline, "The server did not answer the last action."

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).filter(visible=True).first.click()
        return self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        return self.settle()

    def choose(self, label, *options):
        """Pick in a select box or a multiselect."""
        box = self.page.get_by_role("combobox", name=label).filter(visible=True).first
        for option in options:
            box.click()
            box.fill(option)
            self.page.get_by_role("option", name=option, exact=True).click()
            self.settle()
        box.blur()
        return self

    def type(self, label, text):
        field = self.page.get_by_role("textbox", name=label, exact=True)
        field.fill(text)
        field.press("Enter")
        field.blur()
        return self.settle()

    def type_in_table(self, *, row, column, text):
        grid = self.page.get_by_test_id("data-grid-canvas")
        grid.click(position={"x": 90, "y": 50}, force=True)
        for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
            self.page.keyboard.press(key, delay=60)
        self.page.locator("#portal textarea").fill(text)
        self.page.keyboard.press("Enter", delay=200)
        return self.settle()

    def upload(self, name, content):
        buffer = content if isinstance(content, bytes) else content.encode()
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": buffer}
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            self.page.locator("input[type=file]").first.set_input_files(file)
        return self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        return self

    def canvas(self, name):
        return self.page.locator(f'[data-canvas="{name}"]')

    def node(self, canvas, id):
        return self.canvas(canvas).locator(f'[data-node="{id}"]')

    def click_edge(self, canvas, name):
        """Click on the line itself; the middle of a curve's box is usually beside it."""
        line = self.canvas(canvas).locator(f'[data-edge="{name}"] .line')
        line.wait_for(state="attached")
        x, y = line.evaluate(
            """(path) => {
                const point = path.getPointAtLength(path.getTotalLength() / 2);
                const onScreen = point.matrixTransform(path.getScreenCTM());
                return [onScreen.x, onScreen.y];
            }"""
        )
        self.page.mouse.click(x, y)
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).filter(visible=True).first.click()
        return started.value.path().read_bytes()

    def serious_faults(self):
        """What axe-core finds that would keep someone from using the page as it is now."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate((ROOT / "node_modules/axe-core/axe.min.js").read_text("utf-8"))
        found = self.page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        return [
            f"{fault['id']}: {node['html'][:200]} {node['failureSummary'][:250]}"
            for fault in found
            if fault["impact"] in ("serious", "critical")
            for node in fault["nodes"][:3]
        ]

    def saved(self):
        """The workspace on disk that this tab's address points to."""
        (id,) = parse_qs(urlsplit(self.page.evaluate("location.href")).query)["w"]
        return self.server.store.load(id)[0]

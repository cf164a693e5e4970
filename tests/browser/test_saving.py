"""Work is never lost, and never seen by others."""

import json
import signal
import threading

import pytest
from playwright.sync_api import expect

from causal_core.workspace.document import Workspace
from causal_core.workspace.store import new_token
from tests.support.app import App, Server
from tests.support.graphs import G1


def mark(app, name, role):
    app.node("graph", name).click()
    return app.click(role)


def test_opening_an_example_keeps_the_work_to_resume(app):
    app.open(work=Workspace(graph=G1, title="Resumable"))
    app.choose("Or try an example", "Fertilizer and wheat yield").sees("Illustrative")
    app.page.reload()
    expect(app.settle().node("graph", "Wheat yield")).to_be_visible()
    app.tab("Recent work").click("Resume")
    assert app.saved().title == "Resumable"
    app.open("inspect").sees("Resumable")


def test_workspace_downloads_and_uploads_whole(app):
    app.open(work=G1)
    before = mark(app, "A", "Exposure").saved()
    content = app.tab("Download").download("Download workspace")
    assert json.loads(content)["version"] == 2
    address = app.page.url
    app.upload("work.json", content).sees("Opened a workspace")
    assert app.page.url != address
    assert app.saved() == before
    app.upload("work.json", content.replace(b'"version": 2', b'"version": 99')).sees(
        "newer Dagfold"
    )
    app.upload("work.json", content[:300]).sees("damaged")
    assert app.saved() == before


def test_two_tabs_both_keep_their_edits(app, browser, server):
    app.open(work=G1)
    with App(browser, server) as other:
        other.open("?" + app.page.url.split("?")[1])
        mark(app, "A", "Exposure")
        mark(other, "E", "Outcome").sees("changed in another tab")
        assert other.page.url == app.page.url
    assert (app.saved().graph.exposure, app.saved().graph.outcome) == (("A",), ("E",))


def test_behind_a_proxy_only_ones_own_work_is_listed(browser, server):
    proxied = {"extra_http_headers": {"X-Forwarded-For": "192.0.2.1"}}
    earlier, cookie = new_token(), {"name": "dagfold_browser", "value": new_token()}
    server.store.save(new_token(), Workspace(graph=G1, title="Secret"), replacing=None)
    # The first release listed a visitor's work under the cookie.
    server.store.save(earlier, Workspace(graph=G1, title="Earlier"), replacing=None)
    server.store.remember(earlier, browser=cookie["value"])
    with App(browser, server, **proxied) as visitor, App(browser, server, **proxied) as other:
        for each in (visitor, other):
            each.context.add_cookies([cookie | {"url": server.url}])
        visitor.open().sees("Earlier").upload("own.txt", "a -> b")
        expect(visitor.open().node("graph", "a")).to_be_visible()
        expect(visitor.tab("Recent work").page.get_by_test_id("stText")).to_have_text(
            ["own", "Earlier"]
        )
        # The notice must outlast the rerun by which a visitor's browser makes itself known.
        other.open(f"?w={new_token()}").sees("not saved here")
        other.tab("Recent work").sees("Nothing is saved yet")
        visitor.click("Delete").click("Delete for good")
        expect(visitor.page.get_by_test_id("stText")).to_have_text(["Earlier"])


def test_a_file_given_at_launch_is_opened(browser, tmp_path):
    (tmp_path / "given.txt").write_text("Rain -> Mud")
    arguments = [str(tmp_path / "given.txt")]
    with Server(tmp_path, arguments=arguments) as server, App(browser, server) as app:
        expect(app.open().node("graph", "Mud")).to_be_visible()


def test_a_link_to_nothing_gets_a_message(app):
    app.open("?w=../../etc/passwd").sees("does not point to saved work")
    app.open(f"?w={new_token()}").sees("not saved here")


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs a signal that pauses a process")
def test_quick_actions_on_a_stalled_server_all_count(app):
    app.open("review", G1).type("Your name", "Ada")
    app.server.process.send_signal(signal.SIGSTOP)
    try:
        app.page.get_by_role("textbox", name="Note").fill("Seen in two cohorts")
        app.page.get_by_role("button", name="Unsure").click()
        app.page.get_by_role("tab", name="Report").click()
    finally:
        threading.Timer(1.5, app.server.process.send_signal, [signal.SIGCONT]).start()
    (verdict,) = app.settle().saved().verdicts
    assert (verdict.answer, verdict.note) == ("unsure", "Seen in two cohorts")

"""The server is killed under an idle page, which goes on without a reload."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.test_editor import add
from tests.browser.test_saving import mark
from tests.support.app import Server
from tests.support.graphs import G1


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home")) as own:
        yield own


def says(app, text):
    expect(app.page.locator("#saving")).to_contain_text(text)


@contextmanager
def server_down(app):
    app.server.__exit__()
    says(app, "No connection")
    yield
    app.server.__enter__()
    expect(app.page.locator("#saving")).not_to_contain_text("No connection")
    app.settle()


def test_edits_before_during_and_after_are_each_saved_once(app):
    mark(app.open(work=G1), "A", "Exposure")
    says(app, "Saved")
    with server_down(app):
        says(app, "Earlier changes are saved")
        # Streamlit's dialog about the lost connection takes the keyboard when it opens.
        app.page.get_by_role("dialog").get_by_role("button", name="Close").click()
        add(app, "F", 60, 60)
        says(app, "1 edit is not saved")
    says(app, "Saved")
    assert "F" in app.saved().graph.nodes
    mark(app, "E", "Outcome")
    texts = [change.text for change in app.saved().changes]
    assert texts == ["Marked A as exposure", "Added F", "Marked E as outcome"]


def test_a_half_typed_field_can_be_finished(app):
    app.open(work=G1).tab("Download")
    app.page.get_by_role("textbox", name="Title").fill("Half")
    with server_down(app):
        pass
    expect(app.page.get_by_role("textbox", name="Title")).to_have_value("Half")
    app.page.keyboard.press("Enter")
    assert app.settle().saved().title == "Half"


def test_a_new_drawing_is_not_replaced_by_earlier_work(app):
    mark(app.open(work=G1), "A", "Exposure").click("Draw a new graph")
    says(app, "No changes yet")
    with server_down(app):
        pass
    add(app, "F", 200, 200)
    assert app.settle().saved().graph.nodes == ("F",)


def test_text_typed_before_is_applied_by_the_first_click_after(app):
    app.open()
    app.page.get_by_role("textbox", name="One arrow a line").fill("Rain -> Mud")
    with server_down(app):
        pass
    assert app.click("Apply").saved().graph.edges == (("Rain", "Mud"),)

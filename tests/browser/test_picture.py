"""One picture of a summary: opening it, moving it, and doing both by keyboard."""

import pytest
from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.workspace import Workspace
from tests.support.graphs import random_graph

STUDY = Workspace(
    graph=Graph(
        [
            *[("Age", "Smoking"), ("Sex", "Smoking"), ("Age", "Cancer")],
            *[("Smoking", "Tar"), ("Smoking", "Cough"), ("Tar", "Cancer"), ("Cancer", "Death")],
        ]
    ),
    manual_clusters=(("Age", "Sex"), ("Smoking",), ("Tar", "Cough"), ("Cancer",), ("Death",)),
    cluster_names={frozenset(["Age", "Sex"]): "Person", frozenset(["Tar", "Cough"]): "Lungs"},
)


def attributes(app, name, canvas="summary"):
    found = app.canvas(canvas).locator(f"[{name}]")
    return set(found.evaluate_all("(all, name) => all.map((e) => e.getAttribute(name))", name))


def places(app, canvas="summary"):
    script = "(all) => all.map((e) => [e.dataset.node, e.transform.baseVal[0].matrix])"
    script += ".map(([id, m]) => [id, [m.e, m.f]])"
    return dict(app.canvas(canvas).locator("[data-node]").evaluate_all(script))


def focused(app):
    return app.canvas("summary").locator(":focus")


def press(app, *keys):
    for key in keys:
        app.page.keyboard.press(key)
    app.settle()


def test_clusters_open_in_place_and_looking_writes_nothing(app):
    app.open("inspect", STUDY)
    stored, closed = app.saved(), places(app)
    expect(app.canvas("summary").locator('[data-edge="Age → Smoking"] .count')).to_have_text("2")
    app.sees("also allows 4 edges that your graph rules out, 2 of them involving “Person”")
    app.node("summary", "Age").locator(".toggle").click()
    expect(app.node("summary", "Sex")).to_be_visible()
    app.node("summary", "Tar").dblclick()
    expect(app.node("summary", "Cough")).to_be_visible()
    assert attributes(app, "data-edge") == {f"{a} → {b}" for a, b in STUDY.graph.edges}
    app.node("summary", "Sex").click()
    app.sees("Its direct effects: Smoking").click("Close all")
    expect(app.node("summary", "Sex")).to_have_count(0)
    assert places(app) == closed
    app.canvas("summary").locator("xpath=../..").get_by_label("Find a variable").fill("cough")
    press(app, "Enter")
    expect(app.node("summary", "Cough")).to_contain_class("match")
    assert app.saved() == stored


def test_a_moved_cluster_and_the_direction_are_saved_and_shown_on_every_page(app):
    app.open("inspect", STUDY).click("Turn →")
    assert app.saved().arrangement.direction == "LR"
    app.page.wait_for_timeout(500)
    before, box = places(app), app.node("summary", "Tar").bounding_box()
    assert before["Age"][0] < before["Smoking"][0] < before["Tar"][0] < before["Cancer"][0]
    app.page.mouse.move(box["x"] + 30, box["y"] + 30)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + 35, box["y"] + 45, steps=3)
    app.page.mouse.up()
    app.settle()
    moved = places(app)
    assert moved["Tar"][1] > before["Tar"][1] and moved | {"Tar": before["Tar"]} == before
    app.page.reload()
    expect(app.node("summary", "Tar")).to_be_visible()
    assert places(app) == moved
    for page, canvas in (("Summarize", "summary"), ("Review", "review")):
        expect(app.go(page).node(canvas, "Death")).to_be_visible()
        assert places(app, canvas) == moved, page


def test_the_summary_is_explored_by_keyboard_alone(app):
    app.open("inspect", STUDY).node("summary", "Age").focus()
    press(app, "Space")
    expect(focused(app)).to_have_attribute("aria-expanded", "true")
    expect(focused(app)).to_have_accessible_name("Person")
    press(app, "ArrowDown")
    assert focused(app).get_attribute("aria-description").startswith("In Person. Arrows to")
    press(app, "Escape")
    expect(focused(app)).to_have_attribute("aria-expanded", "false")
    press(app, "f")
    expect(focused(app)).to_have_accessible_name("Person → Smoking, stands for 2 edges")
    press(app, "Enter")
    app.sees("stands for 2 edges of your graph")
    x, y = places(app)["Age"]
    press(app, "Escape", "Shift+ArrowUp", "Shift+ArrowUp", "Shift+ArrowLeft")
    (spot,) = (spot for spot in app.saved().arrangement.spots if spot.by_hand)
    assert (spot.members, spot.x, spot.y) == (("Age", "Sex"), x - 20, y - 40)


def test_the_next_change_saves_the_arrangement_that_was_seen(app):
    app.open("inspect", STUDY)
    seen = places(app)
    assert not app.saved().arrangement.spots
    app.type("Cluster name", "A much longer name for this cluster")
    assert {spot.members[0]: [spot.x, spot.y] for spot in app.saved().arrangement.spots} == seen
    assert places(app) == seen


@pytest.mark.parametrize("page", ["", "inspect"])
def test_titles_start_at_11_px_however_large_the_picture(app, page):
    graph = random_graph(1, size=110, density=0.02)
    app.open(page, Workspace(graph=graph, manual_clusters=tuple((name,) for name in graph.nodes)))
    title = app.page.locator("[data-node] .title").first
    size = "(e) => parseFloat(getComputedStyle(e).fontSize) * e.closest('g').getScreenCTM().a"
    assert title.evaluate(size) >= 11
    expect(app.page.locator(".canvas .map")).to_be_visible()
    expect(app.click("Fit").page.locator(".canvas .map")).to_be_hidden()

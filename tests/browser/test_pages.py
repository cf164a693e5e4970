"""Every page by deep link. The `app` fixture fails on any exception or outside request."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from causal_core.drawing.export import export_scene
from causal_core.drawing.scene import graph_scene
from causal_core.graph import Graph
from causal_core.ui.navigation import PAGES
from causal_core.workspace.document import Settings, Workspace
from tests.support.app import App, Server
from tests.support.graphs import AWKWARD_NAMES

NAMES = [*AWKWARD_NAMES, "![x](http://127.0.0.1:9/x.png) :smile: www.example.com", "__proto__"]
NAMES += ["<img src=x onerror=alert(1)>", "<a href=x>y</a></script>"]
AWKWARD = Workspace(
    title=NAMES[-4],
    graph=Graph(
        [*pairwise(NAMES), (NAMES[0], NAMES[5]), (NAMES[2], NAMES[10])],
        bidirected=[(NAMES[1], NAMES[4])],
        exposure=[NAMES[3]],
        outcome=[NAMES[10]],
    ),
    settings=Settings(k=7),
)
MARKUP = '[data-testid="stMain"] :is(img, .katex, a[href*="example"], a[href="z"], a[href="x"])'


def path_of(page):
    return "" if page == "graph" else page


@pytest.mark.parametrize("page", PAGES)
def test_every_tab_keeps_awkward_names_as_text_and_is_accessible(app, page):
    app.open(path_of(page), AWKWARD)
    expect(app.page.get_by_role("heading", level=1)).to_be_visible()
    tabs, number = app.page.get_by_role("tab"), 0
    faults = app.serious_faults()
    expect(app.page.locator(MARKUP)).to_have_count(0)
    while (number := number + 1) < tabs.count():
        tabs.nth(number).click()
        expect(app.settle().page.locator(MARKUP)).to_have_count(0)
        faults += app.serious_faults()
    assert faults == []


@pytest.mark.parametrize("page", sorted(set(PAGES) - {"graph", "tour"}))
def test_with_no_graph_a_page_says_what_to_do(app, page):
    app.open(page, Graph()).sees("There is no graph yet")


def test_one_variable_is_a_graph_too(app):
    app.open(work=Graph(nodes=["Only"]))
    for title in PAGES.values():
        expect(app.go(title).page.get_by_role("heading", level=1)).to_be_visible()


def test_a_deep_link_on_a_cold_server_has_the_navigation(browser, tmp_path):
    with Server(tmp_path) as server, App(browser, server) as app:
        app.open("tour").sees("A causal graph").go("Graph").sees("Summarize this graph")


def test_the_interactive_export_works_offline_with_names_as_text(app, tmp_path):
    file = tmp_path / "graph.html"
    file.write_bytes(export_scene(graph_scene(AWKWARD.graph), "html"))
    app.page.goto(file.as_uri())
    expect(app.page.locator("canvas")).to_be_visible()
    assert app.page.evaluate("[nodes.length, edges.length]") == [
        len(NAMES),
        AWKWARD.graph.edge_count,
    ]
    x, y = app.page.evaluate(
        "(id) => Object.values(network.canvasToDOM(network.getPosition(id)))",
        NAMES.index("<b>x</b>"),
    )
    app.page.locator("canvas").hover(position={"x": x, "y": y})
    expect(app.page.locator(".vis-tooltip")).to_have_text("<b>x</b>")

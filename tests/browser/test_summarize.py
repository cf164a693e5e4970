"""The Summarize page: aims, sliders, moves by hand, and what is saved."""

from dataclasses import replace

from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.question import Question
from causal_core.workspace.current_summary import fold, with_settings
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.examples import example_workspace
from tests.browser.test_main_job import TEACHING, clusters, fold_by
from tests.support.graphs import G1

HELD = replace(TEACHING, manual_clusters=(("A",), ("B", "C"), ("D",), ("E",)))


def slider(app, name):
    return app.page.get_by_role("slider", name=name)


def point_at(app, id):
    box = app.node("summary", id).locator("rect").first.bounding_box()
    app.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=4)


def test_the_first_example_opens_on_its_groups_in_readable_titles(app):
    heart = example_workspace("heart")
    app.open("summarize", heart)
    fewest = fold(with_settings(heart, aim="edges")).summary.added_edges
    app.sees(f"The fewest found is {fewest}.")
    titles = clusters(app).evaluate_all(
        """(boxes) => boxes.map((box) => {
            const title = box.querySelector(".title");
            return parseFloat(getComputedStyle(title).fontSize) * title.getScreenCTM().a;
        })"""
    )
    assert len(titles) == 8 and min(titles) >= 11
    for group in heart.graph.groups:
        expect(
            app.canvas("summary").locator("[data-node]").filter(has_text=group)
        ).to_be_in_viewport()
    expect(app.page.get_by_test_id("stAlert")).to_have_count(0)
    assert app.saved().shown == (), "Looking writes nothing."


def test_my_question_can_be_named_and_labels_the_clusters(app):
    edges = [("Z", "T"), ("Z", "Y"), ("T", "M"), ("M", "N"), ("N", "Y"), ("W", "Z")]
    app.open("summarize", Workspace(graph=Graph(edges), settings=Settings(k=6)))
    fold_by(app, "My question").choose("Treatment", "T").choose("Outcome", "Y")
    app.sees("adjust for Z.").click("Use 5 clusters, the fewest that keep the set")
    app.sees("fold into 5 clusters")
    for id, part in {"Z": "Adjust for", "M": "Mediators", "W": "Leave alone"}.items():
        expect(app.node("summary", id)).to_contain_text(part)
    saved = app.saved()
    assert saved.question == Question(("T",), ("Y",))
    assert ("M", "N") in saved.shown[-1].clusters


def test_a_split_group_shows_the_edges_that_force_it(app):
    graph = G1.replace(groups={"Ends": ["A", "E"], "Middle": ["B", "C", "D"]})
    app.open("summarize", graph).sees("“Ends” is split into an earlier and a later part")
    app.sees("D → E")


def test_a_step_of_k_shows_its_summary_before_the_server_answers(app):
    routes = []

    def connect(route):
        server = route.connect_to_server()
        route.on_message(lambda message: server.send(message) if not routes else None)

    app.page.route_web_socket("**/stream", connect)
    app.open("summarize", TEACHING)
    app.page.wait_for_function(
        """() => [...document.querySelectorAll("div")]
            .some((host) => host.shadowRoot?.widget?.data.ahead?.[4])"""
    )
    routes.append("cut")
    slider(app, "Number of clusters (k)").press("ArrowRight")
    expect(clusters(app)).to_have_count(4)
    app.sees("4 clusters, with 1 added edge")
    assert app.saved().settings.k == 3


def test_k_gives_way_to_the_threshold_and_comes_back(app):
    graph = Graph([("plan time", "run time"), ("run time", "cost"), ("cost", "profit")])
    app.open("summarize", Workspace(graph=graph, settings=Settings(k=2))).sees("off (k from 1)")
    slider(app, "Similarity threshold").press("End")
    app.sees("k gave way from 2 to 3")
    expect(slider(app, "Number of clusters (k)")).to_have_value("3")
    slider(app, "Similarity threshold").press("Home")
    expect(clusters(app)).to_have_count(2)


def test_a_dragged_variable_shows_its_cost_or_its_cycle_before_the_drop(app):
    app.open("summarize", HELD).node("summary", "B").locator(".toggle").click()
    expect(app.node("summary", "C")).to_be_visible()
    app.settle().page.wait_for_timeout(500)
    point_at(app, "C")
    app.page.mouse.down()
    point_at(app, "E")
    app.sees("C cannot move to E: that would close the cycle")
    point_at(app, "D")
    app.sees("Moving C to D adds 2 edges: 3 added edges in all")
    expect(app.canvas("summary").locator(".badge")).to_have_text(["+1 edge", "+2 edges", "cycle"])
    assert app.saved() == HELD
    app.page.mouse.up()
    app.sees("4 clusters, with 3 added edges")
    assert ("C", "D") in app.saved().manual_clusters


def test_a_variable_moves_by_keyboard_and_the_clusters_can_be_had_back(app):
    app.open("summarize", HELD).node("summary", "B").press("Space")
    app.node("summary", "C").press("m")
    app.node("summary", "E").focus()
    app.sees("would close the cycle").page.keyboard.press("n")
    app.sees("5 clusters, with 0 added edges").click("Back to automatic")
    expect(clusters(app)).to_have_count(3)
    app.click("Back to my clusters")
    expect(clusters(app)).to_have_count(5)


def test_a_verdict_saves_the_clusters_that_it_is_about(app):
    app.open("review", G1).click("Agree Shortcut A")
    saved = app.saved()
    (verdict,), (shown,) = saved.verdicts, saved.shown
    assert verdict.first in shown.clusters

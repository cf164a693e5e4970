"""From upload through stepping to inspection."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from causal_core.formats.graph.writing import write_graph
from causal_core.graph import Graph
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.examples import example_workspace
from tests.support.graphs import G1, random_graph

TEACHING = example_workspace("teaching")


def clusters(app):
    return app.canvas("summary").locator("[data-node]")


def fold_by(app, name):
    app.page.get_by_text(name, exact=True).click()
    return app.settle()


def test_upload_step_and_inspect(app):
    app.open()
    expect(app.canvas("graph").locator("[data-node]")).to_have_count(25)
    app.upload("mine.dot", write_graph(G1, "dot"))
    expect(app.canvas("graph").locator("[data-edge]")).to_have_count(5)
    app.click("Summarize this graph").sees("3 clusters, with 2 added edges")
    app.sees("That is also the fewest found")
    expect(app.page.get_by_text("Proven")).to_have_count(0)
    fold_by(app, "Fewest edges").sees("Proven to be the fewest")
    app.click("Previous")
    expect(clusters(app)).to_have_count(4)
    app.sees("B and C merge").sees("adding 1 edge")
    app.page.keyboard.press("ArrowLeft")
    expect(clusters(app)).to_have_count(5)
    app.click("Next")
    expect(clusters(app)).to_have_count(4)
    app.click("Play")
    expect(clusters(app)).to_have_count(3)
    app.go("Inspect").sees("3 members")
    app.tab("What is lost")
    expect(app.canvas("canonical").locator("[data-edge]")).to_have_count(7)
    expect(app.canvas("canonical").locator("[data-edge].added")).to_have_count(2)
    app.sees("C is independent of B, given A.")


def test_failed_upload_names_the_line_and_keeps_the_graph(app):
    app.open(work=G1).upload("broken.dot", "digraph {\n a -> b;\n b -> ;\n}")
    app.sees("line 3")
    expect(app.canvas("graph").locator("[data-node]")).to_have_count(5)
    assert app.saved().graph == G1


def test_two_picked_clusters_give_a_cost_or_the_forbidding_path(app):
    app.open("summarize", TEACHING)
    app.page.get_by_role("slider", name="Merge").fill("0")
    for name in "AD":
        app.node("summary", name).click()
    app.sees("would become a cycle")
    expect(app.canvas("summary").locator("[data-edge].bad")).to_have_count(2)
    for name in "DE":
        app.node("summary", name).click()
    app.sees("could merge, adding 2 edges: E now also counts as caused by B and C")
    app.click("Next").click("Cost and runners-up").sees("Runner-up")


def test_a_summary_edge_shows_real_and_implied_pairs(app):
    held = replace(TEACHING, manual_clusters=(("A", "B", "C"), ("D",), ("E",)))
    app.open("inspect", held).click_edge("summary", "A → D")
    app.sees("stands for 2 edges of your graph").sees("1 pair only implied")
    expect(app.page.get_by_test_id("stText").filter(has_text="A → D")).to_have_count(1)
    app.node("summary", "A").click()
    app.type("Cluster name", "Upstream")
    expect(app.node("summary", "A")).to_contain_text("Upstream")
    app.go("Summarize")
    expect(app.node("summary", "A")).to_contain_text("Upstream")


def test_an_unreachable_k_shows_the_smallest_summary_and_what_to_relax(app):
    graph = G1.replace(exposure=["A"], outcome=["E"])
    app.open("summarize", Workspace(graph=graph, settings=Settings(k=2, aim="edges")))
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("alone")
    expect(clusters(app)).to_have_count(3)
    app.tab("Rules").page.get_by_text("Keep the exposure and the outcome alone").click()
    expect(clusters(app)).to_have_count(2)


def test_clicking_the_loss_chart_sets_k(app):
    app.open("summarize", example_workspace("redshift")).tab("Choose k").sees("Suggested: k =")
    app.page.locator(".vega-embed .mark-symbol path").last.click()
    expect(clusters(app)).to_have_count(12)


def test_presentation_shows_only_picture_sentence_and_stepper(app):
    app.open("summarize", TEACHING).click("Present")
    expect(app.canvas("original")).to_be_hidden()
    assert app.canvas("summary").bounding_box()["width"] > 1250
    app.page.keyboard.press("ArrowLeft")
    app.sees("B and C merge").page.keyboard.press("Escape")
    expect(app.canvas("original")).to_be_visible()


def test_no_step_overlaps_boxes_or_hides_an_edge_behind_one(app):
    graph = random_graph(3, size=30, density=0.12)
    app.open("summarize", Workspace(graph=graph, settings=Settings(k=4, method="cagres")))
    for step in range(0, 27, 2):
        app.page.get_by_role("slider", name="Merge").fill(str(step))
        expect(clusters(app)).to_have_count(30 - step)
        app.canvas("summary").evaluate(
            "(svg) => Promise.all(svg.getAnimations({ subtree: true }).map((a) => a.finished))"
        )
        faults = app.canvas("summary").evaluate(
            """(svg) => {
                const boxes = [...svg.querySelectorAll("[data-node]")].map((node) =>
                    [node.dataset.node, node.querySelector("rect").getBoundingClientRect()]);
                const within = (x, y, b) =>
                    x > b.left + 1 && x < b.right - 1 && y > b.top + 1 && y < b.bottom - 1;
                const faults = [];
                for (const [id, a] of boxes) for (const [other, b] of boxes) {
                    const apart = a.right <= b.left || b.right <= a.left
                        || a.bottom <= b.top || b.bottom <= a.top;
                    if (id < other && !apart) faults.push(`${id} overlaps ${other}`);
                }
                for (const edge of svg.querySelectorAll("[data-edge]")) {
                    const line = edge.querySelector(".line");
                    const ends = edge.dataset.edge.split(" → ");
                    for (let along = 0; along < line.getTotalLength(); along += 8) {
                        const p = line.getPointAtLength(along).matrixTransform(line.getScreenCTM());
                        for (const [id, box] of boxes) {
                            if (!ends.includes(id) && within(p.x, p.y, box)) faults.push(id);
                        }
                    }
                }
                return faults;
            }"""
        )
        assert faults == [], step


def test_a_large_graph_is_shown_by_neighbourhood_and_can_be_searched(app):
    graph = Graph([(f"n{index // 3}", f"n{index + 1}") for index in range(400)])
    app.open(work=Workspace(graph=graph, settings=Settings(method="cagres")))
    app.sees(re.compile("shown of 401 variables"))
    expect(app.node("graph", "n399")).to_have_count(0)
    app.page.get_by_role("searchbox").fill("n399")
    expect(app.node("graph", "n399")).to_be_visible()
    app.go("Summarize")
    expect(clusters(app)).to_have_count(10)
    app.page.get_by_role("slider", name="Merge").fill("5")
    app.sees("near this merge")
    app.go("Inspect").tab("What is lost").sees("each cell counts")

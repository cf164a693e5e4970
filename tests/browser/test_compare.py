from itertools import pairwise

from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.workspace.document import Settings, Workspace
from tests.support.graphs import AWKWARD_NAMES, G1


def test_methods_are_compared_on_simulated_data_and_then_on_the_users(app):
    settings = Settings(k=3, method="cagres", apart=(("B", "C"),))
    app.open("compare", Workspace(graph=G1, settings=settings)).sees("Press Compare")
    assert not app.saved().findings
    app.click("Compare").sees("the fewest possible").sees("Transit clusters: no result.")
    app.sees("Overlap, on simulated data, is the mean over all 9 causal pairs.")
    expect(app.canvas("by best").locator("[data-node]")).to_have_count(3)
    assert b"overlap (simulated data)" in app.download("Download CSV")
    (finding,) = app.saved().findings
    assert (finding.kind, len(finding.rows)) == ("comparison", 6)

    table = LinearModel(G1).sample(200).drop(columns="E").to_csv(index=False)
    app.go("Effects").tab("Your data").upload("study.csv", table)
    app.go("Compare").sees("Overlap, on your data, is the mean over all 5 causal pairs.")
    app.page.get_by_role("slider").press("ArrowRight")
    app.sees("Press Compare")
    expect(app.canvas("by best")).to_have_count(0)


def test_every_method_says_why_it_cannot_meet_k(app):
    graph = Graph(pairwise(AWKWARD_NAMES), exposure=[AWKWARD_NAMES[3]], outcome=[AWKWARD_NAMES[7]])
    app.open("compare", Workspace(graph=graph, settings=Settings(k=2, method="cagres")))
    app.click("Compare").sees("No method found a summary of 2 clusters").sees("<b>x</b>")
    expect(app.page.get_by_text(": no result.")).to_have_count(6)

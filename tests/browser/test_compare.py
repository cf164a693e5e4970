from itertools import pairwise

from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.workspace.document import Settings, Workspace
from tests.support.graphs import AWKWARD_NAMES, G1


def test_the_page_opens_on_a_result_and_keeps_it_only_when_asked(app):
    settings = Settings(k=3, method="cagres", apart=(("B", "C"),))
    app.open("compare", Workspace(graph=G1, settings=settings))
    app.sees("the fewest possible").sees("Transit clusters: no result.")
    app.sees("Overlap, on simulated data, is the mean over all 9 causal pairs.")
    app.sees("SSumM, a summarizer for any network")
    expect(app.canvas("by method").locator("[data-node]")).to_have_count(3)
    app.choose("Summary by", "CIC (reconstructed)").sees("from a third party")
    assert b"overlap (simulated data)" in app.download("Download CSV")
    assert not app.saved().findings
    (finding,) = app.click("Add to the report").saved().findings
    assert (finding.kind, len(finding.rows)) == ("comparison", 9)


def test_every_method_says_why_it_cannot_meet_k(app):
    graph = Graph(pairwise(AWKWARD_NAMES), exposure=[AWKWARD_NAMES[3]], outcome=[AWKWARD_NAMES[7]])
    app.open("compare", Workspace(graph=graph, settings=Settings(k=2, method="cagres")))
    app.sees("No method found a summary of 2 clusters").sees("<b>x</b>")
    expect(app.page.get_by_text(": no result.")).to_have_count(9)

"""A review meeting, and the tour."""

from dataclasses import replace

from playwright.sync_api import expect

from causal_core.inference.estimation.simulation import LinearModel
from causal_core.review.levels import Level
from causal_core.review.verdicts import judge
from causal_core.workspace.current_summary import fold
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.file_format import write_workspace
from tests.support.graphs import AWKWARD_NAMES, G1, random_graph

FOUR = Workspace(graph=G1, settings=Settings(k=4, method="cagres"))


def test_mark_by_click_and_key_then_mend_undo_and_report(app, tmp_path):
    app.open("review", FOUR).sees("7 checks in place of 10 pairs")
    app.type("Your name", "Reviewer 1").type("Note", "<b>sure</b>").click("Agree Shortcut A")
    app.page.keyboard.press("u")
    app.settle().sees("2 done").sees("D directly causes E").click("Disagree Shortcut D")
    verdicts = app.saved().verdicts
    assert [verdict.answer for verdict in verdicts] == ["agree", "unsure", "disagree"]
    assert [verdict.note for verdict in verdicts] == ["<b>sure</b>", "", ""]
    assert {verdict.reviewer for verdict in verdicts} == {"Reviewer 1"}
    app.click("Delete").sees("Deleted D → E")
    assert ("D", "E") not in app.saved().graph.edges
    app.tab("Verdicts").sees("Out of date (1)").sees("Checked (2)")
    app.tab("Claims").click("Undo").tab("Verdicts").sees("Checked (3)")
    (tmp_path / "report.html").write_bytes(app.tab("Report").download("Download report"))
    app.page.goto((tmp_path / "report.html").as_uri())
    app.sees("Reviewer 1 agrees: <b>sure</b>")
    expect(app.page.locator("figure svg")).to_have_count(3)


def test_a_colleagues_copy_shows_the_disagreement(app):
    claim = Level(FOUR, fold(FOUR).summary).claims[0]
    theirs = judge(FOUR, claim, "disagree", reviewer=AWKWARD_NAMES[7])
    app.open("review", judge(FOUR, claim, "agree", reviewer="Reviewer 1")).tab("Verdicts")
    app.upload("theirs.json", write_workspace(theirs))
    app.sees("Added 1 verdict").sees("Reviewers differ (1)")
    assert len(app.saved().verdicts) == 2


def test_a_claim_that_the_data_contradicts_comes_first(app):
    truth = G1.replace(edges=[*G1.edges, ("A", "E")])
    table = LinearModel(truth, seed=1).sample(3000).to_csv(index=False)
    app.open("effects", FOUR).tab("Your data").upload("study.csv", table)
    app.go("Review").sees("The data contradicts this")
    expect(app.page.get_by_role("heading", level=3)).to_contain_text("between A and E")


def test_a_large_cluster_opens_into_its_own_summary(app):
    graph = random_graph(1, size=30, density=0.1)
    app.open("review", replace(FOUR, graph=graph, settings=Settings(k=1)))
    app.click("Open this cluster and review its parts").sees("Up one level")
    expect(app.canvas("review").locator("[data-node]")).to_have_count(6)
    app.page.get_by_role("searchbox").press_sequentially("dau")
    app.click("Agree Shortcut A").tab("Verdicts").sees("Checked (1)")


def test_the_tour_ends_with_the_learners_own_merges(app):
    app.open("tour")
    for title in (
        "A merge",
        "costs",
        "forbidden",
        "canonical DAG",
        "lost independence",
        "Your turn",
    ):
        app.click("Continue")
        expect(app.page.get_by_role("heading", level=1)).to_contain_text(title)
    for pair in ("DE", "BC"):
        for name in pair:
            app.node("summary", name).click()
        app.click("Merge them")
    app.sees("you added 3 edges. CaGreS adds 2, and the fewest possible is 2")

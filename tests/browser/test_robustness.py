import csv
import io
from itertools import pairwise

from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.workspace.document import Settings, Workspace
from tests.support.graphs import AWKWARD_NAMES, G1, random_graph

H1 = Workspace(
    graph=G1.replace(exposure=["B"], outcome=["E"]),
    settings=Settings(k=4, method="cagres", roles_alone=False),
)


def rows(app):
    return list(csv.reader(io.StringIO(app.download("Download CSV").decode("utf-8-sig"))))


def press(app, text):
    app.page.get_by_text(text, exact=True).filter(visible=True).first.click()
    return app.settle()


def more(app, experiment):
    return press(app.tab("More"), experiment)


def paste(app, text):
    app.page.get_by_label("Or paste it").fill(text)
    return app.click("Compare")


def test_edits_by_clicking_leave_the_saved_graph_alone(app):
    app.open("robustness", H1).tab("Try it").sees("Click an arrow to change it")
    assert not app.saved().findings
    app.click_edge("scratch copy", "A → B").sees("Absorbed: after 1 edit the summary is unchanged")
    app.node("scratch copy", "A").click()
    app.sees("Now click the variable").settle()
    app.node("scratch copy", "E").click()
    app.sees("Visible: the summary gains 1 edge").settle()
    expect(app.canvas("after").locator(".link.focus")).to_have_count(1)
    assert [row[:2] for row in rows(app)[1:]] == [
        ["Delete A → B", "absorbed"],
        ["Add A → E", "visible"],
    ]
    press(app, "Summarized afresh").sees("Summarized afresh, the edited graph")
    press(press(app.click("Clear"), "Clusters held fixed"), "Click reverses")
    app.click_edge("scratch copy", "C → D").sees("Breaks the grouping: the clusters would form")
    assert not app.saved().findings
    saved = app.click("Add to the report").saved()
    assert saved.graph == H1.graph
    assert saved.findings[0].sentence.startswith("Breaks the grouping")


def test_the_case_study_gives_the_worked_values_and_keeps_the_work(app):
    app.open("robustness", H1).tab("Try it").click("Redshift case study")
    app.sees("7 edges and 23 added edges").sees("23 of the graph's 23 edges").sees(
        "Absorbed: after"
    )
    press(app, "Five extra edges").sees("gains 2 edges and now has 9, which exposes 3 of the 5")
    app.click("Back to my graph")
    expect(app.node("scratch copy", "A")).to_be_visible()
    assert app.saved() == H1


def test_single_edits_are_coloured_and_ranked(app):
    more(app.open("robustness", H1), "Which edges matter?").sees("absorbs 4 of 5 deletions")
    expect(app.canvas("edges").locator(".link.warn")).to_have_attribute("data-edge", "D → E")
    assert ["delete", "D", "directed", "E", "visible", "1"] in rows(app)
    press(app, "Reversing an edge")
    expect(app.canvas("edges").locator(".link.bad")).to_have_count(4)
    press(app, "Adding an edge").sees("Visible if it points to E")
    app.tab("What to check first").sees("Adjusting for A rests on")
    press(app, "C has no direct effect on B").sees("The back-door path B ← C → D → E is open.")
    assert app.serious_faults() == []
    assert app.saved() == H1


def test_many_errors_are_not_shown_for_other_settings_and_can_be_stopped(app):
    more(app.open("robustness", H1), "Many errors at once").sees("Press Run")
    app.click("Run").sees("its adjustment set for the effect of B on E was valid")
    assert {row[0] for row in rows(app)[1:]} == {"agreement", "valid", "no set", "bias"}
    assert app.click("Add to the report").saved().findings[0].title == "Many errors at once"
    press(app.click("Settings"), "Extra edges").sees("Press Run")
    large = Workspace(graph=random_graph(0, 100, 0.05), settings=Settings(method="cagres"))
    more(app.open("robustness", large), "Many errors at once")
    app.page.get_by_role("button", name="Run", exact=True).click()
    app.click("Stop").sees("stopped")
    assert not app.saved().findings
    app.page.get_by_role("button", name="Start again").click()
    app.sees("Trial").click("Stop")


def test_a_second_version_with_other_names_and_a_cycle(app):
    more(app.open("robustness", H1), "Two versions")
    paste(app, "digraph { a -> ").sees("The second version was not read.")
    paste(app, "a -> b -> d -> a\nc -> d -> Result").sees("has the cycle")
    app.sees("Not compared, being only in yours: E.").sees("Second: D → A")
    app.page.get_by_role("button", name="Match names").click()
    app.click("These are the same").sees("Among 5 shared variables")
    assert [row[2:4] for row in rows(app)[1:]] == [["no edge", "D → A"], ["A → C", "no edge"]]


def test_awkward_names_stay_text_on_every_tab(app):
    graph = Graph(pairwise(AWKWARD_NAMES), exposure=[AWKWARD_NAMES[7]], outcome=["it's"])
    app.open("robustness", Workspace(graph=graph, settings=Settings(k=5, method="cagres")))
    more(app, "Which edges matter?")
    assert "'=1+1" in {row[1] for row in rows(app)}
    app.tab("What to check first").sees(f"{AWKWARD_NAMES[7][:12]}")
    expect(app.page.get_by_role("link", name="y", exact=True)).to_have_count(0)
    more(more(app, "Many errors at once"), "Two versions")
    paste(app, 'digraph { "=1+1" -> "<b>x</b>" }').sees("2 shared variables")


def test_a_graph_without_edges_says_what_to_do(app):
    app.open("robustness", Workspace(graph=Graph(nodes=["A"]), settings=Settings(method="cagres")))
    more(app, "Which edges matter?").sees("no edge that could be wrong")
    app.tab("What to check first").sees("An effect needs two variables")
    more(app, "Many errors at once").sees("no edges to get wrong")

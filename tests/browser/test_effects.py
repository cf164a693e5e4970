from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.question import Question
from causal_core.workspace.document import Settings, Workspace
from tests.support.graphs import AWKWARD_NAMES, G1

TWO_SETS = Graph(
    [("A", "T"), ("A", "B"), ("B", "Y"), ("T", "M"), ("M", "Y"), ("T", "Y")],
    exposure=["T"],
    outcome=["Y"],
)


def work(graph, *clusters):
    return Workspace(
        graph=graph,
        settings=Settings(method="cagres", k=3, roles_alone=False, separate_latents=False),
        manual_clusters=clusters or None,
    )


def press(app, text):
    app.page.get_by_text(text, exact=True).filter(visible=True).first.click()
    return app.settle()


def test_the_question_and_the_set_are_saved_and_shared_with_robustness(app):
    opened = work(TWO_SETS, *((name,) for name in TWO_SETS.nodes))
    app.open("effects", opened).sees("To find the effect of T on Y, adjust for A.")
    assert app.serious_faults() == []
    assert app.saved() == opened
    app.choose("valid sets", "2. Most precise: B").sees("adjust for B.")
    app.go("Robustness").sees("Adjusting for B rests on")
    app.go("Effects").page.get_by_role("button", name="Total effect").click()
    press(app, "Only the direct effect").sees("direct effect of T on Y, adjust for A and M.")
    app.choose("Add a treatment", "B").sees("direct effect of T and B on Y, adjust for M.")
    assert app.saved().question == Question(("T", "B"), ("Y",), direct=True)
    assert not app.saved().findings


def test_an_answer_that_rests_on_the_order_says_so_and_can_be_mended(app):
    app.open("effects", work(TWO_SETS, ("A", "T"), ("B",), ("M",), ("Y",)))
    app.sees("rests on the order inside the cluster of T").sees("T comes after A")
    app.click("Summarize for this question").sees("The summary agrees. If its arrows")
    app.click("Estimate the effect")
    expect(app.page.get_by_role("tab", selected=True)).to_have_text("Size of the effect")


def test_a_split_brings_a_lost_answer_back(app):
    graph = Graph(
        [("U", "Z"), ("Z", "T"), ("Z", "Y"), ("T", "Y")],
        latent=["U"],
        exposure=["T"],
        outcome=["Y"],
    )
    app.open("effects", work(graph, ("U", "Z"), ("T",), ("Y",)))
    app.sees("not identifiable from the summary")
    app.click("Split the cluster").sees("The summary agrees.")
    press(app, "Check my own set").sees("The back-door path T ← Z → Y is open.")
    expect(
        press(app, "Original graph").canvas("effects-original").locator(".link.bad")
    ).to_have_count(2)
    app.choose("I would adjust for", "Z").sees("Your set is valid.").click("Use this set")
    assert app.saved().adjustment == ("Z",)
    app.page.get_by_role("button", name="Total effect").click()
    app.choose("Variables that you cannot measure", "Z").sees("No adjustment set exists")


def test_data_that_contradicts_the_graph_reaches_the_report_only_when_asked(app):
    table = LinearModel(G1.replace(edges=[*G1.edges, ("C", "E")])).sample(2000)
    app.open("effects", work(G1, ("A",), ("B", "C"), ("D",), ("E",)))
    app.sees("Keep this guess").tab("Test against data").sees("The data contradicts none")
    app.page.get_by_role("button", name="Use my own data").click()
    app.upload("study.csv", table.to_csv(index=False)).page.keyboard.press("Escape")
    app.sees("C and E should be independent given D")
    assert not app.saved().findings
    assert app.click("Add to the report").saved().findings[0].rows[0][0] == "contradicted"
    assert not app.click("Remove from the report").saved().findings


def test_a_graph_is_suggested_from_data_when_there_is_none(app):
    app.open("effects", Graph())
    app.upload("study.csv", LinearModel(G1, seed=1).sample(3000).to_csv(index=False))
    app.click("Suggest a graph").sees("Found 5 edges.")
    app.click("Open it in the editor")
    expect(app.page).to_have_title("Graph · Dagfold")
    assert set(app.settle().saved().graph.undirected) == {("A", "B"), ("A", "C")}


def test_awkward_names_stay_text_on_every_tab(app):
    *causes, treatment, outcome = [*AWKWARD_NAMES[:3], *AWKWARD_NAMES[4:7], *AWKWARD_NAMES[3::4]]
    edges = [
        (treatment, outcome),
        *((cause, end) for cause in causes for end in (treatment, outcome)),
    ]
    app.open("effects", work(Graph(edges, exposure=[treatment], outcome=[outcome])))
    app.sees('adjust for say "hi", a, b, back\\slash\\')
    app.tab("More").sees("No. The graph does not imply that")
    press(app, "Do-calculus").sees("Summary: rule 2")
    press(app.tab("Test against data"), "Original graph").sees("The data contradicts")
    expect(app.page.locator('.katex, a[href="z"]')).to_have_count(0)

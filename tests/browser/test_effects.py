from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel, model_with_clear_effect
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.examples import example_workspace
from tests.inference.test_estimation import TRIANGLE, triangle
from tests.support.graphs import AWKWARD_NAMES, G1


def work(graph, *clusters):
    return Workspace(
        graph=graph,
        settings=Settings(method="cagres", k=3, roles_alone=False, separate_latents=False),
        manual_clusters=clusters or None,
    )


def effects_found(app):
    return [finding.title for finding in app.saved().findings if finding.kind == "effect"]


def test_an_example_answers_at_once_with_simulated_data(app):
    example = example_workspace("teaching")
    app.open("effects", example).sees("Original graph: Adjust for")
    assert not app.saved().findings
    truth = model_with_clear_effect(example.graph, "C", "E").total_effect("B", "E")
    app.choose("Treatment (the cause)", "B")
    app.tab("Size of the effect").sees(f"The true effect in this simulation is {truth:.3g}.")
    app.sees("Whichever of its cluster mates").settle()
    assert effects_found(app) == ["Effect of B on E (simulated data)"]
    app.click("Run DoWhy's refuters").sees("Placebo treatment")
    app.tab("Independence").sees("Yes. The graph implies that B is independent of E given D.")
    app.tab("Do-calculus").sees("Summary: rule 2 allows this equation.")
    app.tab("Test against data").sees("Original graph: The data contradicts none")


def test_a_split_brings_a_lost_answer_back(app):
    graph = Graph(
        [("U", "Z"), ("Z", "T"), ("Z", "Y"), ("T", "Y")],
        latent=["U"],
        exposure=["T"],
        outcome=["Y"],
    )
    app.open("effects", work(graph, ("U", "Z"), ("T",), ("Y",)))
    app.sees("not identifiable from the summary")
    app.click("Split the cluster").sees("Summary: Adjust for Z.")
    app.page.get_by_text("Check my own set").click()
    app.sees("The back-door path T ← Z → Y is open.")
    expect(app.canvas("effects-original").locator(".link.bad")).to_have_count(2)
    app.choose("I would adjust for", "Z").sees("Original graph: valid.")
    app.page.get_by_role("button", name="Unobserved: 1").click()
    app.choose("Variables that you cannot measure", "Z").sees("Z is not observed")


def test_own_data_is_matched_corrected_and_never_mixed_with_older_results(app):
    table = triangle().set_axis(["confounder", "t", "y"], axis=1)
    app.open("effects", work(TRIANGLE.replace(exposure=["T"], outcome=["Y"])))
    app.tab("Your data").upload("study.csv", table.to_csv(index=False, sep=";", decimal=","))
    app.sees("Unobserved, for lack of a column: Z.")
    app.upload("bad.csv", "a,a\n1,2\n").sees("two columns are named “a”")
    app.tab("Size of the effect").sees("With a column for Z, adjustment would work.")
    app.tab("Your data").choose("It stands for the variable", "Z")
    app.tab("Size of the effect").sees("Raising T by 1 raises Y by 2.0").settle()
    assert effects_found(app) == ["Effect of T on Y (study.csv)"]
    app.tab("Your data").choose("Its type", "category")
    assert not effects_found(app)
    app.tab("Size of the effect").sees("Z is a category with 4,000 levels")
    expect(app.page.get_by_text("Raising T by 1")).to_have_count(0)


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
    app.sees('Adjust for say "hi", a, b, back\\slash\\')
    app.tab("Size of the effect").sees("Raising <b>x</b> by 1")
    app.tab("Independence").sees("does not imply that")
    app.tab("Do-calculus").sees("Does this hold? P(")
    app.tab("Test against data").sees("Original graph: The data contradicts")
    expect(app.page.locator('.katex, a[href="z"]')).to_have_count(0)

import time

import pytest
from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.workspace.current_summary import fold, similarity_of
from causal_core.workspace.document import Settings, Workspace
from tests.support.app import App, Server
from tests.support.graphs import AWKWARD_NAMES, G1
from tests.support.llm_server import LlmServer, true_score

KEY = "sk-made-up-for-tests-0123456789"
TIMES = Graph(
    [("query size", name) for name in ("plan time", "run time", "rows read", "rows sent")]
)


@pytest.fixture
def llm():
    with LlmServer() as running:
        yield running


def many(size):
    """With k at the top, so that no time goes into folding."""
    graph = Graph(nodes=[f"sensor {index}" for index in range(size)])
    return Workspace(graph=graph, settings=Settings(k=size))


def type_in(app, label, text):
    box = app.page.get_by_label(label, exact=True).and_(app.page.locator("input"))
    box.fill(text)
    box.press("Enter")
    app.settle()


def upload(app, text):
    file = {"name": "ours.csv", "mimeType": "text/csv", "buffer": text.encode()}
    app.page.locator('input[type="file"]').set_input_files(file)
    app.settle()


def use_server(app, llm):
    app.click("Model and key")
    type_in(app, "Server address", llm.address)
    type_in(app, "Key", KEY)
    app.page.keyboard.press("Escape")
    app.sees("127.0.0.1")


def test_the_suggested_threshold_reaches_k_and_its_consequence_is_shown(app):
    app.open("similarity", Workspace(graph=TIMES, settings=Settings(k=3, aim="edges"))).tab(
        "Scores"
    )
    app.sees("10 of 10 pairs may share a cluster. The smallest k possible is 1.")
    box = app.canvas("similarity").bounding_box()
    assert box["height"] > 480 and box["y"] + box["height"] <= 768
    app.page.get_by_role("button", name="Use 0.").click()
    app.settle().sees("2 of 10 pairs may share a cluster. The smallest k possible is 3.")
    assert {("plan time", "run time"), ("rows read", "rows sent")} < set(
        fold(app.saved()).summary.clusters
    )


def test_a_click_on_the_map_edits_the_pair_under_the_pointer(app):
    app.open("similarity", Graph(nodes=AWKWARD_NAMES)).tab("Scores")
    surface = app.canvas("similarity").locator("canvas")
    spot = {"x": 620, "y": 200}
    surface.hover(position=spot)
    pair = frozenset(app.canvas("similarity").locator(".tip b").all_inner_texts())
    surface.click(position=spot)
    app.settle()
    type_in(app, "Score", "0.9")
    app.sees("with 1 edit of yours")
    assert app.saved().similarity.edits == {pair: 0.9}
    surface.hover(position=spot)
    app.sees("Similarity: 0.90").click("Undo")
    assert not app.saved().similarity.edits


def test_a_file_replaces_the_scores_but_keeps_edits_and_never_blocks_k(app):
    app.open("similarity", Workspace(graph=G1, settings=Settings(k=4, threshold=0.9)))
    app.tab("Scores").tab("By hand")
    type_in(app, "Score", "0.05")
    app.tab("File")
    upload(app, "b,c,0.4\nA,B,0.7\nd,Zed,0.1")
    app.sees("Not in the graph, so left out: “Zed”").sees("the file ours.csv")
    saved = app.saved()
    assert (similarity_of(saved).score("A", "B"), saved.settings.threshold) == (0.05, 0.4)
    assert not fold(saved).problem
    upload(app, "B,C,0.4\nA,B,seven")
    app.sees("Problem on line 2")
    assert app.saved() == saved
    app.tab("From names").click("Use the names").click("Go back to the file ours.csv")
    assert app.saved().similarity == saved.similarity


def test_a_model_is_asked_only_after_the_plan_and_a_failure_changes_nothing(app, llm):
    app.open("similarity", G1).tab("Scores").tab("Language model")
    expect(app.page.get_by_role("button", name="Send 1 request")).to_be_disabled()
    use_server(app, llm)
    app.click("Show what is sent").sees("You help an expert")
    app.page.keyboard.press("Escape")
    assert not llm.received
    llm.script = ["wrong key"]
    app.click("Send 1 request").sees("did not accept the key")
    assert app.saved().similarity.filled is None
    app.click("Send 1 request").sees("Nothing needs to be sent")
    expect(app.page.get_by_text("did not accept the key")).to_have_count(0)
    assert similarity_of(app.saved()).score("A", "D") == true_score("A", "D") / 10
    assert llm.received[-1].headers["authorization"] == f"Bearer {KEY}"
    files = [file for file in app.server.log.parent.rglob("*") if file.is_file()]
    assert not any(KEY.encode() in file.read_bytes() for file in files)


def test_a_visitor_behind_a_proxy_cannot_type_an_address(browser, server):
    with App(browser, server, extra_http_headers={"X-Forwarded-For": "127.0.0.1"}) as visitor:
        visitor.open("similarity", G1).tab("Scores").tab("Language model").click("Model and key")
        visitor.sees("only its owner can set the address")
        expect(visitor.page.get_by_role("textbox", name="Server address")).to_have_count(0)


def test_stopping_a_model_keeps_the_answers_so_far(app, llm):
    app.open("similarity", many(20)).tab("Scores").tab("Language model")
    use_server(app, llm)
    llm.script = ["good", "slow"]
    app.page.get_by_role("button", name="Send 3 requests").click()
    app.sees("1 of 3 requests answered").click("Stop")
    assert app.saved().similarity.filled is None
    app.click("Send 2 requests").sees("Nothing needs to be sent")


def test_a_typed_cluster_name_outlasts_the_models_suggestions(app, llm):
    app.open("similarity", Workspace(graph=TIMES, settings=Settings(k=3, threshold=0.4)))
    app.tab("Cluster names")
    type_in(app, "plan time and run time", "*Speed*")
    app.page.get_by_text("Let a language model suggest names").click()
    use_server(app.settle(), llm)
    app.click("Send 1 request").sees("Every cluster has a name")
    assert sorted(app.saved().cluster_names.values()) == ["*Speed*", "About rows read"]


def test_a_large_map_zooms_to_a_variable_that_is_searched_for(app):
    app.open("similarity", many(120)).tab("Scores")
    expect(app.canvas("similarity")).to_have_attribute("data-span", "120")
    app.page.get_by_role("searchbox", name="Find a variable").fill("sensor 77")
    expect(app.canvas("similarity")).to_have_attribute("data-span", "20")


def test_groups_from_a_model_apply_only_after_the_proposal(app, llm):
    app.open("similarity", G1).sees("no groups yet")
    app.page.get_by_text("Ask a model from here").click()
    use_server(app.settle(), llm)
    app.click("Send 1 request").sees("A proposal, not applied yet")
    assert not app.saved().graph.groups
    app.click("Use these groups").sees("2 groups hold 5 of the 5 variables")
    assert app.saved().graph.groups == {"Early": ("A", "B"), "Late": ("C", "D", "E")}


def test_a_pasted_reply_needs_no_key(app):
    app.open("similarity", G1).page.get_by_text("Copy the prompt into").click()
    app.sees("You help an expert sort")
    box = app.page.get_by_role("textbox", name="Paste its reply here")
    box.fill("I cannot say.")
    app.click("Show the proposal").sees("No groups were recognised")
    box.fill(
        'Sure!\n```json\n{"groups": [{"name": "*Middle*", "variables": ["b", "C", "Z"]}]}\n```'
    )
    app.click("Show the proposal").sees("*Middle*: B and C").sees("not a variable of the graph")
    assert not app.click("Discard").saved().graph.groups


def test_visitors_spend_the_environments_key_only_if_it_is_shared(browser, llm, tmp_path):
    environment = {"OPENAI_API_KEY": KEY, "OPENAI_BASE_URL": llm.address}
    proxied = {"X-Forwarded-For": "127.0.0.1"}
    with (
        Server(tmp_path, environment=environment) as server,
        App(browser, server, extra_http_headers=proxied) as visitor,
    ):
        visitor.open("similarity", G1).tab("Scores").tab("Language model")
        visitor.click("Send 1 request").sees("Nothing needs to be sent")
    assert KEY not in str(llm.received[0].headers)


def test_closing_the_tab_stops_the_requests(browser, server, llm):
    llm.script = ["good", "slow"]
    with App(browser, server) as visitor:
        visitor.open("similarity", many(40)).tab("Scores").tab("Language model")
        use_server(visitor, llm)
        visitor.page.get_by_role("button", name="Send").click()
        visitor.sees("1 of")
    time.sleep(3)
    llm.release.set()
    time.sleep(1)
    assert len(llm.received) == 2

"""The Review page, the page that is sent round, and a live meeting."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from causal_core.inference.estimation.simulation import LinearModel
from causal_core.workspace.current_summary import with_settings
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.renaming import swap_names
from tests.review.studies import STUDY, answer_file, top_of
from tests.support.app import App, Server
from tests.support.graphs import G1, random_graph
from tests.support.participant import Participant

FOUR = Workspace(graph=G1, settings=Settings(k=4, method="cagres"))
MARKUP = "</script><img src=x onerror=alert(1)>"
AWKWARD = swap_names(STUDY, "Income", MARKUP)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def answers(app):
    return [(v.reviewer, v.answer, v.round) for v in app.saved().verdicts]


def phone(context, width=390, height=700):
    page = context.new_page()
    page.set_viewport_size({"width": width, "height": height})
    return page


def assert_fits(page):
    for name in ("Agree", "Disagree", "Unsure"):
        expect(button(page, name)).to_be_in_viewport(ratio=1)
    assert page.evaluate("sheet.scrollWidth <= innerWidth")


def test_a_review_by_keyboard_ends_in_an_edit_and_a_report(app):
    app.open("review", STUDY).sees("rests on 9 of the 16 claims")
    keys = app.page.keyboard

    def tab_to(role, name):
        wanted = app.page.get_by_role(role, name=name).first
        expect(wanted).to_be_visible()
        for _ in range(80):
            if wanted.evaluate("target => target === document.activeElement"):
                return
            keys.press("Tab")
        pytest.fail(f"Tab does not reach {name}")

    keys.press("u")
    app.sees("1 of 9 done").settle()
    tab_to("textbox", "Your name")
    keys.type("Reviewer 1")
    tab_to("textbox", "Note")
    keys.type("<b>sure</b>")
    tab_to("button", "Disagree")
    keys.press("Enter")
    tab_to("combobox", "What is true instead")
    app.settle()
    keys.type("hidden")
    keys.press("ArrowDown")
    keys.press("Enter")
    tab_to("button", "Make this edit")
    assert not app.serious_faults()
    keys.press("Enter")
    app.sees("Added").settle()
    saved = app.saved()
    assert answers(app) == [("Reviewer 1", "unsure", 1), ("Reviewer 1", "disagree", 1)]
    assert saved.verdicts[1].note == "<b>sure</b>" and len(saved.graph.bidirected) == 1
    app.click("Undo").tab("Report")
    assert not app.saved().graph.bidirected
    assert b"Reviewer 1 disagrees: &lt;b&gt;sure" in app.download("Download report")
    assert app.download("Download for Word").startswith(b"PK")


def test_the_page_sent_round_works_offline_on_a_phone(app, browser, tmp_path):
    file = tmp_path / "review.html"
    file.write_bytes(app.open("review", AWKWARD).tab("Colleagues").download("reviewer's page"))
    with App(browser, app.server, offline=True) as reviewer:
        page = reviewer.page = phone(reviewer.context)
        page.goto(file.as_uri())
        page.get_by_label("Your name").fill("Reviewer 1")
        button(page, "Start").click()
        button(page, "Agree").click()
        assert_fits(page)
        while MARKUP not in page.get_by_role("heading", level=2).inner_text():
            button(page, "Next").click()
        page.set_viewport_size({"width": 320, "height": 480})
        page.keyboard.press("d")
        page.get_by_label("One variable").select_option(MARKUP)
        page.get_by_label("What is true instead").select_option(index=1)
        page.get_by_label("Note").fill(MARKUP)
        page.reload()
        expect(page.get_by_label("Note")).to_have_value(MARKUP)
        expect(page.get_by_label("What is true instead")).to_have_value("0")
        assert_fits(page)
        assert not reviewer.serious_faults()
        assert page.evaluate("document.images.length === 1 && picture.naturalWidth > 0")
        button(page, "Finish").click()
        sent = reviewer.download("Save my answers")
    files = {"one.json": sent, "bad.json": b"{}", "again.json": sent}
    files["two.json"] = answer_file("Reviewer 2", ("Parks", "Stroke", "unsure"))
    app.page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    )
    app.sees("Read 3 files. Added 3 verdicts").sees("was left out").sees("The panel (2)")
    app.settle().click("Make this edit").sees("Deleted")
    assert MARKUP in app.saved().changes[-1].text


def test_a_note_a_verdict_and_a_meeting_outlast_a_kill(browser, tmp_path):
    with Server(tmp_path) as server, App(browser, server) as app:
        app.open("review", STUDY).type("Your name", "Host").click("Next Shortcut N")
        claim = app.page.get_by_role("heading", level=3).inner_text()
        app.tab("Colleagues").click("Start the meeting")
        url = app.page.get_by_test_id("stCode").inner_text().strip()
        assert url.startswith("http://127.0.0.1:")
        with browser.new_context() as context:
            page = phone(context)
            page.goto(url)
            page.get_by_label("Your name").fill("Reviewer 1")
            button(page, "Join").click()
            light = Participant(url).join("Reviewer 2")
            app.sees("2 people have joined").click("Go to the claims")
            expect(page.get_by_role("heading", name=claim)).to_be_visible()
            assert_fits(page)
            button(page, "Disagree").click()
            page.get_by_label("Note").fill(MARKUP)
            expect(page.get_by_role("status")).to_contain_text("is counted")
            app.sees("1 of 2 have voted")
            assert not answers(app) and "onerror" not in app.page.content()

            server.restart()
            app.sees("interrupted, with 1 vote").settle()
            with pytest.raises(ConnectionError):
                light.view()
            app.type("Your name", "Host").page.get_by_role("textbox", name="Note").fill(
                "Half typed"
            )
            app.settle()
            agree = app.page.get_by_role("button", name="Agree").first
            server.__exit__()
            expect(agree).to_be_disabled()
            server.__enter__()
            expect(agree).to_be_enabled()
            app.settle().click("Unsure Shortcut U").sees("1 of 9 done")
            (own,) = app.saved().verdicts
            assert (own.reviewer, own.note, own.claim) == ("Host", "Half typed", claim)

            app.click("Back Shortcut B").tab("Colleagues").click("Go on with the meeting")
            assert light.vote("agree") == 204
            app.click("Go to the claims").sees("2 of 2 have voted")
            app.click("Reveal the votes")
            expect(page.locator("#result")).to_contain_text(MARKUP)
            app.click("Vote again")
            expect(page.get_by_text("Round 2")).to_be_visible()
            button(page, "Agree").click()
            app.sees("Round 2: 1 of 2").click("End").click("End the meeting")
            expect(page.get_by_text(re.compile("has ended|may be over"))).to_be_visible()
        assert answers(app)[1:] == [
            ("Reviewer 1", "disagree", 1),
            ("Reviewer 2", "agree", 1),
            ("Reviewer 1", "agree", 2),
        ]


def test_the_hosts_buttons_stay_when_a_poll_overtakes_a_full_run(app):
    polling = False

    def relay(socket):
        """Drops what a full run draws in a fragment, as Streamlit does when a poll is waiting."""

        def forward(frame):
            nonlocal polling
            message = ForwardMsg.FromString(frame)
            if message.HasField("new_session"):
                polling = bool(message.metadata.run.fragment_ids)
            if polling or not message.delta.fragment_id:
                socket.send(frame)

        socket.connect_to_server().on_message(forward)

    app.page.route_web_socket("**/stream", relay)
    app.open("review", STUDY).tab("Colleagues").click("Start the meeting")
    app.sees("Nobody has joined").click("Go to the claims").sees("Round 1: 0 of 0")
    app.click("Reveal the votes").click("Vote again").sees("Round 2: 0 of 0")
    app.click("End").click("End the meeting").sees("Your name")


def test_a_second_browser_starts_at_the_first_claim_and_both_verdicts_count(app, browser):
    first = app.open("review", STUDY).page.get_by_role("heading", level=3).inner_text()
    link = app.page.url.partition("&")[0]
    app.click("Agree Shortcut A").tab("Report")
    with App(browser, app.server) as other:
        other.page.goto(link)
        other.sees("1 of 9 done, 0 by you").settle().click("Unsure Shortcut U")
    assert [verdict.claim for verdict in app.saved().verdicts] == [first, first]
    assert b"1 agree, 1 unsure" in app.download("Download report")


def test_answers_that_come_back_after_a_change_of_k_can_be_made_to_count(app):
    sent = top_of(STUDY).sent_from(STUDY)
    app.open("review", with_settings(sent, k=3, method="cagres")).tab("Colleagues")
    app.upload("one.json", answer_file("Reviewer 1", ("Age", "Walking", "agree")))
    app.sees("1 verdict does not count now").click("Go back to the reviewed clusters")
    app.sees("Accepted (1)")


def test_a_visitor_behind_a_proxy_cannot_open_a_meeting(browser, server):
    with App(browser, server) as visitor:
        visitor.context.set_extra_http_headers({"X-Forwarded-For": "127.0.0.2"})
        visitor.open("review", STUDY).tab("Colleagues").sees("can only be held")
        expect(visitor.page.get_by_role("button", name="Start the meeting")).to_have_count(0)


def test_a_claim_that_the_data_contradicts_comes_first(app):
    truth = G1.replace(edges=[*G1.edges, ("A", "E")])
    table = LinearModel(truth, seed=1).sample(3000).to_csv(index=False)
    app.open("effects", FOUR).tab("Test against data")
    app.page.get_by_role("button", name="Use my own data").click()
    app.upload("study.csv", table).page.keyboard.press("Escape")
    app.go("Review").sees("The data contradicts this")
    expect(app.page.get_by_role("heading", level=3)).to_contain_text("between A and E")


def test_a_large_cluster_opens_into_its_own_summary(app):
    graph = random_graph(1, size=30, density=0.1)
    app.open("review", replace(FOUR, graph=graph, settings=Settings(k=1)))
    app.click("Open this cluster and review its parts").sees("Up one level")
    expect(app.canvas("review").locator("[data-node]")).to_have_count(6)
    app.page.get_by_role("searchbox").press_sequentially("dau")
    app.click("Agree Shortcut A").tab("Colleagues").sees("Accepted (1)")
    assert len(app.saved().review.levels) == 1 == len(app.saved().verdicts)

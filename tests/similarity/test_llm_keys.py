import logging
import traceback

import pytest

from causal_core.folders import data_folder
from causal_core.similarity.llm import sending
from causal_core.similarity.llm.scoring import ScoringPlan, llm_similarity
from causal_core.similarity.llm.settings import LlmError, llm_settings
from tests.similarity.conftest import KEY
from tests.support.graphs import G1
from tests.support.llm_server import LlmServer


def test_the_environment_names_the_model_address_and_key(server, monkeypatch):
    monkeypatch.setenv("OPENAI_MODEL", "general")
    assert llm_settings().model == "general"
    monkeypatch.setenv("DAGFOLD_LLM_MODEL", "ours")
    llm_similarity(G1)
    assert server.received[0].body["model"] == "ours"
    assert server.received[0].headers["authorization"] == f"Bearer {KEY}"


@pytest.mark.parametrize("typed_key", ["", "typed-key"])
def test_a_typed_address_gets_nothing_from_the_environment(server, monkeypatch, typed_key):
    for name in ("API_KEY", "ADMIN_KEY", "ORG_ID", "PROJECT_ID"):
        monkeypatch.setenv(f"OPENAI_{name}", "secret")
    monkeypatch.setenv("OPENAI_CUSTOM_HEADERS", "Authorization: Bearer secret\nApi-Key: secret")
    with LlmServer() as typed:
        ScoringPlan(G1, llm_settings(address=typed.address, key=typed_key)).run()
    (request,) = typed.received
    assert "secret" not in repr(request)
    assert request.headers.get("authorization") == (f"Bearer {typed_key}" if typed_key else None)
    assert not server.received


def test_a_redirect_is_not_followed(server):
    with LlmServer() as elsewhere:
        server.behaviour, server.redirect_to = "redirect", elsewhere.address
        with pytest.raises(LlmError, match="redirects"):
            llm_similarity(G1)
    assert not elsewhere.received


def test_the_key_is_in_no_log_traceback_repr_or_file(server, caplog):
    caplog.set_level(logging.DEBUG)
    server.script = ["wrong key"]
    plan = ScoringPlan(G1, llm_settings())
    with pytest.raises(LlmError) as caught:
        plan.run()
    plan.run()
    saved = "".join(file.read_text() for file in data_folder().rglob("*.*"))
    assert saved and caplog.text
    shown = [saved, caplog.text, repr(vars(plan)), *traceback.format_exception(caught.value)]
    assert KEY not in "".join(shown)


def test_without_a_key_nothing_is_sent(monkeypatch):
    sent = []
    monkeypatch.setattr(sending.Client, "ask", lambda *arguments: sent.append(arguments))
    with pytest.raises(LlmError, match="needs a key"):
        llm_similarity(G1)
    assert not sent


@pytest.mark.parametrize(
    "typed",
    [
        {"address": KEY},
        {"address": "localhost:8000"},
        {"address": "http://[::1"},
        {"address": "http://localhost:port/v1"},
        {"address": f"http://me:{KEY}@localhost/v1"},
        {"address": f"http://localhost/v1?key={KEY}"},
        {"key": f"{KEY}\n{KEY}"},
        {"key": f"“{KEY}”"},
    ],
)
def test_a_slip_in_the_settings_is_refused_without_repeating_it(typed):
    with pytest.raises(LlmError) as caught:
        llm_settings(**typed)
    assert KEY not in str(caught.value)


def test_a_bad_number_in_the_environment_is_named(monkeypatch):
    monkeypatch.setenv("DAGFOLD_LLM_PAIRS", "many")
    with pytest.raises(LlmError, match="DAGFOLD_LLM_PAIRS must be a whole number"):
        llm_settings()

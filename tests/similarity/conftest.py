import os

import pytest

from tests.support.llm_server import LlmServer

KEY = "sk-made-up-for-tests-0123456789"


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch, tmp_path):
    """No test sees the developer's own key, server or saved answers."""
    for name in list(os.environ):
        if name.startswith(("OPENAI_", "DAGFOLD_LLM_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("DAGFOLD_HOME", str(tmp_path / "home"))


@pytest.fixture
def server(clean_environment, monkeypatch):
    """A loopback server, named in the environment together with a key."""
    with LlmServer() as running:
        monkeypatch.setenv("OPENAI_BASE_URL", running.address)
        monkeypatch.setenv("OPENAI_API_KEY", KEY)
        yield running

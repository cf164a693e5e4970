import threading

import pytest
import streamlit as st

from causal_core.ui.state import jobs


@pytest.mark.parametrize(("patience", "first", "watchers"), [(0, None, 1), (0.4, "done", 0)])
def test_work_that_is_not_waited_for_reruns_the_page_however_soon_it_ends(
    monkeypatch, patience, first, watchers
):
    placed = []
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(st, "fragment", lambda watch, run_every: lambda *_: placed.append(watch))
    monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
    results = [jobs.run("slot", 1, lambda _: "done", label=None, patience=patience) for _ in "ab"]
    assert (results, len(placed)) == ([first, "done"], watchers)

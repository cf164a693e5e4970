import streamlit as st

from causal_core.ui.widgets import fields


def test_a_select_box_ignores_an_option_that_it_no_longer_has(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    chosen = []
    widget = fields.bound_among("box", ["new 1", "new 2"], "new 1", chosen.append)
    for sent in ("old 1", "new 2"):
        st.session_state["box"] = sent
        widget["on_change"]()
    assert chosen == ["new 2"]

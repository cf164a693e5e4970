import pytest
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


@pytest.mark.parametrize(
    ("is_delivered", "sent", "edits"), [(False, 8, []), (False, 7, [7]), (True, 8, [8])]
)
def test_a_replaced_value_is_an_edit_only_once_the_browser_has_the_new_one(
    monkeypatch, is_delivered, sent, edits
):
    monkeypatch.setattr(st, "session_state", {"k": 8})
    chosen = []
    widget = fields.bound("k", 5, chosen.append)
    if is_delivered:
        fields.delivered()
    st.session_state["k"] = sent
    widget["on_change"]()
    assert chosen == edits

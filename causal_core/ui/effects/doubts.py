"""Questions about the user's columns, each with its answers as buttons."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from causal_core.inference.estimation import ColumnReview, notes
from causal_core.ui.effects import data
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.wording import listing


def ask(text: str, answers: Mapping[str, Callable[[], None]], *, key: str, warning: bool) -> None:
    """A line of plain text with buttons beside it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        if warning:
            st.warning(escape(text), icon=":material/warning:")
        else:
            st.markdown(escape(text), width="stretch")
        for label, action in answers.items():
            st.button(escape(label), key=f"doubt {key} {label}", on_click=action)


def missing_codes(review: ColumnReview) -> None:
    if not review.codes:
        return
    codes = tuple(code for code, _ in review.codes)
    answers = {
        f"Treat {listing(codes, most=2)} as missing": partial(_add, "missing", review.name, codes),
        "Keep as real": partial(_add, "genuine", review.name, codes),
    }
    ask(notes.likely_codes(review), answers, key=review.name, warning=True)


def few_values(review: ColumnReview, *, warning: bool = False) -> None:
    if not review.few_values:
        return
    answers = {
        label: partial(data.choose_for, "types", review.name, kind)
        for label, kind in (("Read as a category", "category"), ("Keep as a number", "number"))
    }
    ask(notes.few_values(review), answers, key=review.name, warning=warning)


def _add(field: str, column: str, codes: tuple[str, ...]) -> None:
    known = getattr(session.workspace().data, field).get(column, ())
    data.choose_for(field, column, tuple(dict.fromkeys([*known, *codes])))

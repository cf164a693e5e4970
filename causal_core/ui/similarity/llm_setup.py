"""The choice of model, server and key. None of it is saved: it lasts as long as the tab."""

import os
from dataclasses import replace

import streamlit as st

from causal_core.similarity.llm import (
    DEFAULT_MODEL,
    PAIRS_RANGE,
    LlmSettings,
    llm_settings,
)
from causal_core.ui.state import session
from causal_core.ui.widgets import fields


def ask_for_field() -> str:
    def describe(text: str) -> None:
        session.change(lambda w: replace(w, similarity=replace(w.similarity, context=text)))

    context = session.workspace().similarity.context
    st.text_input(
        "Your field, in a line",
        placeholder="Such as: heart disease in adults",
        **fields.bound("llm context", context, describe),
    )
    return context


def ask_for_settings() -> LlmSettings:
    shared_key = session.may_use_environment_key()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        ask_for_field()
        with st.popover("Model and key"):
            key = st.text_input(
                "Key",
                type="password",
                autocomplete="off",
                placeholder="Taken from OPENAI_API_KEY"
                if shared_key and _is_set("OPENAI_API_KEY")
                else "",
                help="The API key from your provider. It is never saved. A server on your own "
                "computer usually needs none.",
                **fields.kept("llm key", "", lasting=True),
            )
            named = _is_set("DAGFOLD_LLM_MODEL") or _is_set("OPENAI_MODEL")
            model = st.text_input(
                "Model",
                placeholder="Taken from the environment" if named else DEFAULT_MODEL,
                **fields.kept("llm model", "", lasting=True),
            )
            address = _address()
            pairs = st.number_input(
                "Pairs per request",
                *PAIRS_RANGE,
                step=50,
                placeholder=os.environ.get("DAGFOLD_LLM_PAIRS") or "Automatic",
                help="Automatic suits any server. More pairs mean fewer requests.",
                **fields.kept("llm pairs", None, lasting=True),
            )
    return llm_settings(
        model=model, address=address, key=key, pairs=pairs, use_environment_key=shared_key
    )


def _address() -> str:
    if not session.is_local():
        # Otherwise any visitor could make this machine call hosts on its own network.
        st.caption("On a shared server, only its owner can set the address (OPENAI_BASE_URL).")
        return ""
    typed: str = st.text_input(
        "Server address",
        placeholder="Taken from OPENAI_BASE_URL" if _is_set("OPENAI_BASE_URL") else "OpenAI",
        help="Any OpenAI-compatible server, such as http://localhost:11434/v1. "
        "An address typed here gets only a key typed here.",
        **fields.kept("llm address", "", lasting=True),
    )
    return typed


def _is_set(name: str) -> bool:
    return bool(os.environ.get(name, "").strip())

"""Keeps an input's value safe while background work reruns the page."""

from typing import Any

import streamlit as st


def steady(binding: dict[str, Any]) -> dict[str, Any]:
    """The arguments from `session.bound` or `kept`, with the value as the default too.

    A widget reports its default as it appears, and a job's polling would take that for an edit.
    """
    return binding | {"value": st.session_state[binding["key"]]}

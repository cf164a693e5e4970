"""The app's pages, and the bar that leads to them."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from causal_core.folders import app_folder

PAGES = {
    "graph": "Graph",
    "summarize": "Summarize",
    "similarity": "Similarity",
    "inspect": "Inspect",
    "robustness": "Robustness",
    "effects": "Effects",
    "compare": "Compare",
    "review": "Review",
    "tour": "Tour",
}


def page(name: str) -> StreamlitPage:
    file = app_folder() / "pages" / f"{name}.py"
    return st.Page(file, title=PAGES[name], default=name == "graph")


def show_bar() -> StreamlitPage:
    """The page that the address asks for."""
    return st.navigation([page(name) for name in PAGES], position="top")

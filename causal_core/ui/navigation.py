"""The app's pages, and the bar that leads to them."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from causal_core.folders import app_folder

MAIN_PATH = {
    "graph": "Graph",
    "summarize": "Summarize",
    "inspect": "Inspect",
    "effects": "Effects",
    "review": "Review",
}
MORE = {
    "robustness": "Robustness",
    "similarity": "Similarity",
    "compare": "Compare",
    "tour": "Tour",
}
PAGES = MAIN_PATH | MORE


def page(name: str) -> StreamlitPage:
    file = app_folder() / "pages" / f"{name}.py"
    return st.Page(file, title=PAGES[name], default=name == "graph")


def show_bar() -> StreamlitPage:
    """The page that the address asks for."""
    sections = {"": list(map(page, MAIN_PATH)), "More": list(map(page, MORE))}
    return st.navigation(sections, position="top")

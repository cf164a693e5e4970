"""The page's colours, for charts that do not take them by themselves."""

import streamlit as st


def text_colour() -> str:
    return "#FAFAFA" if st.context.theme.type == "dark" else "#31333F"


def page_colour() -> str:
    return "#171614" if st.context.theme.type == "dark" else "#FFFFFF"

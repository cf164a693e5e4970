"""A five-minute tour, from one merge to an adjustment set."""

import streamlit as st

from causal_core.ui import shell
from causal_core.ui.tour import STEPS


def main() -> None:
    number = st.session_state.setdefault("lesson", 0)
    title, show = list(STEPS.items())[number]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(f"Tour, {number + 1} of {len(STEPS)}: {title}", anchor=False)
        st.button("Back", disabled=number == 0, on_click=turn_to, args=(number - 1,))
        if number + 1 < len(STEPS):
            st.button("Continue", type="primary", on_click=turn_to, args=(number + 1,))
        else:
            shell.link("graph", "Go to my graph", primary=True)
    show()


def turn_to(number: int) -> None:
    st.session_state["lesson"] = number


shell.run_page(main, needs_dag=False)

"""What if my edges are wrong?"""

import streamlit as st

from causal_core.ui import shell
from causal_core.ui.robustness import many_errors, risks, scan, versions, what_if
from causal_core.ui.state import current
from causal_core.ui.widgets import controls


def main() -> None:
    heading, size = st.columns([3, 1], vertical_alignment="top")
    with heading:
        shell.heading("What if my edges are wrong?")
    with size, st.container(horizontal_alignment="right"), st.popover("Number of clusters"):
        controls.k_slider()
    if shown := current.summary():
        shell.tabs(
            "robustness",
            {
                "Try it": lambda: what_if.show(shown),
                "Which edges matter?": lambda: scan.show(shown),
                "What to check first": lambda: risks.show(shown),
                "Many errors at once": lambda: many_errors.show(shown),
                "Two versions": lambda: versions.show(shown),
            },
        )


shell.run_page(main)

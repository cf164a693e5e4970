"""What if my edges are wrong?"""

import streamlit as st

from causal_core.ui import robustness, shell
from causal_core.ui.state import Current, current
from causal_core.ui.widgets import controls, fields


def main() -> None:
    heading, size = st.columns([3, 1], vertical_alignment="top")
    with heading:
        shell.heading("What if my edges are wrong?")
    with size, st.container(horizontal_alignment="right"), st.popover("Number of clusters"):
        controls.k_slider()
    if shown := current.summary():
        # Each tab is imported when it is opened.
        shell.tabs(
            "robustness",
            {
                "What to check first": lambda: robustness.risks.show(shown),
                "Try it": lambda: robustness.what_if.show(shown),
                "More": lambda: more(shown),
            },
        )


def more(shown: Current) -> None:
    experiments = {
        "Which edges matter?": lambda: robustness.scan.show(shown),
        "Many errors at once": lambda: robustness.many_errors.show(shown),
        "Two versions": lambda: robustness.versions.show(shown),
    }
    looks = {"horizontal": True, "label_visibility": "collapsed"}
    name = fields.choose(st.radio, "Experiment", "experiment", list(experiments), None, **looks)
    experiments[name]()


shell.run_page(main)

"""What is independent of what, what must I adjust for, how large is the effect?"""

import streamlit as st

from causal_core.inference.estimation import worker
from causal_core.ui import shell
from causal_core.ui.effects import (
    adjusting,
    columns,
    discovering,
    estimating,
    independence,
    rules,
    testing,
)
from causal_core.ui.state import current, session


def main() -> None:
    shell.heading("What must I adjust for, and how large is the effect?")
    if len(session.workspace().graph.nodes) < 2:
        st.info("An effect needs two variables. Add more on the Graph page.")
        shell.link("graph", "Go to the Graph page", primary=True)
    elif shown := current.summary():
        shell.tabs(
            "effects",
            {
                "What to adjust for": lambda: adjusting.show(shown),
                "Size of the effect": lambda: estimating.show(shown),
                "Independence": lambda: independence.show(shown),
                "Do-calculus": lambda: rules.show(shown),
                "Test against data": lambda: testing.show(shown),
                "Your data": lambda: columns.show(shown.summary.graph),
                "Graph from data": discovering.show,
            },
        )
        worker.preload()


shell.run_page(main)
if not session.workspace().graph.nodes:
    with shell.errors_shown():
        discovering.show()

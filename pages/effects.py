"""What is independent of what, what must I adjust for, how large is the effect?"""

import streamlit as st

from causal_core.question import Question
from causal_core.ui import effects, shell
from causal_core.ui.state import Current, current, session
from causal_core.ui.widgets import fields, question_picker

ESTIMATE = "Size of the effect"


def main() -> None:
    shell.heading("What must I adjust for, and how large is the effect?")
    question = question_picker.show()
    if question is None:
        st.info("An effect needs two variables. Add more on the Graph page.")
        shell.link("graph", "Go to the Graph page", primary=True)
    elif shown := current.summary():
        # Each tab is imported when it is opened, since those with data load slowly.
        shell.tabs(
            "effects",
            {
                "What to adjust for": lambda: effects.adjustment_tab.show(
                    shown, question, to_estimate
                ),
                ESTIMATE: lambda: effects.estimating.show(shown),
                "Test against data": lambda: effects.data_tests_tab.show(shown),
                "More": lambda: more(shown, question),
            },
        )


def to_estimate() -> None:
    st.session_state["effects tabs"] = ESTIMATE


def more(shown: Current, question: Question) -> None:
    tools = {
        "Independence": lambda: effects.independence_tab.show(shown, question),
        "Do-calculus": lambda: effects.do_calculus_tab.show(shown, question),
        "Graph from data": lambda: effects.discovery_tab.show(),
    }
    looks = {"horizontal": True, "label_visibility": "collapsed"}
    tools[fields.choose(st.radio, "Tool", "effects tool", list(tools), None, **looks)]()


shell.run_page(main)
if not session.workspace().graph.nodes:
    with shell.errors_shown():
        effects.discovery_tab.show()

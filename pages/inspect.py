"""What is in this cluster or edge, and what did I lose? The canonical DAG."""

import streamlit as st

from causal_core.ui import bold, shell
from causal_core.ui.inspect import canonical, finding, independences, overview
from causal_core.ui.state import Current, current


def main() -> None:
    shell.heading("What is inside, and what did I lose?")
    if not (shown := current.summary()):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.markdown(bold(finding.sentence(shown)), width="stretch")
        shell.link("effects", "Next: ask about an effect", primary=True)
    shell.tabs(
        "inspect",
        {
            "Clusters and arrows": lambda: overview.show(shown),
            "What is lost (canonical DAG)": lambda: lost(shown),
        },
    )


def lost(shown: Current) -> None:
    canonical.show(shown)
    independences.show(shown)


shell.run_page(main)

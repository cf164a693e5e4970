"""Which variables belong together?"""

import streamlit as st

from causal_core.ui import shell
from causal_core.ui.similarity import by_hand, groups, heat_map, llm, naming, sources, threshold
from causal_core.ui.state import current, session


def main() -> None:
    shell.heading("Which variables belong together?")
    graph = session.workspace().graph
    if len(graph.nodes) < 2:
        st.info("Similarity compares two variables, and this graph has one. Add some more.")
        shell.link("graph", "Go to the Graph page", primary=True)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(groups.finding(graph))
        shell.link("summarize", "See the summary", quiet=True)
    shell.tabs("together", {"Groups": groups.show, "Scores": scores, "Cluster names": names})


def scores() -> None:
    picture, side = st.columns([3, 2], gap="medium")
    folded = None
    with picture, shell.errors_shown():
        # The map comes first: the search for a summary would slow it down.
        if cells := heat_map.prepared():
            frame = st.container()
            with shell.errors_shown():
                folded = current.folded(session.workspace())
            with frame:
                heat_map.show(cells, current.named(folded.summary) if folded else None)
    with side:
        threshold.sliders(folded)
        threshold.effects(folded)
        llm.watch()
        sources.in_use()
        shell.tabs(
            "similarity",
            {
                "From names": sources.names,
                "Language model": llm.scores,
                "File": sources.file,
                by_hand.TAB: by_hand.show,
            },
        )


def names() -> None:
    llm.watch()
    naming.show(current.summary())


shell.run_page(main)

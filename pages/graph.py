"""What is my graph? Examples, upload, paste, draw."""

import streamlit as st

from causal_core.graph import Graph
from causal_core.ui import shell
from causal_core.ui.graph import editor, finding, forms, mending, opening, saved_work
from causal_core.ui.state import session


def main() -> None:
    shell.heading("What is my graph?")
    picture, side = st.columns([3, 1])
    with picture:
        editor.show(height=610)
    graph = session.workspace().graph
    with side:
        with st.container():
            next_step(graph)
            opening.origin()
        opening.sources()
        shell.link("tour", "New here? Take the five-minute tour", quiet=True)
    shell.tabs(
        "graph",
        {
            "Text": lambda: forms.text(graph),
            "Tables": lambda: forms.tables(graph),
            "Download and recent work": saved_work.show,
        },
    )


def next_step(graph: Graph) -> None:
    if not graph.nodes:
        st.info("Double-click the canvas to add your first variable.")
    elif not graph.is_dag:
        mending.show(graph)
    elif not graph.edge_count:
        st.info("Add the other variables, then drag each cause onto its effect to draw an arrow.")
    else:
        st.markdown(f"**{finding.claims(graph)}** {finding.advice(graph)}")
        shell.link("summarize", "Summarize this graph", primary=True)


shell.run_page(main, needs_dag=False)

"""What is my graph? Examples, upload, paste, draw."""

import streamlit as st

from causal_core.drawing import graph_scene, saved_places
from causal_core.formats.graph import write_graph
from causal_core.graph import Graph
from causal_core.ui import shell
from causal_core.ui.graph import editor, mending, opening, saved_work, views
from causal_core.ui.state import session
from causal_core.ui.widgets import canvas, downloads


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
            "Text": lambda: views.text_view(graph),
            "Edge table": lambda: views.edge_table(graph),
            "Variables": lambda: views.variable_table(graph),
            "Download": lambda: download(graph),
            "Recent work": saved_work.recent_work,
        },
    )


def next_step(graph: Graph) -> None:
    if not graph.nodes:
        st.info("Double-click the canvas to add your first variable.")
    elif not graph.is_dag:
        mending.show(graph)
    else:
        st.markdown(
            "Each arrow claims that one thing causes another. Dagfold folds the graph into a few "
            "clusters, so that you can check those claims."
        )
        shell.link("summarize", "Summarize this graph", primary=True)


def download(graph: Graph) -> None:
    saved_work.this_work()
    if graph.nodes:
        scene = graph_scene(graph)
        places = saved_places(graph, scene) if canvas.is_readable(scene) else None
        downloads.graph_files("graph", lambda key: write_graph(graph, key), scene, places=places)


shell.run_page(main, needs_dag=False)

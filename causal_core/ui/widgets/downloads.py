"""Download buttons. Files are made only when a button is clicked."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from causal_core.drawing import (
    MAX_LINKS,
    MAX_NODES,
    PICTURE_FORMATS,
    Folding,
    Scene,
    drawable,
    export_scene,
)
from causal_core.formats.graph import FORMATS, export_warnings, summary_graph
from causal_core.formats.graph.writers import scene_as_tikz
from causal_core.formats.table import write_csv
from causal_core.graph import Graph
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.workspace import write_workspace

_DRAWN = ("tikz", *PICTURE_FORMATS)


def button(label: str, make: Callable[[], str | bytes], filename: str, mime: str) -> None:
    def content() -> bytes:
        made = make()
        # Excel needs the mark to show accents in a CSV file.
        encoding = "utf-8-sig" if mime == "text/csv" else "utf-8"
        return made if isinstance(made, bytes) else made.encode(encoding, "replace")

    safe_name = re.sub(r"[^\w .()-]+", "_", filename)[-120:]
    st.download_button(
        label, content, safe_name, mime, key=f"download {label} {filename}", on_click="ignore"
    )


def workspace_file() -> None:
    desk = session.desk()
    # Read at the click, so that a title typed just before it is in the file.
    name = f"{desk.workspace.title}.dagfold.json"
    button("Download workspace", lambda: write_workspace(desk.workspace), name, "application/json")


def table(label: str, rows: Callable[[], Iterable[Iterable[object]]], filename: str) -> None:
    """A CSV file that a spreadsheet cannot mistake for formulas. The first row is the header."""
    button(label, lambda: write_csv(rows()), filename, "text/csv")


def graph_files(
    what: str, write: Callable[[str], str], scene: Scene | None, *, like: Graph | None = None
) -> None:
    """A choice of every file and picture format for one graph, with what a format would lose.

    The warnings are about what the scene shows or, without one, about a graph `like` it.
    """
    pictured = scene if scene and drawable(scene) else None
    formats: dict[str, Any] = FORMATS | PICTURE_FORMATS
    labels = {key: f.label for key, f in formats.items() if pictured or key not in _DRAWN}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = fields.choose(
            st.selectbox, f"Format of the {what}", f"{what} format", labels, width=300
        )
        make: Callable[[], str | bytes] = partial(write, key)
        if pictured and key in _DRAWN:
            make = (
                partial(scene_as_tikz, pictured)
                if key == "tikz"
                else partial(export_scene, pictured, key)
            )
        button(f"Download {what}", make, f"{what}.{formats[key].extension}", formats[key].mime)
    graph = like or _subject(scene)
    for warning in export_warnings(graph, key) if graph else ():
        st.warning(escape(warning))
    if not pictured:
        st.caption(f"Pictures are made of up to {MAX_NODES:,} variables and {MAX_LINKS:,} edges.")


def _subject(scene: Scene | None) -> Graph | None:
    origin = scene.origin if scene else None
    if isinstance(origin, Folding):
        return summary_graph(origin.summary, names=[node.title for node in origin.nodes])
    return origin if isinstance(origin, Graph) else None

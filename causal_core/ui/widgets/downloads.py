"""Download buttons. Files are made only when a button is clicked."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

import streamlit as st

from causal_core.drawing import MAX_LINKS, MAX_NODES, PICTURE_FORMATS, Scene, drawable, export_scene
from causal_core.formats.graph import FORMATS
from causal_core.formats.table import write_csv
from causal_core.graph import Position
from causal_core.ui.state import session
from causal_core.workspace import write_workspace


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
    what: str,
    write: Callable[[str], str],
    scene: Scene | None,
    *,
    places: Mapping[str, Position] | None = None,
) -> None:
    """A choice of every file and picture format for one graph."""
    formats = FORMATS | (PICTURE_FORMATS if scene and drawable(scene) else {})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox(
            f"Format of the {what}", formats, format_func=lambda key: formats[key].label, width=300
        )
        make: Callable[[], str | bytes] = partial(write, key)
        if scene and key in PICTURE_FORMATS:
            make = partial(export_scene, scene, key, places=places)
        button(f"Download {what}", make, f"{what}.{formats[key].extension}", formats[key].mime)
    if len(formats) == len(FORMATS):
        st.caption(f"Pictures are made of up to {MAX_NODES:,} variables and {MAX_LINKS:,} edges.")

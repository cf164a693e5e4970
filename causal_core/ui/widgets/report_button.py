"""The button that keeps a result for the report. Merely looking at a result keeps nothing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import streamlit as st

from causal_core.summary import Summary
from causal_core.ui.state import session
from causal_core.workspace import Finding, Workspace, basis_of


def show(
    kind: Literal["data test", "robustness", "comparison"],
    title: str,
    sentence: str,
    table: Sequence[Sequence[object]],
    summary: Summary,
    *,
    most: int = 30,
) -> None:
    """The table's first row is its header. The result replaces one of the same kind and title."""
    header, *rows = (
        tuple("" if cell is None else str(cell) for cell in row) for row in table[: most + 1]
    )
    if len(table) > most + 1:
        sentence += f" The table shows the first {most} rows."
    finding = Finding(
        kind=kind,
        title=title,
        sentence=sentence,
        columns=header,
        rows=tuple(rows),
        basis=basis_of(summary),
    )
    kept = finding in session.workspace().findings

    def toggle(workspace: Workspace) -> Workspace:
        others = (old for old in workspace.findings if (old.kind, old.title) != (kind, title))
        return replace(workspace, findings=(*others, *(() if kept else [finding])))

    st.button(
        "Remove from the report" if kept else "Add to the report",
        key=f"report {title}",
        on_click=session.change,
        args=(toggle,),
    )

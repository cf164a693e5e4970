"""Ways to get a graph: upload, paste, an example, or an empty canvas."""

from dataclasses import dataclass, replace

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.formats.text import MAX_BYTES
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields
from causal_core.workspace import (
    EXAMPLES,
    Opened,
    Workspace,
    edits,
    example_workspace,
    open_content,
)


@dataclass(frozen=True)
class _Import:
    opening: str
    opened: Opened
    flipped: bool = False


def sources() -> None:
    uploads = st.session_state.setdefault("uploads", 0)
    st.file_uploader(
        "Open your own graph",
        key=f"upload {uploads}",
        on_change=_open_upload,
        max_upload_size=MAX_BYTES // 10**6,
        help="DAGitty, DOT, CSV, Excel, Tetrad, GML, GraphML, BIF, Mermaid, R formulas, "
        "or a saved Dagfold workspace. Your current work stays under Recent work.",
    )
    with st.container(horizontal=True, gap="xsmall"):
        with (
            st.popover("Paste", key=f"paste {session.desk().opening}"),
            st.form("paste", border=False),
        ):
            st.text_area(
                "Paste or type a graph",
                key="pasted",
                height=200,
                width=420,
                placeholder="Smoking -> Tar -> Cancer\nAge -> Smoking\nAge -> Cancer",
            )
            st.form_submit_button("Read graph", type="primary", on_click=_open_pasted)
            if problem := st.session_state.pop("paste problem", None):
                st.error(escape(problem), width=420)
        st.button("Draw a new graph", on_click=_start, args=(Workspace(),))
    st.selectbox(
        "Or try an example",
        format_func=lambda key: EXAMPLES[key].title,
        placeholder="Choose an example",
        **fields.bound_among("example", EXAMPLES, None, lambda key: _start(example_workspace(key))),
    )


def origin() -> None:
    """Where the open graph came from, and what was assumed in reading it."""
    desk, last = session.desk(), st.session_state.get("import")
    if problem := st.session_state.pop("upload problem", None):
        st.error(escape(f"{problem} Your graph is as it was."))
    elif last and last.opening == desk.opening:
        st.success(escape(last.opened.understood))
        for assumption in () if last.flipped else last.opened.assumptions:
            st.caption(escape(assumption))
        if last.flipped:
            st.caption("Every arrow was flipped: it now points the other way than it was read.")
        if last.opened.can_flip:
            st.button("Flip", help="Reverse every arrow", on_click=_flip, args=(last,))
    elif example := EXAMPLES.get(desk.workspace.example or ""):
        st.caption(f"This is an example. {example.origin}")


def _start(workspace: Workspace) -> None:
    with session.reported():
        session.desk().start(workspace, save=False)


def _open(content: bytes, filename: str, problem_key: str) -> None:
    desk = session.desk()
    try:
        opened = open_content(content, filename=filename)
        desk.start(opened.workspace)
    except DagfoldError as error:
        source = f"“{filename}”" if filename else "The text"
        st.session_state[problem_key] = f"{source} was not opened. {error}"
    else:
        st.session_state["import"] = _Import(desk.opening, opened)


def _open_upload() -> None:
    if file := st.session_state[f"upload {st.session_state['uploads']}"]:
        # A fresh uploader is ready for the next file, or the same one mended.
        st.session_state["uploads"] += 1
        _open(file.getvalue(), file.name, "upload problem")


def _open_pasted() -> None:
    _open(st.session_state["pasted"].encode(errors="replace"), "", "paste problem")


def _flip(last: _Import) -> None:
    session.desk().edit(edits.flip)
    st.session_state["import"] = replace(last, flipped=not last.flipped)

"""Giving the open graph its groups from a file or from typed lines."""

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.formats import groups
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields, uploads
from causal_core.workspace import group_edits

_WIDTH = 440


def show() -> None:
    graph = session.workspace().graph
    with st.popover("Load groups", key=fields.work_key("load groups"), disabled=not graph.nodes):
        st.caption(
            "A group is a theme, such as Lifestyle, whose variables the summary tries to keep "
            "together. These replace the graph's groups; Undo brings them back.",
            width=_WIDTH,
        )
        uploads.one(
            "A file of groups, such as a table with the columns “variable” and “group”",
            key="groups file",
            on_upload=lambda file: _load(file.content),
            max_upload_size=groups.MAX_GROUPS_BYTES // 10**6,
            width=_WIDTH,
        )
        with st.form("groups", border=False, width=_WIDTH):
            st.text_area(
                "Or type one group a line",
                key="typed groups",
                placeholder="Lifestyle: Smoking, Diet\nBackground: Age, Sex",
            )
            st.form_submit_button(
                "Read groups",
                on_click=lambda: _load(st.session_state["typed groups"].encode(errors="replace")),
            )
        _report(st.session_state.pop("groups read", None))


def _report(result: groups.ImportedGroups | str | None) -> None:
    if isinstance(result, str):
        st.error(escape(f"{result} The groups are as they were."), width=_WIDTH)
    elif result:
        st.success(escape(result.understood), width=_WIDTH)
        for note in result.notes:
            st.caption(escape(note), width=_WIDTH)


def _load(content: bytes) -> None:
    try:
        imported = groups.import_groups(content, session.workspace().graph)
        session.desk().edit(lambda graph: group_edits.set_groups(graph, imported.groups))
    except DagfoldError as error:
        st.session_state["groups read"] = str(error)
    else:
        st.session_state["groups read"] = imported

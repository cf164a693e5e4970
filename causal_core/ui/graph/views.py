"""The graph as text and as tables, for editing by keyboard."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from causal_core.drawing import ARROWS, Kind, graph_links
from causal_core.errors import DagfoldError, InputError
from causal_core.formats.graph import parse_graph, write_graph
from causal_core.graph import ROLES, Graph
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.workspace import edits

_MAX_EDGES_AS_TEXT = 20_000
_KINDS: dict[Kind, str] = {
    "directed": "causes",
    "bidirected": "shares a hidden cause with",
    "undirected": "is linked to",
}

Rows = list[dict[str, Any]]


def text_view(graph: Graph) -> None:
    if graph.edge_count > _MAX_EDGES_AS_TEXT:
        st.info("This graph is too long to edit as text here. Download it, edit it and upload it.")
        return
    key = f"text {graph.fingerprint}"

    def apply() -> None:
        session.desk().edit(lambda now: edits.rewrite(now, parse_graph(st.session_state[key])))

    with st.form("text view", border=False):
        st.text_area(
            "One arrow a line, in DAGitty's notation. Put names with spaces in quotes.",
            write_graph(graph.replace(positions={}, descriptions={}, groups={}), "dagitty"),
            key=key,
            height=300,
        )
        _apply_button("text", apply)


def edge_table(graph: Graph) -> None:
    key = f"edge table {graph.fingerprint}"
    rows = [
        {"From": link.source, "Link": f"{ARROWS[link.kind]} {_KINDS[link.kind]}", "To": link.target}
        for link in graph_links(graph)
    ]
    choices = [f"{ARROWS[kind]} {words}" for kind, words in _KINDS.items()]

    def rewritten(now: Graph) -> edits.Edit:
        by_kind: dict[str, list[tuple[str, str]]] = {choice: [] for choice in choices}
        for row in _edited(rows, st.session_state[key]):
            ends = [_typed_name(row.get(column), now) for column in ("From", "To")]
            if all(ends):
                by_kind[row.get("Link") or choices[0]].append((ends[0], ends[1]))
            elif any(ends):
                raise InputError(f"The row with “{ends[0] or ends[1]}” needs both From and To.")
        directed, bidirected, undirected = by_kind.values()
        typed = now.replace(edges=directed, bidirected=bidirected, undirected=undirected)
        return edits.rewrite(now, typed)

    with st.form("edge table", border=False):
        st.caption("Type in the last row to add an edge. A new name adds a variable.")
        link = st.column_config.SelectboxColumn(options=choices, default=choices[0], required=True)
        _table(rows or [{"From": "", "Link": choices[0], "To": ""}], key, {"Link": link}, "dynamic")
        rows = rows or [{}]
        _apply_button("edges", lambda: session.desk().edit(rewritten))


def variable_table(graph: Graph) -> None:
    if not graph.nodes:
        st.info("There are no variables yet. Double-click the canvas to add one.")
        return
    key = f"variable table {graph.fingerprint} {hash(frozenset(graph.descriptions.items()))}"
    role_of = {name: role for role in reversed(ROLES) for name in getattr(graph, role)}
    rows = [
        {
            "Name": name,
            "Role": role_of.get(name, "none"),
            "Description": graph.descriptions.get(name, ""),
        }
        for name in graph.nodes
    ]

    def apply() -> None:
        steps: list[Callable[[Graph], edits.Edit]] = []
        renames: list[Callable[[Graph], edits.Edit]] = []
        for number, cells in st.session_state[key]["edited_rows"].items():
            name = graph.nodes[int(number)]
            if "Role" in cells:
                role = None if cells["Role"] == "none" else cells["Role"]
                steps.append(partial(edits.set_role, names=[name], role=role))
            if "Description" in cells:
                steps.append(
                    partial(edits.describe, name=name, description=cells["Description"] or "")
                )
            if "Name" in cells:
                renames.append(partial(edits.rename, old=name, new=(cells["Name"] or "").strip()))
        session.desk().edit_all([*steps, *renames])

    with st.form("variable table", border=False):
        st.caption(
            "The exposure is the cause you study and the outcome its effect. A latent variable is "
            "not measured. Descriptions help to judge which variables belong together."
        )
        role = st.column_config.SelectboxColumn(options=["none", *ROLES], required=True)
        _table(rows, key, {"Role": role}, "fixed")
        _apply_button("variables", apply)


def _table(rows: Rows, key: str, columns: dict[str, Any], num_rows: Any) -> None:
    st.data_editor(rows, key=key, column_config=columns, num_rows=num_rows, hide_index=True)


def _typed_name(cell: str | None, graph: Graph) -> str:
    return cell if cell and cell in graph.bits.index else (cell or "").strip()


def _edited(rows: Rows, changes: dict[str, Any]) -> Rows:
    edited = {int(number): cells for number, cells in changes["edited_rows"].items()}
    deleted = set(changes["deleted_rows"])
    kept = [row | edited.get(n, {}) for n, row in enumerate(rows) if n not in deleted]
    return [*kept, *changes["added_rows"]]


def _apply_button(view: str, apply: Callable[[], object]) -> None:
    """A refused change keeps what was typed, with the reason beside it."""

    def attempt() -> None:
        try:
            apply()
        except DagfoldError as error:
            st.session_state[f"{view} problem"] = str(error)

    st.form_submit_button("Apply", on_click=attempt)
    if problem := st.session_state.pop(f"{view} problem", None):
        st.error(escape(f"The graph was not changed. {problem}"))

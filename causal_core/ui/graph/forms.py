"""The graph as text and as tables, for editing by keyboard."""

import hashlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import streamlit as st

from causal_core.drawing import ARROWS, graph_links
from causal_core.errors import DagfoldError, InputError
from causal_core.formats.graph import FORMATS, parse_graph
from causal_core.graph import ROLES, Graph
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.workspace import edits, group_edits

_MAX_EDGES_AS_TEXT = 20_000
_LINKS = {
    "directed": f"{ARROWS['directed']} causes",
    "bidirected": f"{ARROWS['bidirected']} shares a hidden cause with",
    "undirected": f"{ARROWS['undirected']} is linked to",
}

Rows = list[dict[str, Any]]
Make = Callable[[Graph], edits.Edit]


def text(graph: Graph) -> None:
    if graph.edge_count > _MAX_EDGES_AS_TEXT:
        st.info("This graph is too long to edit as text here. Download it, edit it and upload it.")
        return
    written = FORMATS["dagitty"].write(graph.replace(positions={}, descriptions={}))
    key = _key("text", written)

    def apply() -> None:
        session.desk().edit(lambda now: edits.rewrite(now, parse_graph(st.session_state[key])))

    with st.form("text view", border=False):
        label = "One arrow a line, in DAGitty's notation. Put names with spaces in quotes."
        st.text_area(label, written, key=key, height=300)
        _apply_button(apply)


def tables(graph: Graph) -> None:
    variables, links = _variable_rows(graph), _link_rows(graph)
    variables_key, links_key = (_key(name, (variables, links)) for name in ("variables", "links"))

    def apply() -> None:
        makes: list[Make] = []
        if any(st.session_state[links_key].values()):
            makes.append(partial(_relinked, rows=_edited(links, st.session_state[links_key])))
        cells = st.session_state[variables_key]["edited_rows"]
        makes += _variable_edits({graph.nodes[int(row)]: cells[row] for row in cells})
        session.desk().edit_all(makes)

    with st.form("tables", border=False):
        left, right = st.columns([4, 3])
        left.caption(
            "**Variables.** The exposure is the cause that you study, and the outcome its effect. "
            "A latent variable is not measured. Variables with the same group name belong together."
        )
        role = st.column_config.SelectboxColumn(options=["none", *ROLES], required=True)
        left.data_editor(variables, key=variables_key, column_config={"Role": role})
        right.caption("**Edges.** Type in the last row to add one. A new name adds a variable.")
        link = st.column_config.SelectboxColumn(
            options=list(_LINKS.values()), default=_LINKS["directed"], required=True
        )
        right.data_editor(links, key=links_key, column_config={"Link": link}, num_rows="dynamic")
        _apply_button(apply)


def _key(name: str, content: object) -> str:
    """A widget starts afresh when what it shows has changed, but not when the server has."""
    return f"{name} {hashlib.sha256(ascii(content).encode()).hexdigest()[:16]}"


def _variable_rows(graph: Graph) -> Rows:
    role_of = {name: role for role in reversed(ROLES) for name in getattr(graph, role)}
    group_of = {name: title for title, names in graph.groups.items() for name in names}
    return [
        {
            "Name": name,
            "Role": role_of.get(name, "none"),
            "Group": group_of.get(name, ""),
            "Description": graph.descriptions.get(name, ""),
        }
        for name in graph.nodes
    ]


def _variable_edits(changed: dict[str, dict[str, str | None]]) -> Iterator[Make]:
    def typed(column: str) -> dict[str, str]:
        return {n: (row[column] or "").strip() for n, row in changed.items() if column in row}

    for name, role in typed("Role").items():
        yield partial(edits.set_role, names=[name], role=None if role == "none" else role)
    for name, description in typed("Description").items():
        yield partial(edits.describe, name=name, description=description)
    titles = typed("Group")
    for title in dict.fromkeys(titles.values()):
        make = partial(group_edits.group, title=title) if title else group_edits.ungroup
        yield partial(make, names=[name for name in titles if titles[name] == title])
    for name, new in typed("Name").items():
        yield partial(edits.rename, old=name, new=new)


def _link_rows(graph: Graph) -> Rows:
    rows = [{"From": e.source, "Link": _LINKS[e.kind], "To": e.target} for e in graph_links(graph)]
    return rows or [{"From": "", "Link": _LINKS["directed"], "To": ""}]


def _relinked(graph: Graph, rows: Rows) -> edits.Edit:
    by_kind: dict[str, list[tuple[str, str]]] = {choice: [] for choice in _LINKS.values()}
    for row in rows:
        source, target = (_typed_name(row.get(column), graph) for column in ("From", "To"))
        if source and target:
            by_kind[row.get("Link") or _LINKS["directed"]].append((source, target))
        elif source or target:
            raise InputError(f"The row with “{source or target}” needs both From and To.")
    directed, bidirected, undirected = by_kind.values()
    typed = graph.replace(edges=directed, bidirected=bidirected, undirected=undirected)
    return edits.rewrite(graph, typed)


def _typed_name(cell: str | None, graph: Graph) -> str:
    return cell if cell and cell in graph.bits.index else (cell or "").strip()


def _edited(rows: Rows, changes: dict[str, Any]) -> Rows:
    edited = {int(number): cells for number, cells in changes["edited_rows"].items()}
    deleted = set(changes["deleted_rows"])
    kept = [row | edited.get(n, {}) for n, row in enumerate(rows) if n not in deleted]
    return [*kept, *changes["added_rows"]]


def _apply_button(apply: Callable[[], object]) -> None:
    """A refused change keeps what was typed, with the reason beside it."""

    def attempt() -> None:
        try:
            apply()
        except DagfoldError as error:
            st.session_state["form problem"] = str(error)

    st.form_submit_button("Apply", on_click=attempt)
    if problem := st.session_state.pop("form problem", None):
        st.error(escape(f"The graph was not changed. {problem}"))

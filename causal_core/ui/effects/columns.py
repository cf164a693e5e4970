"""Uploading data, and correcting which column is which variable and of what type."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from causal_core.formats.data import MAX_DATA_ROWS
from causal_core.graph import Graph
from causal_core.inference.estimation import ColumnType, column_type, levels_of, unobserved_in
from causal_core.ui.effects import data
from causal_core.ui.effects.choice import One, made, plain
from causal_core.ui.text import bold, escape
from causal_core.wording import count, listing, shorten

_TYPES: tuple[ColumnType, ...] = ("number", "category")
_UNUSED = "(not used)"


def banner(graph: Graph) -> None:
    """One line that says which data the results come from."""
    own, upload = data.uploaded(graph), data.upload()
    with st.container(horizontal=True, vertical_alignment="center"):
        if own and upload:
            text = f"Data: {bold(own.name)}, {count(len(own.table), 'row')}."
            if unseen := unobserved_in(graph, own.table):
                text += f" No column for {escape(listing(unseen, most=3))}."
            if notes := len(upload.imported.notes):
                text += f" :orange[Reading it took {count(notes, 'assumption')}.]"
            st.markdown(f"{text} Check the columns under Your data.", width="content")
        else:
            st.markdown(
                ":orange-badge[Simulated data] Made up from your graph to show how this works. "
                "The numbers say nothing about the real world.",
                width="content",
            )
        with st.popover("Use other data" if own else "Use my own data"):
            data.uploader()


def show(graph: Graph) -> None:
    data.uploader()
    upload = data.upload()
    if upload is None:
        st.info(
            "No data yet, so this page uses data simulated from the graph. Upload a table whose "
            "column names match your variables; case, spaces and underscores do not matter."
        )
        st.caption(
            f"Up to {MAX_DATA_ROWS:,} rows. It is not saved: after a reload, upload it again."
        )
        return
    table = upload.typed()
    meanings = {column: name for name, column in upload.columns(graph).items()}
    with st.container(horizontal=True, vertical_alignment="center"):
        size = f"{count(len(table), 'row')} and {count(table.shape[1], 'column')}"
        st.markdown(f"{bold(upload.name)} has {size}.", width="stretch")
        st.button("Remove this data", on_click=data.use, args=(None,))
    for note in upload.imported.notes[:10]:
        st.warning(escape(note))
    if (own := data.uploaded(graph)) and (unseen := unobserved_in(graph, own.table)):
        st.info(
            f"Unobserved, for lack of a column: {escape(listing(unseen, most=12))}. If a column "
            "holds one under another name, match it below."
        )
    _correct(graph, upload, table, meanings)
    st.dataframe(
        [
            {
                "Column": name,
                "Variable": meanings.get(name, _UNUSED),
                "Type": column_type(table[name]),
                "Missing": int(table[name].isna().sum()),
                "Some values": shorten(", ".join(levels_of(table[name].head(5))), 60),
            }
            for name in table.columns
        ],
        hide_index=True,
    )


def _correct(
    graph: Graph, upload: data.Upload, table: pd.DataFrame, meanings: dict[str, str]
) -> None:
    unmatched = next((name for name in table.columns if name not in meanings), None)
    choice = One(f"column of {upload.digest}", plain(list(table.columns)), unmatched)
    variables = [name for name in graph.nodes if name not in graph.latent]
    with st.container(horizontal=True):
        column = made()[choice.name] = choice.show("Correct the column")
        state = f"{upload.key} {graph.fingerprint} {column}"
        meaning, kind = f"effects meaning {state}", f"effects type {state}"
        st.selectbox(
            "It stands for the variable",
            [None, *variables],
            variables.index(meanings[column]) + 1 if column in meanings else 0,
            lambda name: name or _UNUSED,
            key=meaning,
            on_change=lambda: _match(upload, column, st.session_state[meaning]),
        )
        st.selectbox(
            "Its type",
            _TYPES,
            _TYPES.index(column_type(table[column])),
            help="A number is an amount, such as age. A category is a label, such as a region or "
            "a code, even if it is written in digits.",
            key=kind,
            on_change=lambda: _retype(upload, column, st.session_state[kind]),
        )


def _match(upload: data.Upload, column: str, variable: str | None) -> None:
    others = {old: name for old, name in upload.meanings.items() if not name or name != variable}
    data.use(replace(upload, meanings=others | {column: variable}))


def _retype(upload: data.Upload, column: str, kind: ColumnType) -> None:
    data.use(replace(upload, types={**upload.types, column: kind}))

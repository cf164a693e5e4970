"""The user's table: sending it, and checking which column is which variable and of what type."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from causal_core.formats.data import MAX_DATA_ROWS
from causal_core.graph import Graph
from causal_core.inference.estimation import ColumnReview, match_columns, unobserved_in
from causal_core.ui.effects import data, doubts
from causal_core.ui.state import session, tables
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields
from causal_core.wording import count, listing, shorten
from causal_core.workspace import DataChoices

_OPEN, _UNUSED = "your data", "(not used)"
MAX_SHOWN_NOTES = 10


def banner(graph: Graph) -> None:
    """One line that says which data the results come from."""
    with st.container(horizontal=True, vertical_alignment="center"):
        describe(graph)
    ask_again()


def describe(graph: Graph) -> None:
    """The banner's parts, for a row that holds more."""
    own, file = data.uploaded(graph), session.workspace().data.file
    if own:
        st.markdown(f"Data: {bold(own.name)}, {count(len(own.table), 'row')}.", width="content")
    elif file is None:
        st.markdown(
            ":orange-badge[Simulated data] Made up from your graph; it says nothing about the "
            "real world.",
            width="content",
        )
        with st.popover("Use my own data", type="primary"):
            _offer(graph)


def ask_again() -> None:
    """For work whose table this browser does not have, or no longer."""
    file = session.workspace().data.file
    if file is None or data.upload():
        return
    st.info(
        f"This work uses {bold(file.name)}, which is not stored with it. Upload the file again; "
        "the choices about its columns are kept."
    )
    data.uploader()
    st.button("Go on with simulated data", on_click=data.remove)


def _offer(graph: Graph) -> None:
    latest = tables.latest()
    if latest and len(match_columns(graph, latest.imported.table)) > 1:
        st.button(f"Use {escape(latest.file.name)} again", on_click=data.use_latest)
    data.uploader()
    st.caption(
        f"Up to {MAX_DATA_ROWS:,} rows. Name the columns like your variables; case, spaces and "
        "underscores do not matter. The table is not written to disk unless you ask."
    )


def is_open() -> bool:
    """A new table is shown for checking before anything is estimated from it."""
    return not session.workspace().data.checked or bool(fields.recall(_OPEN, False))


def opener(label: str = "Your data") -> None:
    st.button(label, on_click=fields.keep, args=(_OPEN, True))


def _close() -> None:
    fields.keep(_OPEN, False)
    data.choose(checked=True)


def check(graph: Graph, upload: data.Upload, roles: Mapping[str, str]) -> None:
    """`roles` says what each variable in use is for."""
    table, found = upload.typed(), upload.columns(graph)
    used = {found[name]: role for name, role in roles.items() if name in found}
    extra = {upload.choices.cluster: "clusters", upload.choices.weights: "weights"}
    used = {column: role for column, role in extra.items() if column and column in table} | used
    reviews = [upload.review(column) for column in used]
    with st.container(horizontal=True, vertical_alignment="center"):
        size = f"{count(len(table), 'row')}, {count(table.shape[1], 'column')}"
        st.subheader(f"Is {escape(upload.name)} read correctly?", anchor=False, width="content")
        st.caption(size, width="stretch")
        st.button("Estimate the effect", type="primary", on_click=_close)
    for review in reviews:
        doubts.missing_codes(review)
    listed, side = st.columns([6, 5], gap="medium")
    with listed:
        variables = {column: name for name, column in found.items()}
        rows = [_row(each, variables, used[each.name], upload.choices) for each in reviews]
        if rows:
            st.table(rows, border="horizontal", hide_index=True)
    with side:
        for note in upload.held.imported.notes[:MAX_SHOWN_NOTES]:
            st.warning(escape(note))
        unseen = unobserved_in(graph, table[list(variables)].rename(columns=variables))
        if unseen:
            st.info(
                f"No column for {escape(listing(unseen, most=12))}. If one has another name in "
                "your table, match it below."
            )
        for review in reviews:
            doubts.few_values(review)
        wanted = bool(upload.choices.variables) or any(name in roles for name in unseen)
        with st.expander("Correct a column", expanded=wanted):
            _correct(graph, upload, variables)
        with st.expander("Keep, replace or remove the table"):
            _storage(upload)


def _row(
    review: ColumnReview, variables: Mapping[str, str], role: str, choices: DataChoices
) -> dict[str, str]:
    name, variable = review.name, variables.get(review.name, review.name)
    values = " to ".join(review.values)
    if review.type == "category":
        levels = listing((shorten(level, 20) for level in review.values), most=3)
        values = f"{count(len(review.values), 'level')}: {levels}"
    missing = f"{review.missing:,}"
    if codes := choices.missing.get(name):
        missing += f", with {listing(codes)}"
    cells = {
        "Column": name if variable == name else f"{name} ({variable})",
        "Used as": role,
        "Type": review.type,
        "Values": values,
        "Missing": missing,
    }
    return {title: escape(text) for title, text in cells.items()}


def _correct(graph: Graph, upload: data.Upload, variables: Mapping[str, str]) -> None:
    names = list(upload.typed().columns)
    unmatched = next((name for name in names if name not in variables), None)
    with st.container(horizontal=True):
        column = fields.choose(st.selectbox, "Column", "corrected column", names, unmatched)
        key, choices = fields.work_key(f"column {column}"), upload.choices
        options = ["", *(name for name in graph.nodes if name not in graph.latent)]
        st.selectbox(
            "It stands for the variable",
            format_func=lambda name: name or _UNUSED,
            **fields.bound_among(
                f"{key} variable", options, variables.get(column, ""), partial(_match, column)
            ),
        )
    with st.container(horizontal=True):
        st.selectbox(
            "Its type",
            **fields.bound_among(
                f"{key} type",
                ("number", "category"),
                upload.review(column).type,
                partial(data.choose_for, "types", column),
            ),
        )
        st.text_input(
            "Codes for missing",
            placeholder="Such as 99; -9",
            **fields.bound(
                f"{key} codes",
                "; ".join(choices.missing.get(column, ())),
                partial(_set_codes, column),
            ),
        )
    st.caption(
        "A number is an amount, such as age. A category is a label, such as a region, even if it "
        "is written in digits."
    )


def _match(column: str, variable: str) -> None:
    def update(old: DataChoices) -> DataChoices:
        fields.keep("corrected column", column)
        others = {each: name for each, name in old.variables.items() if name != variable}
        return replace(old, variables=others | {column: variable or None})

    data.change(update)


def _set_codes(column: str, text: str) -> None:
    codes = (code.strip() for part in text.split(";") for code in part.split(", "))
    data.choose_for("missing", column, tuple(dict.fromkeys(filter(None, codes))) or None)


def _storage(upload: data.Upload) -> None:
    def keep(wanted: bool) -> None:
        with session.reported():
            tables.keep_on_disk(wanted)

    where = "this computer" if session.is_local() else "the server"
    stored = tables.is_on_disk(upload.held.file)
    st.checkbox(f"Keep a copy on {where}", **fields.bound(fields.work_key("stored"), stored, keep))
    st.caption("Without one, only this browser has the table, and only until you close the tab.")
    data.uploader()
    st.button("Remove this data", on_click=data.remove)

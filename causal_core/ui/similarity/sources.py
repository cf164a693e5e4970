"""Where the scores come from: switching between sources, and the tabs for names and files."""

from dataclasses import replace
from typing import Literal

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.formats.similarity import import_similarity, write_similarity
from causal_core.similarity import SimilarityMatrix, names_notice
from causal_core.ui.similarity import threshold
from causal_core.ui.state import session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import downloads, uploads
from causal_core.wording import count, listing, shorten
from causal_core.workspace import Workspace, similarity_of

Source = Literal["names", "llm", "file"]

_KINDS: dict[Source, str] = {"llm": "the model", "file": "the file"}
_UPLOAD = "similarity file"
_REPORT = "similarity file report"
_MAX_DOWNLOADED = 2_000


def unedited(workspace: Workspace) -> SimilarityMatrix:
    return similarity_of(replace(workspace, similarity=replace(workspace.similarity, edits={})))


def fill(source: Source, matrix: SimilarityMatrix, name: str) -> None:
    """Take new scores from a model or a file of this name. The user's edits stay on top."""
    setup = session.workspace().similarity
    origin = f"{_KINDS[source]} {shorten(name, 60)}"
    filled = replace(setup, source=source, filled=matrix, origin=origin)
    if filled != setup:
        session.change(lambda w: replace(w, similarity=filled))
        threshold.renew()


def _switch(source: Source) -> None:
    session.change(lambda w: replace(w, similarity=replace(w.similarity, source=source)))
    threshold.renew()


def in_use() -> None:
    workspace = session.workspace()
    setup, known = workspace.similarity, set(workspace.graph.nodes)
    filled = None if setup.source == "names" else setup.filled
    origin = (setup.origin or _KINDS[setup.source]) if filled else "the variables' names"
    edits = sum(pair <= known for pair in setup.edits)
    with st.container():
        on_top = f", with {count(edits, 'edit')} of yours" if edits else ""
        st.markdown(f"The scores come from {bold(origin)}{on_top}.")
        if filled and (added := known.difference(filled.names)):
            again = "Ask the model again" if setup.source == "llm" else "Upload a newer file"
            st.warning(
                f"There are no scores yet for {escape(listing(sorted(added), most=3))}. "
                f"{again}, or fill them in by hand."
            )
        elif not filled and (notice := names_notice()):
            st.warning(notice)


def names() -> None:
    setup = session.workspace().similarity
    st.markdown(
        "Compares the words in the variables' names and descriptions. "
        "It needs no key, and nothing leaves this computer."
    )
    st.caption(
        "It knows everyday English, but few abbreviations and little of any one field. "
        "If the map looks wrong, give the graph groups, describe the variables on the Graph "
        "page, or ask a language model."
    )
    if setup.source != "names":
        st.button("Use the names", type="primary", on_click=_switch, args=("names",))
    elif setup.filled:
        kind: Source = "llm" if setup.origin.startswith(_KINDS["llm"]) else "file"
        label = f"Go back to {escape(setup.origin or 'the earlier scores')}"
        st.button(label, on_click=_switch, args=(kind,))


def file() -> None:
    workspace = session.workspace()
    uploads.one(
        "A CSV or Excel table: two columns (variable, group), three columns (variable, variable, "
        "score), or a matrix with the names across the top.",
        key=_UPLOAD,
        on_upload=_read_upload,
        max_upload_size=64,
    )
    about, failure, notes = st.session_state.get(_REPORT, (None, "", ()))
    if about == (workspace.graph.nodes, workspace.similarity.source, workspace.similarity.filled):
        if failure:
            st.error(escape(f"{failure} The scores are as they were."))
        else:
            (st.success if len(notes) == 1 else st.warning)("  \n".join(map(escape, notes)))
    with st.container(horizontal=True):
        rows = [("variable", "group"), *((name, "") for name in workspace.graph.nodes)]
        downloads.table("Download a table of groups to fill in", lambda: rows, "groups.csv")
        if len(workspace.graph.nodes) <= _MAX_DOWNLOADED:
            downloads.button(
                "Download the scores",
                lambda: write_similarity(similarity_of(workspace)),
                "similarity.csv",
                "text/csv",
            )


def _read_upload(upload: uploads.File) -> None:
    graph, failure, notes = session.workspace().graph, "", list[str]()
    try:
        imported = import_similarity(upload.content, graph)
    except DagfoldError as error:
        failure = str(error)
    else:
        fill("file", imported.matrix, upload.name)
        notes += imported.notes
    setup = session.workspace().similarity
    st.session_state[_REPORT] = (graph.nodes, setup.source, setup.filled), failure, notes

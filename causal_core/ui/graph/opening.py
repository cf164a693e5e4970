"""Ways to get a graph: upload, paste, an example, or an empty canvas. And its groups."""

from dataclasses import dataclass, replace

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.formats import groups
from causal_core.formats.text import CODE_PAGES, MAX_BYTES
from causal_core.graph import Graph
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields, uploads
from causal_core.wording import listing, shorten
from causal_core.workspace import (
    EXAMPLES,
    Opened,
    Workspace,
    edits,
    example_workspace,
    group_edits,
    open_content,
)

MAX_GRAPHS_SPELLED_OUT = 4
_FORM_WIDTH = 420


@dataclass(frozen=True)
class _Source:
    """A file or pasted text, and how to read it."""

    content: bytes
    filename: str = ""
    number: int = 1
    encoding: str | None = None


@dataclass(frozen=True)
class _Import:
    opening: str
    opened: Opened
    source: _Source
    flipped: bool = False


def sources() -> None:
    uploads.one(
        "Open your own graph",
        key="upload",
        on_upload=lambda file: _open(_Source(file.content, file.name), "upload problem"),
        max_upload_size=MAX_BYTES // 10**6,
        help="A graph from DAGitty, Graphviz, Excel or another tool; a notebook, R Markdown file "
        "or script with a graph in it; or a saved Dagfold workspace. Code is never run. Your "
        "current work stays under Recent work.",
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
                width=_FORM_WIDTH,
                placeholder="Smoking -> Tar -> Cancer\nAge -> Smoking\nAge -> Cancer",
            )
            st.form_submit_button("Read graph", type="primary", on_click=_open_pasted)
            if problem := st.session_state.pop("paste problem", None):
                st.error(escape(problem), width=_FORM_WIDTH)
        st.button("Draw a new graph", on_click=_start, args=(Workspace(),))
        _groups_form()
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
    if last and last.opening == desk.opening:
        _report(last, refused=bool(problem))
    else:
        st.session_state.pop("import", None)
        if not problem and (example := EXAMPLES.get(desk.workspace.example or "")):
            st.caption(f"This is an example. {example.origin}")


def _report(last: _Import, *, refused: bool) -> None:
    opened = last.opened
    if not refused:
        st.success(escape(opened.understood))
    if opened.choices:
        _choice_of_graph(last)
    # The first assumption lists the graphs, which the choice above shows.
    for assumption in () if last.flipped or refused else opened.assumptions[bool(opened.choices) :]:
        st.caption(escape(assumption))
    if opened.code_page:
        st.selectbox(
            "Code page",
            format_func=CODE_PAGES.__getitem__,
            help="The alphabet that the file was saved in. If names look wrong, try another.",
            **fields.bound_among(
                "code page",
                CODE_PAGES,
                opened.code_page,
                lambda name: _open(replace(last.source, encoding=name), "upload problem"),
            ),
        )
    if last.flipped:
        st.caption("Every arrow was flipped: it now points the other way than it was read.")
    if opened.can_flip and not refused:
        st.button("Flip", help="Reverse every arrow", on_click=_flip, args=(last,))


def _choice_of_graph(last: _Import) -> None:
    choices = dict(enumerate(last.opened.choices, 1))
    label = f"The file holds {len(choices)} graphs. Which one do you want?"
    tie = fields.bound_among(
        "graph of the file",
        choices,
        last.source.number,
        lambda number: _open(replace(last.source, number=number), "upload problem"),
    )
    if len(choices) > MAX_GRAPHS_SPELLED_OUT:
        st.selectbox(label, format_func=lambda n: f"{n}. {choices[n].label}", **tie)
    else:
        samples = [escape(_first_names(choice.graph)) for choice in choices.values()]
        st.radio(label, format_func=lambda n: escape(choices[n].label), captions=samples, **tie)


def _first_names(graph: Graph) -> str:
    return listing((shorten(name, 16) for name in graph.nodes), most=3)


def _start(workspace: Workspace) -> None:
    with session.reported():
        session.desk().start(workspace, save=False)


def _open(source: _Source, problem_key: str) -> None:
    desk = session.desk()
    try:
        opened = open_content(
            source.content, filename=source.filename, number=source.number, encoding=source.encoding
        )
        desk.start(opened.workspace)
    except DagfoldError as error:
        what = f"“{source.filename}”" if source.filename else "The text"
        st.session_state[problem_key] = f"{what} was not opened. {error}"
    else:
        # The content is kept only where it may be read again in another way.
        kept = source if opened.choices or opened.code_page else replace(source, content=b"")
        st.session_state["import"] = _Import(desk.opening, opened, kept)


def _open_pasted() -> None:
    _open(_Source(st.session_state["pasted"].encode(errors="replace")), "paste problem")


def _flip(last: _Import) -> None:
    session.desk().edit(edits.flip)
    st.session_state["import"] = replace(last, flipped=not last.flipped)


def _groups_form() -> None:
    graph = session.workspace().graph
    with st.popover("Load groups", key=fields.work_key("load groups"), disabled=not graph.nodes):
        st.caption(
            "A group is a theme, such as Lifestyle, whose variables the summary tries to keep "
            "together. These replace the graph's groups; Undo brings them back.",
            width=_FORM_WIDTH,
        )
        uploads.one(
            "A file of groups, such as a table with the columns “variable” and “group”",
            key="groups file",
            on_upload=lambda file: _load_groups(file.content),
            max_upload_size=groups.MAX_GROUPS_BYTES // 10**6,
            width=_FORM_WIDTH,
        )
        with st.form("groups", border=False, width=_FORM_WIDTH):
            st.text_area(
                "Or type one group a line",
                key="typed groups",
                placeholder="Lifestyle: Smoking, Diet\nBackground: Age, Sex",
            )
            st.form_submit_button(
                "Read groups",
                on_click=lambda: _load_groups(
                    st.session_state["typed groups"].encode(errors="replace")
                ),
            )
        _groups_report(st.session_state.pop("groups read", None))


def _groups_report(result: groups.ImportedGroups | str | None) -> None:
    if isinstance(result, str):
        st.error(escape(f"{result} The groups are as they were."), width=_FORM_WIDTH)
    elif result:
        st.success(escape(result.understood), width=_FORM_WIDTH)
        for note in result.notes:
            st.caption(escape(note), width=_FORM_WIDTH)


def _load_groups(content: bytes) -> None:
    try:
        imported = groups.import_groups(content, session.workspace().graph)
        session.desk().edit(lambda graph: group_edits.set_groups(graph, imported.groups))
    except DagfoldError as error:
        st.session_state["groups read"] = str(error)
    else:
        st.session_state["groups read"] = imported

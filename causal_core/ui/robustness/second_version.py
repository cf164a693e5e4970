"""Getting a second version of the graph, and matching its names."""

from dataclasses import dataclass, field

import streamlit as st

from causal_core.errors import DagfoldError
from causal_core.experiments.robustness import match_variables
from causal_core.formats.text import MAX_BYTES
from causal_core.graph import Graph
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import fields, uploads
from causal_core.workspace import Opened, flip, open_content

_KEY = "second version"


@dataclass
class Second:
    opening: str
    opened: Opened
    graph: Graph
    same: dict[str, str] = field(default_factory=dict)
    """The user's own matches, from their name to the second version's."""

    def matches_for(self, first: Graph) -> dict[str, str]:
        """Without the variables that have since been renamed or deleted."""
        return {ours: theirs for ours, theirs in self.same.items() if ours in first.bits.index}

    def match(self, ours: str, theirs: str) -> None:
        self.same = {a: b for a, b in self.same.items() if b != theirs} | {ours: theirs}

    def turn_round(self) -> None:
        self.graph = flip(self.graph).graph


def loaded() -> Second | None:
    second: Second | None = st.session_state.get(_KEY)
    return second if second and second.opening == session.desk().opening else None


def forget() -> None:
    st.session_state.pop(_KEY, None)


def ask() -> None:
    st.markdown(
        "**Open a second version of your graph, such as a colleague's or a language model's, to "
        "see where the two disagree.** Your own graph stays as it is."
    )
    upload, paste = st.columns(2, gap="large")
    with upload:
        uploads.one(
            "Upload it, in any format that the Graph page reads",
            key="second upload",
            max_upload_size=MAX_BYTES // 2**20,
            on_upload=lambda file: _open(file.content, file.name),
        )
    with paste, st.form("second paste", border=False):
        example = "Smoking -> Tar -> Cancer\nAge -> Smoking"
        st.text_area("Or paste it", key="second text", height=220, placeholder=example)
        st.form_submit_button("Compare", type="primary", on_click=_open_pasted)
    if problem := st.session_state.pop("second problem", None):
        st.error(escape(problem))


def matcher(first: Graph, second: Second) -> None:
    """Lets the user say that two names mean the same variable."""
    own = second.matches_for(first)
    matches = match_variables(first, second.graph, own)
    taken = set(matches.values())
    ours = [name for name in first.nodes if name not in matches]
    theirs = [name for name in second.graph.nodes if name not in taken]
    st.caption("Names that differ only in case, spaces or underscores are matched already.")
    if ours and theirs:
        pair = (
            fields.choose(st.selectbox, "Your variable", "our name", ours),
            fields.choose(st.selectbox, "Is their variable", "their name", theirs),
        )
        st.button("These are the same", on_click=second.match, args=pair)
    else:
        st.caption("No names are left to match.")
    for name, other in own.items():
        st.button(
            escape(f"Unmatch {name} and {other}"),
            type="tertiary",
            key=f"unmatch {name}",
            on_click=_unmatch,
            args=(second.same, name),
        )


def _open(content: bytes, filename: str) -> None:
    try:
        opened = open_content(content, filename=filename)
    except DagfoldError as error:
        st.session_state["second problem"] = f"The second version was not read. {error}"
    else:
        st.session_state[_KEY] = Second(session.desk().opening, opened, opened.workspace.graph)


def _open_pasted() -> None:
    _open(st.session_state["second text"].encode(errors="replace"), "")


def _unmatch(same: dict[str, str], name: str) -> None:
    same.pop(name, None)

"""One-click mends for a cycle or for edges without a direction."""

from functools import partial
from itertools import pairwise

import streamlit as st

from causal_core.drawing import LinkKey
from causal_core.graph import Graph
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.wording import chain, count
from causal_core.workspace import edits, orient_rest

_MAX_ROWS = 30


def show(graph: Graph) -> None:
    if graph.cycle:
        cycle = escape(chain(graph.cycle, arrow="→"))
        st.error(f"The arrows form a cycle: {cycle}. Reverse or delete one to go on.")
        links: list[LinkKey] = [(*edge, "directed") for edge in pairwise(graph.cycle)]
    else:
        st.warning(f"{count(len(graph.undirected), 'edge')} must get a direction or be deleted.")
        st.button(
            "Orient the rest",
            type="primary",
            on_click=_orient,
            help="Picks directions that close no cycle. Others may fit as well, so check them.",
        )
        links = [(*edge, "undirected") for edge in graph.undirected]
    with st.container(height=230 if len(links) > 3 else "content", border=False, gap="xsmall"):
        for link in links[:_MAX_ROWS]:
            _row(link)


def _row(link: LinkKey) -> None:
    """One edge, with a button for each way to mend it."""
    source, target, kind = link
    back = partial(edits.reverse, link=link)
    mends = {}
    if kind == "undirected":
        onward = partial(edits.replace_link, old=link, new=(source, target, "directed"))
        mends = {"→": onward, "←": back}
    elif source != target:
        mends = {"Reverse": back}
    mends["Delete"] = partial(edits.delete, links=[link])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text(edits.describe_link(link), width="stretch")
        for label, mend in mends.items():
            st.button(label, key=f"mend {link} {label}", on_click=session.edit, args=(mend,))


def _orient() -> None:
    with session.reported():
        desk = session.desk()
        done = desk.edit(orient_rest).text
        desk.notices.append(f"{done}. The data did not decide these directions, so check them.")

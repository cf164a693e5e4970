"""One edge in a row, with a button for each way to mend it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from causal_core.drawing import LinkKey
from causal_core.graph import Graph
from causal_core.workspace import edits

Mend = Callable[[Graph], edits.Edit]


def show(link: LinkKey, apply: Callable[[Mend], None]) -> None:
    source, target, kind = link
    back = partial(edits.reverse, link=link)
    mends: dict[str, Mend] = {}
    if kind == "undirected":
        onward = partial(edits.replace_link, old=link, new=(source, target, "directed"))
        mends = {"→": onward, "←": back}
    elif kind == "directed" and source != target:
        mends = {"Reverse": back}
    mends["Delete"] = partial(edits.delete, links=[link])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text(edits.describe_link(link), width="stretch")
        for label, mend in mends.items():
            st.button(label, key=f"mend {link} {label}", on_click=apply, args=(mend,))

"""The graph's groups, and a language model's proposal for new ones."""

from collections.abc import Mapping

import streamlit as st

from causal_core.drawing import graph_scene
from causal_core.formats.groups import ImportedGroups, import_groups
from causal_core.graph import Graph
from causal_core.similarity.llm import GroupingPlan, grouping_request
from causal_core.ui.similarity import llm
from causal_core.ui.similarity.llm_setup import ask_for_field, ask_for_settings
from causal_core.ui.state import session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, fields
from causal_core.wording import count, listing
from causal_core.workspace import group_edits

_PROPOSAL = "proposed groups"
_MAX_LISTED = 30
_WAYS = ("Copy a prompt (no key needed)", "Ask a model from here")


def finding(graph: Graph) -> str:
    if not graph.groups:
        return (
            "**This graph has no groups yet,** so the summary goes by the variables' names. "
            "Groups are named themes, such as Lifestyle, and give clusters that people recognise."
        )
    grouped = sum(map(len, graph.groups.values()))
    return (
        f"**{count(len(graph.groups), 'group')} hold {grouped:,} of the "
        f"{count(len(graph.nodes), 'variable')}.** The summary keeps them together where it can."
    )


def show() -> None:
    graph, proposal = session.workspace().graph, _proposal()
    picture, side = st.columns([3, 2], gap="medium")
    with side:
        llm.watch()
        if proposal:
            _decide(proposal, replaces=bool(graph.groups))
        else:
            _offer(graph)
    with picture:
        shown = graph.replace(groups=proposal.groups) if proposal else graph
        caption = "Proposed groups" if proposal else "Your graph"
        canvas.show(graph_scene(shown, groups=True), key="groups", caption=caption, height=520)


def _offer(graph: Graph) -> None:
    st.markdown(
        "Let a language model propose groups, and check them before they apply. "
        "You can also make them by hand, or upload them, on the Graph page."
    )
    way = fields.choose(st.radio, "How", "grouping way", _WAYS, label_visibility="collapsed")
    wanted = max(2, min(8, round(len(graph.nodes) ** 0.5) + 1))
    if way == _WAYS[1]:
        settings, context = ask_for_settings(), session.workspace().similarity.context
        llm.offer(lambda: GroupingPlan(graph, wanted, settings, context=context), _propose)
        return
    context = ask_for_field()
    with st.expander("1. Copy the prompt into any chat assistant"):
        st.caption("The button in its upper right corner copies it.")
        st.code(grouping_request(graph, wanted, context=context).text, None, wrap_lines=True)
    with st.form("pasted groups", border=False):
        st.text_area("2. Paste its reply here", key="groups reply", height=80)
        st.form_submit_button(
            "Show the proposal", on_click=lambda: _propose(st.session_state["groups reply"])
        )


def _decide(proposal: ImportedGroups, *, replaces: bool) -> None:
    st.markdown(f"**A proposal, not applied yet.** {escape(proposal.understood)}")
    with st.container(horizontal=True):
        label = "Replace my groups with these" if replaces else "Use these groups"
        st.button(label, type="primary", on_click=_apply, args=(proposal.groups,))
        st.button("Discard", on_click=_discard)
    if proposal.notes:
        st.warning("  \n".join(map(escape, proposal.notes)))
    listed = list(proposal.groups.items())[:_MAX_LISTED]
    st.markdown("\n".join(f"- {bold(t)}: {escape(listing(names, most=30))}" for t, names in listed))


def _proposal() -> ImportedGroups | None:
    about, proposal = st.session_state.get(_PROPOSAL, (None, None))
    return proposal if about == llm.subject() else None


def _propose(reply: str) -> None:
    with session.reported():
        proposal = import_groups(reply if reply.strip() else "-", session.workspace().graph)
        st.session_state[_PROPOSAL] = llm.subject(), proposal


def _apply(groups: Mapping[str, tuple[str, ...]]) -> None:
    session.edit(lambda graph: group_edits.set_groups(graph, groups))
    _discard()


def _discard() -> None:
    st.session_state.pop(_PROPOSAL, None)

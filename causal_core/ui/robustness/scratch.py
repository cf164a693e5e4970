"""The scratch copy's edits, and the clicks that make them. The saved graph is never touched."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import streamlit as st

from causal_core.drawing import LinkKey
from causal_core.experiments import Action, EdgeEdit
from causal_core.graph import Graph
from causal_core.ui.widgets import Pick


@dataclass
class Scratch:
    """At most one edit for each pair of variables and kind of edge."""

    graph: Graph
    edits: list[EdgeEdit] = field(default_factory=list)
    start: str | None = None
    """The variable that was clicked first, for a new arrow."""

    def click(self, pick: Pick, action: Action) -> None:
        start, self.start = self.start, None
        if pick.link:
            self._click_link(pick.link, action)
        elif pick.node and start is None:
            self.start = pick.node
        elif pick.node and start and pick.node != start:
            self.join(start, pick.node)

    def join(self, source: str, target: str) -> None:
        """Have an arrow run this way, whatever joined the two before."""
        self._take_back(source, target, bidirected=False)
        if source in self.graph.children(target):
            self.edits.append(EdgeEdit("reverse", target, source))
        elif target not in self.graph.children(source):
            self.edits.append(EdgeEdit("add", source, target))

    def part(self, one: str, other: str) -> None:
        """Have no arrow between the two."""
        self._take_back(one, other, bidirected=False)
        for source, target in ((one, other), (other, one)):
            if target in self.graph.children(source):
                self.edits.append(EdgeEdit("delete", source, target))

    def toggle_hidden_cause(self, one: str, other: str) -> None:
        if not self._take_back(one, other, bidirected=True):
            present = {(one, other), (other, one)}.intersection(self.graph.bidirected)
            self.edits.append(EdgeEdit("delete" if present else "add", one, other, True))

    def undo(self) -> None:
        del self.edits[-1:]

    def clear(self) -> None:
        self.edits, self.start = [], None

    def _click_link(self, link: LinkKey, action: Action) -> None:
        source, target, kind = link
        if kind == "bidirected":
            self.toggle_hidden_cause(source, target)
        elif not self._take_back(source, target, bidirected=False):
            self.edits.append(EdgeEdit(action, source, target))

    def _take_back(self, one: str, other: str, *, bidirected: bool) -> bool:
        before = len(self.edits)
        self.edits = [
            edit
            for edit in self.edits
            if {*edit.edge} != {one, other} or edit.bidirected != bidirected
        ]
        return len(self.edits) < before


def scratch_for(
    slot: str, key: Hashable, graph: Graph, edits: tuple[EdgeEdit, ...] = ()
) -> Scratch:
    """The same copy as last time, unless `key` has changed."""
    if st.session_state.get(slot, (None,))[0] != key:
        st.session_state[slot] = key, Scratch(graph, list(edits))
    scratch: Scratch = st.session_state[slot][1]
    return scratch

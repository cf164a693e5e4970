"""What the user can measure, must adjust for, or would adjust for. It holds on every tab."""

from typing import Any

import streamlit as st

from causal_core.graph import Graph
from causal_core.inference.dataset import unobserved_in
from causal_core.inference.question import Names
from causal_core.ui.current import Current
from causal_core.ui.effects import choices, data
from causal_core.ui.text import escape
from causal_core.wording import listing


def show(graph: Graph) -> None:
    hidden = len({*unobserved(graph), *graph.latent})
    with st.popover(f"Unobserved: {hidden or 'none'}", key="effects limits"):
        st.multiselect(
            "Variables that you cannot measure",
            graph.nodes,
            placeholder="None",
            select_all=False,
            **_unobserved_widget(graph),
        )
        st.caption("Latent variables are never in a set. Nor, at first, those without a column.")
    if graph.adjusted:
        st.checkbox(
            f"Always adjust for {escape(listing(graph.adjusted, most=1))}",
            help="Your graph marks this as adjusted.",
            **choices.kept("including", True),
        )


def unobserved(graph: Graph) -> Names:
    return tuple(choices.value(_unobserved_widget(graph)))


def including() -> Names | None:
    """None stands for the variables that the graph marks as adjusted."""
    return None if choices.value(choices.kept("including", True)) else ()


def _unobserved_widget(graph: Graph) -> dict[str, Any]:
    own = data.uploaded(graph)
    missing = list(unobserved_in(graph, own.table)) if own else []
    return choices.kept(f"unobserved {own and own.key}", missing, set(graph.nodes).issuperset)


def own_set_widget(current: Current) -> tuple[str, dict[Names, str], list[Names]]:
    """The label, options and default of the box for the user's own set."""
    graph = current.summary.graph
    options = choices.variables(graph) | choices.clusters(current)
    return "I would adjust for", options, [(name,) for name in graph.adjusted]


def own_set(current: Current) -> Names:
    bits = current.summary.bits
    groups = choices.value(choices.kept_groups(*own_set_widget(current)))
    return bits.names_of(bits.mask(choices.members(groups)))

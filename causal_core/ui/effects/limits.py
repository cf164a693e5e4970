"""What the user can measure, must adjust for, or would adjust for. It holds on every tab."""

import streamlit as st

from causal_core.graph import Graph
from causal_core.inference.estimation import unobserved_in
from causal_core.inference.identification import Names
from causal_core.ui.effects import asking, data
from causal_core.ui.effects.choice import Several, made, plain, remembered
from causal_core.ui.state import Current
from causal_core.ui.text import escape
from causal_core.wording import listing


def show(graph: Graph) -> None:
    hidden = len({*unobserved(graph), *graph.latent})
    with st.popover(f"Unobserved: {hidden or 'none'}", key="effects limits"):
        _unobserved(graph).show("Variables that you cannot measure", placeholder="None")
        st.caption("Latent variables are never in a set. Nor, at first, those without a column.")
    if graph.adjusted:
        st.checkbox(
            f"Always adjust for {escape(listing(graph.adjusted, most=1))}",
            including() is None,
            help="Your graph marks this as adjusted.",
            **remembered("including"),
        )


def unobserved(graph: Graph) -> Names:
    return tuple(_unobserved(graph).value)


def including() -> Names | None:
    """None stands for the variables that the graph marks as adjusted."""
    return None if made().get("including", True) else ()


def _unobserved(graph: Graph) -> Several[str]:
    own = data.uploaded(graph)
    missing = unobserved_in(graph, own.table) if own else ()
    return Several(f"unobserved {own and own.key}", plain(graph.nodes), missing)


def own_choice(current: Current) -> Several[Names]:
    graph = current.summary.graph
    options = asking.variables(graph) | asking.clusters(current)
    return Several("own set", options, [(name,) for name in graph.adjusted])


def own_set(current: Current) -> Names:
    bits = current.summary.bits
    return bits.names_of(bits.mask(asking.members(own_choice(current).value)))

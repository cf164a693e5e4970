"""Is X independent of Y given Z?"""

import streamlit as st

from causal_core.drawing import Tone
from causal_core.graph import Graph
from causal_core.inference.identification import Names, check_independence
from causal_core.ui.effects import asking, pictures
from causal_core.ui.effects.choice import Several
from causal_core.ui.state import Current
from causal_core.ui.text import escape

_LEGEND: dict[Tone, str] = {"good": "asked about", "focus": "given", "bad": "open path"}


def show(current: Current) -> None:
    graph = current.summary.graph
    options = asking.variables(graph) | asking.clusters(current)
    labels = "Is this variable or cluster", "independent of this one", "given these?"
    with st.container(horizontal=True):
        first, second, given = (
            asking.members(Several(label, options, default).show(label))
            for label, default in zip(labels, _example(graph), strict=True)
        )
    if not first or not second:
        st.info("Choose at least one variable or cluster in each of the first two boxes.")
        return
    checks = {
        side: check_independence(model, first, second, given=given)
        for side, model in asking.models(current).items()
    }
    nodes: dict[str, Tone] = dict.fromkeys(given, "focus")
    nodes |= dict.fromkeys(first + second, "good")
    for verdict, frame, side in zip(st.columns(2), st.columns(2), checks, strict=True):
        check, lost = checks[side], checks["original"].independent
        word = "Yes." if check.independent else "Lost by folding." if lost else "No."
        box = verdict.success if check.independent else verdict.warning
        box(f"**{word}** {escape(check.sentence)}")
        with frame:
            marks = pictures.Marks(nodes, pictures.along(check.path))
            pictures.show(current, side, marks, _LEGEND, height=430)
    st.caption(
        "Independent given Z: among cases with the same Z, one tells you nothing about the other. "
        "An open path is a route along which they can be related. A summary must allow for every "
        "edge it cannot rule out, so its path may use edges that your graph lacks."
    )


def _example(graph: Graph) -> list[list[Names]]:
    """The outcome against an earlier variable, given the outcome's direct causes."""
    treatment, outcome = asking.question(graph)
    parents = graph.parents(outcome)
    earlier = graph.bits.names_of(graph.bits.ancestors(graph.bits.mask([outcome])))
    others = [name for name in (treatment, *earlier) if name not in (outcome, *parents)]
    if not others or treatment == outcome:
        return [[(treatment,)], [(outcome,)] if treatment != outcome else [], []]
    return [[(others[0],)], [(outcome,)], [(name,) for name in parents]]

"""Is X independent of Y given Z?"""

import streamlit as st

from causal_core.drawing import Tone
from causal_core.graph import Graph
from causal_core.inference.identification import Names, check_independence
from causal_core.question import Question
from causal_core.ui.effects import pictures, variable_lists
from causal_core.ui.state import Current
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields

_LEGEND: dict[Tone, str] = {"good": "asked about", "focus": "given", "bad": "open path"}
_LABELS = "Is this variable or cluster", "independent of this one", "given these?"


def show(current: Current, question: Question) -> None:
    options, finding = variable_lists.variables_and_clusters(current), st.container()
    picture, beside = st.columns(pictures.COLUMNS, gap="medium")
    with beside:
        side = pictures.choose_side()
        first, second, given = (
            variable_lists.members(
                fields.choose_several(label, label, options, default, placeholder="Nothing")
            )
            for label, default in zip(
                _LABELS, _example(current.summary.graph, question), strict=True
            )
        )
    if not first or not second:
        picture.info("Choose at least one variable or cluster in each of the first two boxes.")
        return
    checks = {
        name: check_independence(model, first, second, given=given)
        for name, model in pictures.models(current).items()
    }
    original, folded = checks["original"], checks["summary"]
    finding.markdown(bold(f"{'Yes' if original.independent else 'No'}. {original.sentence}"))
    with beside:
        if original.independent and not folded.independent:
            st.warning(f"**Lost by folding.** {escape(folded.sentence)}")
        elif original.independent:
            st.success("**The summary implies it too.**")
        st.caption(
            "**Independent given Z**: among cases with the same Z, one tells you nothing about the "
            "other. An **open path** is a route along which they can be related. A summary's path "
            "may use edges that your graph lacks, since it allows for all that it cannot rule out."
        )
    nodes: dict[str, Tone] = dict.fromkeys(given, "focus")
    nodes |= dict.fromkeys(first + second, "good")
    with picture:
        marks = pictures.Marks(nodes, pictures.along(checks[side].path))
        pictures.show(current, side, marks, _LEGEND, height=425)


def _example(graph: Graph, question: Question) -> list[list[Names]]:
    """The outcome against an earlier variable, given the outcome's direct causes."""
    treatment, outcome = question.treatments[0], question.outcomes[0]
    parents = graph.parents(outcome)
    earlier = graph.bits.names_of(graph.bits.ancestors(graph.bits.mask([outcome])))
    others = [name for name in (treatment, *earlier) if name not in (outcome, *parents)]
    if not others:
        return [[(treatment,)], [(outcome,)], []]
    return [[(others[0],)], [(outcome,)], [(name,) for name in parents]]

"""The three rules of do-calculus, on whole clusters."""

import streamlit as st

from causal_core.drawing import LinkKey, Tone, graph_links
from causal_core.graph import Graph
from causal_core.inference.identification import RULES, Names, RuleCheck, check_rule, equation
from causal_core.summary import Summary
from causal_core.ui.effects import asking, pictures
from causal_core.ui.effects.choice import One, Several
from causal_core.ui.state import Current
from causal_core.ui.text import bold, escape

_LEGEND: dict[Tone, str] = {
    "good": "Y and Z",
    "focus": "X and W",
    "added": "cut edge",
    "bad": "open path",
}
_LABELS = ("Outcome (Y)", "To drop or swap (Z)", "Also set by hand (X)", "Also seen (W)")


def show(current: Current) -> None:
    summary, options = current.summary, asking.clusters(current)
    with st.container(horizontal=True):
        rule = One("rule", {n: f"{n}. {name}" for n, name in RULES.items()}, 2).show("Rule")
        groups = [
            Several(label, options, default).show(label)
            for label, default in zip(_LABELS, _example(summary), strict=True)
        ]
    y, z, x, w = map(asking.members, groups)
    if not y or not z:
        st.info("Choose one cluster as the outcome, and another for the rule to drop or swap.")
        return
    checks = {
        side: check_rule(model, rule, outcome=y, changed=z, intervened=x, given=w)
        for side, model in asking.models(current).items()
    }
    titles = {
        cluster: f"{{{name}}}" if cluster[1:] else cluster[0]
        for cluster, name in zip(summary.clusters, current.names, strict=True)
    }
    text = equation(rule, *(", ".join(titles[cluster] for cluster in each) for each in groups))
    st.markdown(f"Does this hold? {bold(text)}")
    nodes: dict[str, Tone] = dict.fromkeys(x + w, "focus")
    nodes |= dict.fromkeys(y + z, "good")
    for verdict, frame, side in zip(st.columns(2), st.columns(2), checks, strict=True):
        check, name = checks[side], asking.SIDES[side]
        if check.applies:
            verdict.success(f"**{name}: rule {rule} allows this equation.** No path is left open.")
        else:
            path = f"In the cut graph, the path {check.path} is open."
            verdict.warning(f"**{name}: rule {rule} does not allow it.** {escape(path)}")
        with frame:
            links = _cut(summary.graph, check) | pictures.along(check.path)
            pictures.show(current, side, pictures.Marks(nodes, links), _LEGEND, height=400)
    st.caption(
        "P(Y | Z) is how Y turns out where Z is seen; P(Y | do(Z)), where Z is set by hand, as in "
        "an experiment. Each rule cuts some edges, and applies if X and W then block every path "
        "between Y and Z. The equation is about everyone, not only a selected sample."
    )


def _example(summary: Summary) -> list[list[Names]]:
    """Adjusting for the treatment's parents, as rule 2 justifies it."""
    cause, effect = map(summary.cluster_of, asking.question(summary.graph))
    if cause == effect:
        cause = next(
            (a for a, b in summary.edges if b == effect), (effect + 1) % len(summary.clusters)
        )
    parents = [a for a, b in summary.edges if b == cause and a != effect]
    groups: tuple[list[int], ...] = [effect], [cause] if cause != effect else [], [], parents
    return [[summary.clusters[index] for index in group] for group in groups]


def _cut(graph: Graph, check: RuleCheck) -> dict[LinkKey, Tone]:
    into, out_of = set(check.cut_into), set(check.cut_out_of)
    return {
        link.key: "added"
        for link in graph_links(graph)
        if link.target in into or link.source in (out_of if link.kind == "directed" else into)
    }

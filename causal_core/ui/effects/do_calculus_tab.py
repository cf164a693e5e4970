"""The three rules of do-calculus, on whole clusters."""

import streamlit as st

from causal_core.drawing import LinkKey, Tone, graph_links
from causal_core.graph import Graph
from causal_core.inference.identification import RULES, Names, RuleCheck, check_rule, equation
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.ui.effects import pictures, variable_lists
from causal_core.ui.state import Current
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields

_LEGEND: dict[Tone, str] = {
    "good": "Y and Z",
    "focus": "X and W",
    "added": "cut edge",
    "bad": "open path",
}
_LABELS = ("Outcome (Y)", "To drop or swap (Z)", "Also set by hand (X)", "Also seen (W)")


def show(current: Current, question: Question) -> None:
    summary, options = current.summary, variable_lists.clusters(current)
    finding = st.container()
    picture, beside = st.columns(pictures.COLUMNS, gap="medium")
    with beside:
        side = pictures.choose_side()
        rules = {number: f"{number}. {name}" for number, name in RULES.items()}
        rule = fields.choose(st.selectbox, "Rule", "rule", rules, 2)
        groups = [
            fields.choose_several(label, label, options, default, placeholder="Nothing")
            for label, default in zip(_LABELS, _example(summary, question), strict=True)
        ]
    y, z, x, w = map(variable_lists.members, groups)
    if not y or not z:
        picture.info("Choose a cluster as the outcome, and another for the rule to drop or swap.")
        return
    model = pictures.models(current)[side]
    check = check_rule(model, rule, outcome=y, changed=z, intervened=x, given=w)
    titles = {
        cluster: f"{{{name}}}" if cluster[1:] else cluster[0]
        for cluster, name in zip(summary.clusters, current.names, strict=True)
    }
    text = equation(rule, *(", ".join(titles[cluster] for cluster in each) for each in groups))
    verb = "allows" if check.applies else "does not allow"
    reason = "" if check.applies else f"In the cut graph, the path {check.path} is open."
    finding.markdown(
        f"{bold(f'{pictures.SIDES[side]}: rule {rule} {verb} {text}.')} {escape(reason)}"
    )
    nodes: dict[str, Tone] = dict.fromkeys(x + w, "focus")
    nodes |= dict.fromkeys(y + z, "good")
    with picture:
        links = _cut(summary.graph, check) | pictures.along(check.path)
        pictures.show(current, side, pictures.Marks(nodes, links), _LEGEND, height=425)
        st.caption(
            "P(Y | Z) is how Y turns out where Z is seen; P(Y | do(Z)), where Z is set by hand, as "
            "in an experiment. Each rule cuts some edges, and applies if X and W then block every "
            "path between Y and Z. The equation is about everyone, not only a selected sample."
        )


def _example(summary: Summary, question: Question) -> list[list[Names]]:
    """Adjusting for the treatment's parents, as rule 2 justifies it."""
    cause, effect = map(summary.cluster_of, (question.treatments[0], question.outcomes[0]))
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

"""What to check first: the single mistakes that would invalidate the adjustment set."""

import streamlit as st

from causal_core.drawing import LinkKey, Tone, graph_scene, path_links
from causal_core.experiments import apply_edits
from causal_core.experiments.robustness import Risk, Risks, default_set, rank_risks
from causal_core.graph import Graph
from causal_core.inference.identification import ask, check_adjustment, directed_path
from causal_core.summary import Summary
from causal_core.ui import shell
from causal_core.ui.effects import choose_question
from causal_core.ui.robustness import common, marked_scenes
from causal_core.ui.state import Current, jobs
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, downloads, fields
from causal_core.wording import listing

_MAX_SHOWN = 40
_WHOLE_UP_TO = 14
_WHOSE = {
    ("original", "summary"): "Both sets depend on it",
    ("original",): "Only the original graph's set depends on it",
    ("summary",): "Only the summary's set depends on it",
}


def show(shown: Current) -> None:
    summary, graph = shown.summary, shown.summary.graph
    if len(graph.nodes) < 2:
        st.info("An effect needs two variables. Add more on the Graph page.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        treatment, outcome = choose_question(graph)
        usual = default_set(graph, treatment, outcome)
        adjusted = st.multiselect(
            "Adjustment set on the original graph",
            [name for name in graph.nodes if name not in (treatment, outcome)],
            placeholder="Nothing",
            help="The variables that you hold fixed to remove confounding. It starts as those "
            "marked as adjusted, if they do, or else as a set from which none can be dropped.",
            wrap=False,
            **fields.kept(
                f"set {graph.fingerprint} {treatment!r} {outcome!r}",
                list(usual or ()),
                argument="default",
            ),
        )
        hidden = st.toggle(
            "Unmeasured causes too",
            help="Also count it as a mistake if two variables share a cause that the graph lacks.",
            **fields.kept("hidden causes", False),
        )
    own = None if usual is None else tuple(adjusted)
    risks = jobs.run(
        "risks",
        (shown.key, treatment, outcome, own, hidden),
        lambda progress: rank_risks(
            summary, treatment, outcome, adjusted=own, hidden_causes=hidden, progress=progress
        ),
        label="Trying every single mistake",
    )
    if risks is None:
        return
    st.markdown(bold(risks.sentence))
    if usual is None:
        st.info(
            "Choose another treatment or outcome. The Effects page says what stands in the way."
        )
        shell.link("effects", "Go to the Effects page")
        return
    text = f"{risks.sentence} {_sets(risks)}"
    common.record("Claims to check first", text, risks.table(), summary, most=10)
    picture, side = st.columns([3, 2], gap="medium")
    with side:
        risk = _choose(risks)
    with picture:
        _picture(summary, risks, risk)


def _sets(risks: Risks) -> str:
    return " ".join(
        f"The {side}{' graph' * (side == 'original')} adjusts for {listing(names, most=4)}."
        for side, names in risks.sets.items()
        if names is not None
    )


def _choose(risks: Risks) -> Risk | None:
    views = {"either": f"Either set ({risks.total:,})"}
    views |= {side: f"The {side}'s ({number:,})" for side, number in risks.harmful.items()}
    view = fields.choose(
        st.radio,
        "Whose claims",
        f"whose {views}",
        list(views),
        format_func=views.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
    )
    relevant = [risk for risk in risks.ranked if view == "either" or view in risk.sides]
    listed, chosen = relevant[:_MAX_SHOWN], None
    part = f" (the first {_MAX_SHOWN})" if len(relevant) > _MAX_SHOWN else ""
    if listed:
        with st.container(height=290):
            chosen = fields.choose(
                st.radio,
                f"Check these claims of your graph{part}",
                "risk",
                listed,
                format_func=lambda risk: escape(risk.claim),
                captions=[_WHOSE[risk.sides] for risk in listed],
            )
    st.caption(
        f"{escape(_sets(risks))} Claims that both sets depend on come first, then those whose "
        "failure opens the shortest biasing path. An edge too many never invalidates a set."
    )
    downloads.table("Download CSV", risks.table, "claims-to-check.csv")
    return chosen


def _causal_path(graph: Graph, risks: Risks) -> tuple[str, ...]:
    """Without one, a part of the graph would look as if the treatment had no effect."""
    question = ask(graph, risks.treatment, risks.outcome)
    ends = question.treatment, question.outcome
    return directed_path(graph.bits, *ends).nodes if question.causal else ()


def _picture(summary: Summary, risks: Risks, risk: Risk | None) -> None:
    graph = summary.graph
    side = risk.sides[0] if risk else "original"
    adjusted = risks.sets[side] or ()
    links: dict[LinkKey, Tone] = {}
    explanation = "No single mistake would invalidate this set."
    if risk:
        graph = apply_edits(graph, [risk.edit])
        check = check_adjustment(graph, risks.treatment, risks.outcome, adjusted)
        links = dict.fromkeys(path_links(check.path) if check.path else (), "bad")
        marks = marked_scenes.edit_marks([risk.edit], marked_scenes.ROUTED)
        links |= {key: tone for key, tone in marks.items() if tone == marked_scenes.ROUTED}
        explanation = f"If the claim is wrong, the estimate can be biased. {check.sentence}"
    asked = graph.replace(exposure=[risks.treatment], outcome=[risks.outcome], adjusted=adjusted)
    scene = graph_scene(asked, summary=summary).marked(links=links)
    caption = "If the claim is wrong" if risk else "Your graph"
    if len(graph.nodes) > _WHOLE_UP_TO:
        involved = {risks.treatment, risks.outcome, *(end for key in links for end in key[:2])}
        involved.update(_causal_path(graph, risks))
        scene = scene.only({*involved, *adjusted[: max(0, _WHOLE_UP_TO - len(involved))]})
        caption += f" ({len(scene.nodes)} of {len(graph.nodes):,} variables shown)"
    canvas.show(
        scene,
        key="risk",
        caption=caption,
        height=410,
        aspect=2.1,
        legend={
            marked_scenes.ROUTED: "the true edge",
            "bad": "the path that then causes the trouble",
        },
    )
    st.markdown(escape(explanation))

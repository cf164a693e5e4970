"""What to check first: the single mistakes that would invalidate the adjustment set."""

from dataclasses import replace

import streamlit as st

from causal_core.drawing import LinkKey, Tone, graph_scene, path_links
from causal_core.experiments import apply_edits
from causal_core.experiments.robustness import Risk, Risks, rank_risks
from causal_core.graph import Graph
from causal_core.inference.identification import check_set, directed_path, masked
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.ui import shell
from causal_core.ui.robustness import marked_scenes
from causal_core.ui.state import Current, jobs, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import canvas, downloads, fields, question_picker, report_button
from causal_core.wording import count, listing
from causal_core.workspace import adjustment_of

MAX_SHOWN = 40
MAX_WHOLE = 14
_HIDDEN, _WHOSE = "hidden causes", "whose claims"


def show(shown: Current) -> None:
    summary, question = shown.summary, question_picker.show()
    if question is None:
        st.info("An effect needs two variables. Add more on the Graph page.")
        return
    own, hidden = adjustment_of(session.workspace()), fields.recall(_HIDDEN, False)
    risks = jobs.run(
        "risks",
        (shown.key, question, own, hidden),
        lambda progress: rank_risks(
            summary, question, adjusted=own, hidden_causes=hidden, progress=progress
        ),
        label="Trying every single mistake",
    )
    if risks is None:
        return
    if own is None:
        st.markdown(bold(risks.sentence))
        shell.link("effects", "See what stands in the way", primary=True)
        return
    side = fields.recall(_WHOSE, "original")
    side = side if side in risks.harmful and not risks.one_set else "original"
    finding = bold(_finding(risks, side))
    if not masked(summary.graph, question).causal:
        finding = f"Your graph implies no {escape(question.phrase)}, which data can test. {finding}"
    st.markdown(finding)
    picture, beside = st.columns([7, 3], gap="medium")
    with beside:
        risk, trouble = _choose(risks, side), st.container()
        with st.container(horizontal=True):
            shell.link("review", "Review the claims", primary=True)
            text = " ".join([risks.sentence, *(_set_of(risks, each) for each in risks.harmful)])
            table = risks.table()
            report_button.show("robustness", "Claims to check first", text, table, summary, most=10)
        st.caption(
            f"Dagfold tried all {risks.possible:,} single mistakes in the edges, for the set "
            "chosen on the Effects page. Those that open the shortest biasing path come first."
        )
        _options(risks)
    with picture:
        trouble.markdown(escape(_picture(summary, risks, side, risk)))


def _finding(risks: Risks, side: str) -> str:
    names, harmful = risks.sets[side] or (), risks.harmful[side]
    named = count(len(names), "variable") if names[5:] else listing(names)
    subject = f"Adjusting for {named}" + (", as the summary would," if side == "summary" else "")
    if not harmful:
        return f"{subject} stays right after any single mistake in your graph's edges."
    return (
        f"{subject} rests on {count(harmful, 'claim')} of your graph: if one is wrong, the "
        "estimate can be biased."
    )


def _set_of(risks: Risks, side: str) -> str:
    said = f"The {side} graph" if side == "original" else "The summary"
    note = risks.order_note if side == "summary" else ""
    return f"{said} adjusts for {listing(risks.sets[side] or (), most=12)}. {note}".rstrip()


def _choose(risks: Risks, side: str) -> Risk | None:
    relevant = sorted((r for r in risks.ranked if side in r.sides), key=lambda risk: risk.steps)
    if side == "summary" and risks.order_note:
        st.warning(escape(risks.order_note))
    if not relevant:
        return None
    part = f" (the first {MAX_SHOWN})" if len(relevant) > MAX_SHOWN else ""
    with st.container(height=220):
        return fields.choose(
            st.radio,
            f"Check these claims of your graph{part}",
            "risk",
            {risk: escape(risk.claim) for risk in relevant[:MAX_SHOWN]},
        )


def _options(risks: Risks) -> None:
    with st.expander("More options"):
        st.toggle("Count unmeasured common causes as mistakes too", **fields.kept(_HIDDEN, False))
        if "summary" in risks.harmful and not risks.one_set:
            sets = {"original": "My set", "summary": "The summary's own set"}
            fields.choose(st.radio, "Show the claims behind", _WHOSE, sets, horizontal=True)
            st.caption(escape(f"{risks.sentence} {_set_of(risks, 'summary')}"))
        downloads.table("Download CSV", risks.table, "claims-to-check.csv")


def _causal_path(graph: Graph, question: Question) -> tuple[str, ...]:
    """Without one, a part of the graph would look as if the treatment had no effect."""
    asked = masked(graph, question)
    return directed_path(graph.bits, asked.treatment, asked.outcome).nodes if asked.causal else ()


def _picture(summary: Summary, risks: Risks, side: str, risk: Risk | None) -> str:
    """Draws the graph as it would be if the claim were wrong, and gives the trouble in words."""
    question, adjusted = risks.question, risks.sets[side] or ()
    links: dict[LinkKey, Tone] = {}
    graph, explanation = summary.graph, ""
    if risk:
        graph = apply_edits(graph, [risk.edit])
        check = check_set(graph, question, adjusted)
        links = dict.fromkeys(path_links(check.path) if check.path else (), "bad")
        marks = marked_scenes.edit_marks([risk.edit])
        links |= {key: tone for key, tone in marks.items() if tone == marked_scenes.NEW}
        explanation = f"If this claim is wrong: {check.sentence}"
    asked = graph.replace(
        exposure=question.treatments, outcome=question.outcomes, adjusted=adjusted
    )
    scene = replace(graph_scene(asked, summary=summary), origin=summary.graph).marked(links=links)
    caption = "If the claim is wrong" if risk else "Your graph"
    if len(graph.nodes) > MAX_WHOLE:
        involved = {*question.treatments, *question.outcomes, *_causal_path(graph, question)}
        involved.update(end for key in links for end in key[:2])
        scene = scene.only({*involved, *adjusted[: max(0, MAX_WHOLE - len(involved))]})
        caption += f" ({len(scene.nodes)} of {len(graph.nodes):,} variables shown)"
    legend = {marked_scenes.NEW: "the true edge", "bad": "the path that then causes the trouble"}
    canvas.show(scene, key="risk", caption=caption, height=480, legend=legend if risk else None)
    return explanation

"""What lies a click away from an estimate: its checks, what was done, and the report."""

from dataclasses import replace
from typing import Literal

import streamlit as st

from causal_core.inference.estimation import (
    BY_ADJUSTMENT,
    METHODS,
    REFUTER_CAVEAT,
    Diagnostics,
    Effect,
    Refutation,
    notes,
    refute,
    unobserved_in,
)
from causal_core.ui import shell
from causal_core.ui.effects import data, plot
from causal_core.ui.effects.estimate_request import Request
from causal_core.ui.state import jobs, session
from causal_core.ui.text import bold, escape
from causal_core.workspace import DataChoices, KeptEstimate


def show(request: Request, effect: Effect) -> None:
    """`effect` has an interval, and all the notes that the report should have."""
    action = st.container(horizontal=True, vertical_alignment="center")
    trust = st.expander("Can I trust it?", key="estimate checks", on_change="rerun")
    if trust.open and effect.diagnostics:
        with trust:
            _diagnostics(effect.diagnostics)
            st.markdown(f"**Hidden confounders.** {escape(effect.hidden_confounder)}")
    refutations: tuple[Refutation, ...] = ()
    with trust, shell.errors_shown():
        refutations = _refute(request, effect)
    kept = _record(request, effect, refutations)
    with st.expander("What was done"):
        st.markdown(escape(kept.method))
        for note in effect.remarks:
            if not note.warning:
                st.caption(escape(note.text))
    with action:
        _offer_to_report(kept)


def _diagnostics(found: Diagnostics) -> None:
    cause, left = escape(found.cause), found.overlap.unexplained
    balance, overlap = st.columns(2, gap="medium")
    with balance:
        if found.balance:
            st.markdown(
                f"**Balance.** How much rows that differ in {cause} also differ in each adjusted "
                "variable. After adjusting, the points should lie left of the dashed line."
            )
            plot.balance(found)
        else:
            st.markdown("**Balance.** Nothing is adjusted for, so there is nothing to balance.")
    with overlap:
        st.markdown(
            "**Overlap.** A row can be compared only where the plot has bars on both sides."
            + ("" if left is None else f" The adjusted variables leave {left:.0%} of {cause} free.")
        )
        plot.overlap(found)


def _refute(request: Request, effect: Effect) -> tuple[Refutation, ...]:
    if effect.method not in BY_ADJUSTMENT:
        return ()
    st.markdown(f"**Refuters** change the data and estimate again. {escape(REFUTER_CAVEAT)}")
    if not jobs.known("refuters", request.key) and not st.button("Run DoWhy's refuters"):
        return ()
    asked = request.table, *request.pair, effect.adjustment, request.analysis
    results = jobs.run(
        "refuters",
        request.key,
        lambda progress: refute(*asked, progress=progress),
        label="Running the refuters",
    )
    for each in results or ():
        badge = ":green-badge[passed]" if each.passed else ":red-badge[failed]"
        st.markdown(f"{badge} {bold(each.name)}: {escape(each.sentence)}")
    return results or ()


def _record(request: Request, effect: Effect, refutations: tuple[Refutation, ...]) -> KeptEstimate:
    assert effect.interval and effect.account and effect.method
    graph, used, account = request.summary.graph, request.used, effect.account
    source = ["The data were simulated from the graph."]
    if upload := data.upload():
        columns = [upload.columns(graph).get(name, name) for name in effect.variables]
        codes = {name: each for name, each in upload.choices.missing.items() if name in columns}
        source = [f"The data were {used.source}.", *map(str, notes.read_as_missing(codes))]
    said = [*(note.text for note in effect.remarks), effect.risk_sentence, effect.hidden_confounder]
    said += [f"{r.name}: {'passed' if r.passed else 'failed'}. {r.sentence}" for r in refutations]
    return KeptEstimate(
        question=request.question,
        treatment=request.pair[0],
        outcome=request.pair[1],
        adjustment=effect.adjustment,
        estimator=METHODS[effect.method],
        by_adjustment=effect.method in BY_ADJUSTMENT,
        data=used.name,
        simulated=used.truth is not None,
        rows_used=effect.rows_used,
        rows_total=len(used.table),
        contrast=account.contrast,
        scale=account.scale,
        adjusted=effect.interval.scaled(account.factor),
        unadjusted=effect.unadjusted and effect.unadjusted.scaled(account.factor),
        sentence=effect.headline,
        method=" ".join([*source, account.methods]),
        notes=tuple(filter(None, [*said, REFUTER_CAVEAT if refutations else ""])),
        measured=tuple(name for name in graph.nodes if name in used.table),
        unmeasured=unobserved_in(graph, used.table),
        graph=graph.fingerprint,
    )


def _offer_to_report(kept: KeptEstimate) -> None:
    def others(choices: DataChoices) -> tuple[KeptEstimate, ...]:
        return tuple(each for each in choices.estimates if _subject(each) != _subject(kept))

    def store(*added: KeptEstimate) -> None:
        data.change(lambda old: replace(old, estimates=(*others(old), *added)))

    choices = session.workspace().data
    present = others(choices) != choices.estimates
    if kept in choices.estimates:
        st.markdown(":material/check: This estimate is in the report.", width="content")
        shell.link("review", "Go to the review and the report", quiet=True)
    else:
        label = "Update it in the report" if present else "Add to the report"
        kind: Literal["primary", "secondary"] = "secondary" if kept.simulated else "primary"
        st.button(label, type=kind, key="keep estimate", on_click=store, args=(kept,))
    if present:
        st.button("Take it out", type="tertiary", on_click=store)


def _subject(kept: KeptEstimate) -> object:
    """Estimates that agree in this replace each other."""
    asked = kept.question.treatments, kept.outcome, kept.question.direct
    return asked, kept.estimator, kept.adjustment, kept.contrast, kept.data

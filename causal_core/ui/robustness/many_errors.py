"""Many errors at once: the settings, the run and its three charts."""

from dataclasses import dataclass, replace

import streamlit as st

from causal_core.experiments.robustness import (
    ERROR_KINDS,
    MAX_PAIRS,
    MAX_TRIALS,
    MIN_TRIALS,
    RATES,
    Adjustment,
    ErrorCurves,
    ErrorKind,
    default_trials,
    many_errors,
)
from causal_core.methods import APPROACH_NAMES
from causal_core.progress import Progress
from causal_core.question import Question
from causal_core.ui.robustness.band_chart import band_chart
from causal_core.ui.state import Current, jobs, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import downloads, fields, report_button
from causal_core.wording import count, listing
from causal_core.workspace import (
    MAX_SEED,
    Workspace,
    question_of,
    recipe_of,
    rules_key,
    stated_question,
)

_SLOT, _WANTED = "many errors", "wanted many errors"
_RATES = (0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.75)
_ADJUSTMENTS: dict[Adjustment, str] = {
    "minimal": "A minimal set",
    "parents": "The direct causes",
}


@dataclass(frozen=True)
class _Plan:
    kinds: tuple[ErrorKind, ...]
    question: Question | None
    rates: tuple[float, ...]
    trials: int
    approach: str
    adjustment: Adjustment
    seed: int

    def __str__(self) -> str:
        effects = f"up to {MAX_PAIRS} effects of one variable on another, drawn at random"
        if self.question:
            effects = f"the {self.question.phrase}"
        return (
            f"{count(self.trials, 'flawed graph')} at each rate, with {listing(self.kinds)} edges, "
            f"summarized by {APPROACH_NAMES[self.approach]}, adjusting for "
            f"{_ADJUSTMENTS[self.adjustment].lower()} to find {effects}; seed {self.seed}."
        )


def show(shown: Current) -> None:
    workspace, graph, k = session.workspace(), shown.summary.graph, len(shown.summary.clusters)
    if not graph.edge_count:
        st.info("The graph has no edges to get wrong. Draw some on the Graph page.")
        return
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        asked = st.button("Run", type="primary", width=110)
        plan = _plan(workspace)

    def work(progress: Progress) -> ErrorCurves:
        recipe = replace(recipe_of(workspace, k), seed=plan.seed)
        return many_errors(
            graph,
            replace(recipe, method="cagres", aim="edges") if plan.approach == "cagres" else recipe,
            question=plan.question,
            rates=plan.rates,
            kinds=plan.kinds,
            trials=plan.trials,
            adjustment=plan.adjustment,
            progress=progress,
        )

    key = rules_key(workspace), k, plan
    if asked:
        st.session_state[_WANTED] = key
    running = st.session_state.get(_WANTED) == key
    if asked or not running:
        # A run for other settings ends here, and a stopped one makes way for the next.
        jobs.clear(_SLOT)
    if not running:
        st.session_state.pop(_WANTED, None)
    curves = jobs.run(_SLOT, key, work, label="Making errors") if running else None
    if curves:
        st.markdown(bold(curves.sentence))
        findings = [curves.sentence, curves.stability_sentence, curves.bias_sentence]
        text = " ".join([*findings, *curves.notes, str(plan)])
        with bar:
            title, table = "Many errors at once", curves.table()
            report_button.show("robustness", title, text, table, shown.summary, most=100)
            downloads.table("Download CSV", curves.table, "many-errors.csv")
    else:
        st.markdown(
            "**Press Run to fill these charts.** It takes your graph as the truth, puts random "
            "errors into copies of it, and checks whether their summaries mislead you less than "
            "the flawed copies do."
        )
    _charts(curves, plan)
    notes = " ".join([*(curves.notes if curves else ()), str(plan)])
    st.caption(f"Lines are means and bands are 95% intervals. {escape(notes)}")


def _plan(workspace: Workspace) -> _Plan:
    one = st.segmented_control(
        "Which effects",
        (True, False),
        format_func=lambda one: "My question" if one else "All causal pairs",
        required=True,
        label_visibility="collapsed",
        **fields.kept("one effect", stated_question(workspace) is not None, argument="default"),
    )
    with st.popover("Settings"):
        kinds = st.pills(
            "Kinds of error",
            ERROR_KINDS,
            selection_mode="multi",
            format_func=lambda kind: f"{kind.capitalize()} edges",
            **fields.kept("kinds", list(ERROR_KINDS), argument="default"),
        )
        rates = st.pills(
            "Errors, as a share of the graph's edges",
            _RATES,
            selection_mode="multi",
            format_func="{:.0%}".format,
            **fields.kept("rates", list(RATES), argument="default"),
        )
        own = workspace.settings.approach
        approaches = {
            "cagres": "CaGreS, which is quicker",
            own: f"{APPROACH_NAMES[own]}, like mine",
        }
        approach = fields.choose(
            st.radio, "Summarize them by", "trial approach", approaches, own, horizontal=True
        )
        with st.container(horizontal=True, width=520):
            usual = default_trials(workspace.graph, "cagres" if approach == "cagres" else "best")
            trials = st.number_input(
                "Flawed graphs at each rate",
                MIN_TRIALS,
                MAX_TRIALS,
                help="More of them give narrower bands.",
                **fields.kept("trials", usual),
            )
            seed = st.number_input(
                "Seed",
                0,
                MAX_SEED,
                help="The same seed repeats a run exactly. Another makes other random choices.",
                **fields.kept("trial seed", workspace.settings.seed),
            )
        adjustment = fields.choose(
            st.radio,
            "Adjust for",
            "trial sets",
            list(_ADJUSTMENTS),
            format_func=_ADJUSTMENTS.__getitem__,
            horizontal=True,
        )
    chosen = tuple(kind for kind in ERROR_KINDS if kind in kinds)
    question = question_of(workspace) if one else None
    return _Plan(chosen, question, tuple(sorted(rates)), trials, approach, adjustment, seed)


def _charts(curves: ErrorCurves | None, plan: _Plan) -> None:
    points, top = curves.points if curves else (), max(plan.rates, default=1.0)
    valid, bias, stable = st.columns(3, gap="medium")
    with valid:
        band_chart(points, "valid", "Is the adjustment still valid?", "Valid sets", top=top)
        st.caption(
            "The **adjustment set** is the variables to hold fixed when estimating an effect. "
            "It is **valid** if it leaves no bias, supposing that your graph is the truth."
        )
    with bias:
        band_chart(points, "bias", "How large is the bias?", "Bias on simulated data", top=top)
        meaning = "**Bias** is how far the estimate lands from the true effect."
        st.caption(f"{meaning} {escape(curves.bias_sentence) if curves else ''}")
    with stable:
        band_chart(points, "agreement", "Do the clusters stay the same?", "Agreement", top=top)
        meaning = "**Agreement** is 1 for the same clusters and 0 for unrelated ones."
        st.caption(f"{meaning} {escape(curves.stability_sentence) if curves else ''}")

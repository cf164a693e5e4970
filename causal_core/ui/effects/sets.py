"""Finding each side's adjustment sets, choosing one, and splitting a cluster that lost them."""

from dataclasses import dataclass, replace

import streamlit as st

from causal_core.inference.identification import (
    Advice,
    Names,
    Split,
    advise,
    check_adjustment,
    suggest_split,
)
from causal_core.progress import Progress, portion
from causal_core.question import Question
from causal_core.ui.effects import asking, limits
from causal_core.ui.effects.choice import One
from causal_core.ui.state import Current, jobs, session
from causal_core.ui.state import current as currents
from causal_core.ui.text import escape
from causal_core.wording import listing
from causal_core.workspace import Finding


@dataclass(frozen=True)
class Answers:
    advice: dict[str, Advice]
    split: Split | None
    unobserved: Names


def find(current: Current, question: tuple[str, str], unobserved: Names) -> Answers | None:
    """None while the search runs."""
    including = limits.including()

    def work(progress: Progress) -> Answers:
        advice = {
            side: advise(
                model,
                Question.of(*question, unobserved),
                including=including,
                progress=portion(progress, 0.4 * done, 0.4 * done + 0.4),
            )
            for done, (side, model) in enumerate(asking.models(current).items())
        }
        split = suggest_split(
            current.summary, Question.of(*question, unobserved), progress=portion(progress, 0.8, 1)
        )
        return Answers(advice, split, unobserved)

    key = current.key, question, unobserved, including
    return jobs.run("adjustment", key, work, label="Looking for adjustment sets")


def choose(
    current: Current, side: str, question: tuple[str, str], answers: Answers
) -> Names | None:
    """One of the side's sets, the same on every tab. None if it has none."""
    advice = answers.advice[side]
    if advice.identification.route != "adjustment" or not advice.minimal.sets:
        return None
    sets, best = advice.minimal.sets, advice.optimal
    total = f"{len(sets)}{'+' if advice.minimal.capped else ''}"
    tags = {names: f"Minimal set {n} of {total}" for n, names in enumerate(sets, 1)}
    if best:
        tag = "Most precise" if best.guaranteed else "Likely most precise"
        known = tags.get(best.variables)
        tags[best.variables] = f"{known}, {tag.lower()}" if known else tag
    own, model = limits.own_set(current), asking.models(current)[side]
    if own and check_adjustment(model, *question, own, unobserved=answers.unobserved).valid:
        tags.setdefault(own, "My own set")
    options = {names: f"{tag}: {asking.describe_set(names)}" for names, tag in tags.items()}
    label = f"Set for the {asking.SIDES[side].lower()}"
    return One(f"set {side} {question}", options).show(label, label_visibility="collapsed")


def offer_split(split: Split | None) -> None:
    if split is None:
        return
    text, button = st.columns([5, 2], vertical_alignment="center")
    text.markdown(f"Only the summary loses this. {escape(split.sentence)}")
    with button:
        st.button(
            "Split the cluster" if len(split.clusters) == 1 else "Split the clusters",
            type="primary",
            on_click=session.change,
            args=(lambda workspace: replace(workspace, manual_clusters=split.summary.clusters),),
        )


def record(current: Current, question: tuple[str, str], answers: Answers) -> None:
    sides = {asking.SIDES[side]: advice for side, advice in answers.advice.items()}
    sentence = " ".join(f"{side}: {advice.headline}" for side, advice in sides.items())
    if answers.unobserved:
        sentence += f" Taken as unobserved: {listing(answers.unobserved)}."
    finding = Finding(
        kind="adjustment",
        title="What to adjust for: {} on {}".format(*question),
        sentence=sentence,
        columns=("Answer from", "Minimal adjustment set (up to 5 each)"),
        rows=tuple(
            (side, ", ".join(names) or "nothing")
            for side, advice in sides.items()
            for names in advice.minimal.sets[:5]
        ),
    )
    currents.record(finding, current.summary)

"""What must I adjust for? The suggested sets, and a check of the user's own."""

import streamlit as st

from causal_core.drawing import Tone
from causal_core.inference.identification import (
    Advice,
    Names,
    ask,
    check_adjustment,
    colour_paths,
    describe_optimal,
)
from causal_core.ui.effects import asking, limits, pictures, sets
from causal_core.ui.effects.choice import made, remembered
from causal_core.ui.state import Current
from causal_core.ui.text import escape
from causal_core.wording import listing

_NAMED = 12
_SUGGEST, _CHECK = "Suggest sets", "Check my own set"
_SUGGESTED: dict[Tone, str] = {
    "good": "carries the effect",
    "bad": "biases it, unless blocked",
    "focus": "adjust for these",
    "warn": "instrument",
}
_CHECKED: dict[Tone, str] = {
    "good": "carries the effect",
    "bad": "still biases it",
    "focus": "adjusted for",
    "warn": "must be left alone",
}
_TERMS = (
    "To adjust for a variable is to compare only cases that are alike in it. A causal path carries "
    "the effect; a biasing path fakes one until you adjust for a variable on it. A minimal set has "
    "no variable to spare."
)


def show(current: Current) -> None:
    graph = current.summary.graph
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question = asking.choose_question(graph)
        mode = st.segmented_control(
            "What to do",
            (_SUGGEST, _CHECK),
            default=made().get("mode", _SUGGEST),
            required=True,
            label_visibility="collapsed",
            **remembered("mode"),
        )
        limits.show(graph)
    ask(graph, *question)
    unobserved = limits.unobserved(graph)
    if mode == _CHECK:
        _check_own(current, question, unobserved)
    elif answers := sets.find(current, question, unobserved):
        _suggest(current, question, answers)
        if made():
            sets.record(current, question, answers)
    st.caption(_TERMS)


def _suggest(current: Current, question: tuple[str, str], answers: sets.Answers) -> None:
    models, chosen = asking.models(current), {}
    for column, (side, advice) in zip(st.columns(2), answers.advice.items(), strict=True):
        with column:
            verdict = st.container()
            chosen[side] = names = sets.choose(current, side, question, answers)
            with verdict:
                _verdict(side, advice, names)
            if side == "summary":
                sets.offer_split(answers.split)
    for column, (side, advice) in zip(st.columns(2), answers.advice.items(), strict=True):
        found = advice.identification
        nodes: dict[str, Tone] = dict.fromkeys(chosen[side] or (), "focus")
        if found.route == "front-door":
            nodes |= dict.fromkeys(found.variables, "good")
        nodes |= {instrument.name: "warn" for instrument in found.instruments}
        links = pictures.coloured(colour_paths(models[side], *question))
        with column:
            pictures.show(current, side, pictures.Marks(nodes, links, question), _SUGGESTED)
            for remark in advice.remarks:
                st.markdown(escape(remark))
            if advice.optimal:
                st.caption(
                    escape(
                        describe_optimal(
                            advice.optimal.variables, guaranteed=advice.optimal.guaranteed
                        )
                    )
                )
            if (chosen[side] or ())[_NAMED:]:
                with st.expander(
                    "The variables of this set", expanded=len(chosen[side] or ()) < 50
                ):
                    st.text(", ".join(chosen[side] or ()))


def _verdict(side: str, advice: Advice, chosen: Names | None) -> None:
    found, text = advice.identification, advice.headline
    if found.route == "adjustment" and advice.minimal.sets:
        box = st.success
        text = f"Adjust for {listing(chosen, most=_NAMED)}." if chosen else found.sentence
        if chosen and chosen[_NAMED:]:
            text = f"Adjust for {len(chosen):,} variables, listed below the picture."
    elif found.route == "adjustment":
        box, text = st.warning, f"{text} Untick “Always adjust for” to see the sets without it."
    elif found.route == "no effect":
        box = st.info
    else:
        box = st.warning if found.identifiable else st.error
    box(f"**{asking.SIDES[side]}:** {escape(text)}")


def _check_own(current: Current, question: tuple[str, str], unobserved: Names) -> None:
    graph = current.summary.graph
    own = asking.members(limits.own_choice(current).show("I would adjust for"))
    verdicts, frames = st.columns(2), st.columns(2)
    sound = check_adjustment(graph, *question, own, unobserved=unobserved).valid
    for position, (side, model) in enumerate(asking.models(current).items()):
        check = check_adjustment(model, *question, own, unobserved=unobserved)
        word = "valid" if check.valid else "cannot vouch for it" if sound else "not valid"
        box = verdicts[position].success if check.valid else verdicts[position].error
        box(f"**{asking.SIDES[side]}: {word}.** {escape(check.sentence)}")
        nodes: dict[str, Tone] = dict.fromkeys(own, "focus")
        links = pictures.coloured(colour_paths(model, *question, adjusted=own))
        if check.culprit:
            nodes = {name: tone for name, tone in nodes.items() if name != check.culprit}
            nodes[check.culprit] = "warn"
        if check.path:
            shown = pictures.along(check.path)
            links = {key: tone for key, tone in links.items() if key not in shown}
            links |= dict.fromkeys(shown, "warn") if check.culprit else shown
        with frames[position]:
            pictures.show(
                current, side, pictures.Marks(nodes, links, question), _CHECKED, height=385
            )

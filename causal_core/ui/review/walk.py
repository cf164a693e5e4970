"""Going through the claims one by one, with each shown on the picture."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from causal_core.review import Claim, Level, last_round, sentences, verdicts_by_claim
from causal_core.ui.review import card, chair, mending, place
from causal_core.ui.review.sitting import Sitting
from causal_core.ui.widgets import canvas, fields
from causal_core.wording import shorten


def show(sitting: Sitting) -> None:
    level = sitting.level
    if not sitting.agenda:
        st.info("A single variable makes no claims. Add more on the Graph page.")
        return
    meeting = chair.live_meeting()
    given = verdicts_by_claim(level.claims, level.panel)
    claims = [item.claim for item in sitting.offered]
    # Others' verdicts must not make a newcomer, or a meeting, skip a claim.
    seen = {c for c in given if last_round(given[c])} if meeting else card.answered_here(given)
    on_show = meeting and meeting.turnout().claim
    claim = place.chosen(level.claims) or next(
        iter([c for c in level.claims if c.id == on_show] or [c for c in claims if c not in seen]),
        claims[0],
    )
    if sitting.is_settled:
        place.note(claim)
    done = f"{sum(bool(given[each]) for each in claims)} of {len(claims)} done"
    if any(given[each] and each not in seen for each in claims):
        done += f", {len(seen.intersection(claims))} {'in a meeting' if meeting else 'by you'}"
    finished = seen.issuperset(claims)
    if claim not in claims:
        claims.append(claim)
    item = next(item for item in sitting.agenda if item.claim == claim)
    position = claims.index(claim)
    # An edit can reorder the claims, so the last one leads back to any that are still open.
    ahead = claims[position + 1 :] + [each for each in claims[:position] if each not in seen]
    picture, side = st.columns([11, 9], gap="medium")
    with picture:
        canvas.show(
            level.highlighting(claim),
            key="review",
            caption=" › ".join(["Summary", *(shorten(name, 30) for name in level.trail)]),
            height=530,
            legend={"focus": "This claim", "absent": "Claimed to be absent"},
            on_pick=partial(_go_to_pick, level),
        )
    with side:
        marks = {each: sentences.MARKS[level.panel.outcome(given[each])] for each in claims}
        _navigation(marks, claim, ahead)
        with st.container():
            mending.show_last_edit()
        with st.container(border=True):
            card.describe(item)
            if meeting:
                chair.run_vote(meeting, level, item, given[claim])
            else:
                card.ask(level, claim, given[claim], following=next(iter(ahead), claim))
        _footer(level, claim, done, finished=finished)


def _navigation(marks: Mapping[Claim, str], claim: Claim, ahead: Sequence[Claim]) -> None:
    claims = list(marks)
    labels = [f"{marks[c]} {n} of {len(claims)}: {c.text}" for n, c in enumerate(claims, 1)]
    position = claims.index(claim)

    def step(label: str, to: Sequence[Claim]) -> None:
        st.button(label, shortcut=label[0], disabled=not to, on_click=place.go, args=tuple(to))

    with st.container(horizontal=True, gap="xsmall"):
        step("Back", claims[:position][-1:])
        tie = fields.bound_among(
            "claim list", labels, labels[position], lambda to: place.go(claims[labels.index(to)])
        )
        st.selectbox("Claim", label_visibility="collapsed", **tie)
        step("Next", ahead[:1])


def _footer(level: Level, claim: Claim, done: str, *, finished: bool) -> None:
    opened = place.opened()[: len(level.trail)]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"{done}. The Report tab has the result." if finished else done, width="content")
        if claim.kind == "inside":
            deeper = partial(place.go, inside=[*opened, claim.about])
            st.button("Open this cluster and review its parts", on_click=deeper)
        if opened:
            up = partial(place.go, inside=opened[:-1])
            st.button("Up one level", icon=":material/arrow_upward:", on_click=up)


def _go_to_pick(level: Level, pick: canvas.Pick) -> None:
    picked = set(pick.link[:2]) if pick.link else {pick.node}
    hidden = pick.link is not None and pick.link[2] == "bidirected"
    for claim in level.claims:
        ends = {side[0] for side in (claim.first, claim.second) if side}
        if ends == picked and hidden == (claim.kind == "hidden cause"):
            place.go(claim)

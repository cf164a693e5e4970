"""Going through the claims one by one, with each shown on the picture."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from causal_core.drawing import Kind, Scene, summary_scene
from causal_core.review import Claim, Level, Ranked, is_disputed, rank_claims, saving, verdicts_on
from causal_core.ui.review import card, evidence, mending
from causal_core.ui.state import jobs
from causal_core.ui.text import bold
from causal_core.ui.widgets import canvas, fields
from causal_core.wording import shorten
from causal_core.workspace import Subject

_POSITION, _OPENED = "review claim", "review opened"
_MARKS = {"agree": "✓", "disagree": "✗", "unsure": "?"}


def show(top: Level) -> None:
    with st.container():
        level, trail = _descend(top)
        contradicted = evidence.contradicted(top.summary)
    ranked = rank_claims(level.claims, top.workspace.graph, contradicted=contradicted)
    if not ranked:
        st.info("A single variable makes no claims. Add more on the Graph page.")
        return
    subjects = [entry.claim.subject for entry in ranked]
    marks = [_mark(entry.claim, level) for entry in ranked]
    position = _position(subjects, marks)
    picture, side = st.columns([6, 5], gap="medium")
    with picture:
        with st.container(horizontal=True, vertical_alignment="center"):
            done = sum(mark != "○" for mark in marks)
            state = (
                f"{done} done." if done < len(marks) else "All done: the Report tab has the result."
            )
            st.markdown(f"{bold(saving(level.summary, level.claims))} of variables. {state}")
            if trail:
                st.button(
                    "Up one level",
                    type="tertiary",
                    icon=":material/arrow_upward:",
                    on_click=_open,
                    args=(len(trail) - 1,),
                )
        canvas.show(
            _highlighted(level, ranked[position].claim),
            key="review",
            caption=" › ".join(["Summary", *trail]),
            height=545,
            aspect=1.25,
            legend={"focus": "This claim", "absent": "Claimed to be absent"},
            on_pick=lambda pick: _go_to_pick(pick, level),
        )
    with side:
        _navigation(ranked, marks, position)
        claim = ranked[position].claim
        following = subjects[min(position + 1, len(subjects) - 1)]
        card.show(ranked[position], marked=lambda stay: _go(claim.subject if stay else following))
        if claim.kind == "inside":
            deeper = len(trail), claim.first[0]
            st.button("Open this cluster and review its parts", on_click=_open, args=deeper)
        disagreed = marks[position] in "✗≠"
        mending.show(claim, top.summary, expanded=disagreed)


def _descend(top: Level) -> tuple[Level, list[str]]:
    """The opened clusters are remembered by one member each, so that they survive a mend."""
    level = top
    trail: list[str] = []
    opened = st.session_state.setdefault(_OPENED, [])
    for member in opened:
        if member not in level.summary.graph.bits.index:
            break
        index = level.summary.cluster_of(member)
        if len(level.summary.clusters[index]) < 2:
            break
        cluster = level.summary.clusters[index]
        key = top.workspace.graph.fingerprint, cluster
        inner = jobs.run(
            f"open {len(trail)}", key, partial(level.open, cluster), label="Opening the cluster"
        )
        if inner is None:
            return level, trail
        trail.append(shorten(level.names[index], 30))
        level = Level(top.workspace, inner.summary)
    del opened[len(trail) :]
    return level, trail


def _position(subjects: Sequence[Subject], marks: Sequence[str]) -> int:
    """The chosen claim; after a mend, what is now claimed of the same clusters; or an open one."""
    chosen = st.session_state.get(_POSITION)
    if chosen in subjects:
        return subjects.index(chosen)
    same_sides = [n for n, subject in enumerate(subjects) if chosen and subject[1] == chosen[1]]
    return next(iter(same_sides + [n for n, mark in enumerate(marks) if mark == "○"]), 0)


def _open(depth: int, *member: str) -> None:
    st.session_state[_OPENED][depth:] = member


def _go(subject: Subject) -> None:
    st.session_state[_POSITION] = subject


def _go_to_pick(pick: canvas.Pick, level: Level) -> None:
    picked = set(pick.link[:2]) if pick.link else {pick.node}
    hidden = pick.link is not None and pick.link[2] == "bidirected"
    for claim in level.claims:
        ends = {side[0] for side in (claim.first, claim.second) if side}
        if ends == picked and hidden == (claim.kind == "hidden cause"):
            _go(claim.subject)


def _mark(claim: Claim, level: Level) -> str:
    verdicts = verdicts_on(claim, level.workspace.verdicts)
    return "≠" if is_disputed(verdicts) else _MARKS[verdicts[0].answer] if verdicts else "○"


def _navigation(ranked: Sequence[Ranked], marks: Sequence[str], position: int) -> None:
    subjects = [entry.claim.subject for entry in ranked]
    labels = [
        f"{marks[n]} {n + 1} of {len(ranked)}: {entry.claim.text}" for n, entry in enumerate(ranked)
    ]
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Back", disabled=position == 0, on_click=_go, args=(subjects[position - 1],))
        st.selectbox(
            "Claim",
            label_visibility="collapsed",
            **fields.bound_among(
                "claim list",
                labels,
                labels[position],
                lambda label: _go(subjects[labels.index(label)]),
            ),
        )
        following = subjects[(position + 1) % len(subjects)]
        st.button("Skip", disabled=position + 1 == len(subjects), on_click=_go, args=(following,))


def _highlighted(level: Level, claim: Claim) -> Scene:
    scene = summary_scene(level.summary, level.names)
    ends = [side[0] for side in (claim.first, claim.second) if side]
    if claim.kind == "inside":
        return scene.marked(nodes={ends[0]: "focus"}, fade_rest=True)
    scene = scene.marked(nodes=dict.fromkeys(ends, "focus"))
    if claim.kind == "no edge":
        return scene.marked(links={(ends[0], ends[1], "undirected"): "absent"}, fade_rest=True)
    kind: Kind = "directed" if claim.kind == "edge" else "bidirected"
    return scene.marked(links={(ends[0], ends[1], kind): "focus"}, fade_rest=True)

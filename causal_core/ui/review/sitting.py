"""What all tabs of the Review page work on: the open level and the claims on offer."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from causal_core.methods import Folded
from causal_core.review import Essentials, Item, Level, agenda_of, essentials_of, sentences
from causal_core.ui import shell
from causal_core.ui.review import evidence, place
from causal_core.ui.state import current, folds, jobs, session
from causal_core.ui.text import bold, escape
from causal_core.ui.widgets import fields
from causal_core.workspace import basis_of

_RESUMING_SECONDS = 60


@dataclass(frozen=True)
class Sitting:
    folded: Folded
    level: Level
    agenda: list[Item]
    offered: list[Item]
    """Only those that matter, unless the user asks for all."""
    is_settled: bool
    """False while the claims are tested against data, which may change their order."""


def begin() -> Sitting | None:
    """Shows the page's finding. None while that is being worked out."""
    workspace, resumed = session.workspace(), place.is_resumed()
    if resumed:
        # A progress bar in place of the claim would take a half-typed note off the page.
        folds.of_this_tab().fold(workspace, lambda *_: None)
    folded = current.folded_with_warning()
    if folded is None:
        return None
    patience = _RESUMING_SECONDS if resumed else 1.0
    with st.container():
        level = _descend(Level(workspace, folded.summary), patience)
        contradicted = evidence.contradicted(folded.summary)
        found = _essentials(level, patience) if level else None
    if level is None or found is None:
        return None
    (essentials,) = found
    agenda = agenda_of(level, essentials, contradicted)
    urgent = [item for item in agenda if item.reason] if essentials else []
    with st.container(horizontal=True, vertical_alignment="center"):
        _finding(level, essentials, len(urgent))
        can_narrow = 0 < len(urgent) < len(agenda)
        label = f"Offer all {len(agenda)} claims"
        narrow = can_narrow and not st.toggle(label, **fields.kept("all claims", False))
    return Sitting(folded, level, agenda, urgent if narrow else agenda, contradicted is not None)


def _descend(level: Level, patience: float) -> Level | None:
    for depth, about in enumerate(place.opened()):
        cluster = next((c.first for c in level.claims if c.about == about and not c.second), None)
        if cluster is None:
            break
        key, search = (level.workspace.graph.fingerprint, cluster), partial(level.open, cluster)
        if not jobs.run(f"open {depth}", key, search, label="Opening it", patience=patience):
            return None
        level = level.open(cluster)
    return level


def _essentials(level: Level, patience: float) -> tuple[Essentials | None] | None:
    asked = level.estimand.question, level.estimand.adjusted, level.estimand.by_adjustment
    return jobs.run(
        "essential claims",
        (basis_of(level.top.summary), tuple(level.claims), asked),
        lambda progress: (essentials_of(level, progress),),
        label="Finding the claims that the estimate rests on",
        patience=patience,
    )


def _finding(level: Level, essentials: Essentials | None, urgent: int) -> None:
    claims = len(level.claims)
    if essentials:
        said = bold(sentences.reliance(essentials, claims, inside=level.above is not None))
        if more := urgent - len(essentials.risks):
            said += f" The data contradicts {more} of the others."
        st.markdown(said, help=escape(sentences.guarantee(essentials)), width="content")
        return
    said = bold(sentences.saving(claims, len(level.summary.graph.nodes)))
    if level.estimand.question:
        st.markdown(f"{said} {sentences.why_all(level.estimand)}")
    else:
        st.markdown(said, width="content")
        shell.link("effects", "Choose a question, to check only what it rests on", quiet=True)

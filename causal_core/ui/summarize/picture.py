"""The page's stepper, with the finding above it, the neighbouring sizes, and moves by hand."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from causal_core.summary import Summary
from causal_core.ui.state import Current, current, session
from causal_core.ui.summarize import finding, moves, neighbours
from causal_core.ui.widgets import components, controls, stepper
from causal_core.workspace import Workspace, constraints_of, with_settings

_KEY, _LAST = "stepper", "last summary drawn"
_MIN_HEIGHT = 560
_ADVICE = (
    "The number on an arrow counts your edges behind it. Open a cluster with its + to see the "
    "variables inside, and drag one to move it to another cluster. Play shows how the graph was "
    "folded, merge by merge."
)


def show(shown: Current) -> None:
    workspace = session.workspace()
    ahead = {
        k: {
            "summary": other.picture,
            "headline": _headline(workspace, other.summary),
            "loss": other.summary.added_edges,
        }
        for k, other in neighbours.ready(workspace, len(shown.summary.clusters)).items()
    }
    headline = _headline(workspace, shown.summary)
    st.session_state[_LAST] = shown, headline
    _mount(shown, headline=headline, ahead=ahead, offers=_offers(workspace, shown))


def stand_in() -> Summary | None:
    """While the search runs: the summary drawn last, or else CaGreS's, which is quick."""
    workspace = session.workspace()
    last, _ = st.session_state.get(_LAST, (None, None))
    if last and last.summary.graph == workspace.graph:
        summary: Summary = last.summary
        return summary
    if workspace.manual_clusters or workspace.settings.method == "cagres":
        return None
    draft = current.folded(with_settings(workspace, method="cagres"))
    return draft.summary if draft else None


def show_stand_in(summary: Summary) -> None:
    last, headline = st.session_state.get(_LAST, (None, None))
    if last is None or last.summary is not summary:
        last, headline = current.named(summary), asdict(finding.draft_headline(summary))
    _mount(last, headline=headline, waiting=True)


def _headline(workspace: Workspace, summary: Summary) -> dict[str, Any]:
    fewest = neighbours.fewest_edges(workspace, len(summary.clusters))
    return asdict(finding.headline(summary, fewest))


def _asked(event: str, shown: Current) -> tuple[str, str | None] | None:
    """The variable and the cluster that the browser names, if it still means this summary."""
    sent = components.sent(_KEY, event)
    return (sent["member"], sent["target"]) if sent and sent["basis"] == shown.key else None


def _offers(workspace: Workspace, shown: Current) -> dict[str, Any] | None:
    if not (carried := _asked("carry", shown)):
        return None
    return {"member": carried[0], "list": [*map(asdict, moves.offers(workspace, shown, *carried))]}


def _mount(shown: Current, *, waiting: bool = False, **data: Any) -> None:
    def move() -> None:
        if not waiting and (dropped := _asked("drop", shown)):
            session.change(lambda workspace: moves.moved(workspace, shown, *dropped))

    data |= {"waiting": waiting, "basis": shown.key, "slider": controls.K_SLIDER, "advice": _ADVICE}
    # It fills the window, less the heading and the tabs, or the question's controls.
    data["margin"] = 182 if session.workspace().settings.approach == "question" else 150
    stepper.show(
        shown,
        key=_KEY,
        constraints=lambda: constraints_of(session.workspace()),
        height=_MIN_HEIGHT,
        more=data,
        on_carry_change=lambda: None,
        on_drop_change=move,
    )

"""The heat map of all scores."""

import base64
import zlib
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from causal_core.drawing import cluster_colours
from causal_core.similarity import similar_together
from causal_core.ui.similarity import by_hand
from causal_core.ui.similarity.sources import unedited
from causal_core.ui.state import Current, jobs, session
from causal_core.ui.widgets import components
from causal_core.workspace import Settings, Workspace, rules_key, similarity_of

MAX_SHOWN = 1_500
_KEY = "heat map"
_NO_SCORE = 255
_SLACK = 1e-9


def prepared() -> dict[str, Any] | None:
    """The cells to show, or None while they are being computed."""
    workspace = session.workspace()
    size = len(workspace.graph.nodes)
    centre = by_hand.selected()[0] if size > MAX_SHOWN else None
    key = rules_key(replace(workspace, settings=Settings())), centre
    return jobs.run(_KEY, key, lambda _: _cells(workspace, centre), label="Scoring", patience=2)


def show(cells: dict[str, Any], current: Current | None) -> None:
    workspace, selected = session.workspace(), by_hand.selected_in_view()
    index = {name: position for position, name in enumerate(cells["names"])}
    pairs = ([index.get(name) for name in pair] for pair in workspace.similarity.edits)
    data = cells | {
        "height": 520,
        "threshold": int(np.ceil((workspace.settings.threshold or 0) * 100 - _SLACK)),
        "clusters": _clusters(current, index) if current else [],
        "edited": [pair for pair in pairs if None not in pair],
        "selected": [index[n] for n in selected]
        if selected and index.keys() >= {*selected}
        else None,
    }

    def picked() -> None:
        if pick := components.sent(_KEY, "pick"):
            by_hand.select(*pick["pair"])

    components.mount("heatmap", key=_KEY, data=data, on_pick_change=picked)
    if (size := len(workspace.graph.nodes)) > MAX_SHOWN:
        st.caption(
            f"{MAX_SHOWN:,} of {size:,} variables are shown. To see others, choose a variable "
            "under “By hand”."
        )


def _cells(workspace: Workspace, centre: str | None) -> dict[str, Any]:
    """The names in order, and the lower triangle as a byte of hundredths a pair."""
    # The order ignores edits, so that the map stays still while the user works on it.
    names = similar_together(unedited(workspace))
    if centre:
        start = max(0, min(names.index(centre) - MAX_SHOWN // 2, len(names) - MAX_SHOWN))
        names = names[start : start + MAX_SHOWN]
    scores = similarity_of(workspace).aligned(names)[np.tri(len(names), k=-1, dtype=bool)]
    # Rounded down, so that no score seems to meet a threshold that it misses.
    hundredths = np.floor(scores * 100 + _SLACK)
    packed = zlib.compress(np.nan_to_num(hundredths, nan=_NO_SCORE).astype(np.uint8).tobytes())
    return {
        "names": names,
        "scores": base64.b64encode(packed).decode(),
        "highest": int(np.nan_to_num(hundredths).max()) or 100,
    }


def _clusters(current: Current, index: dict[str, int]) -> list[dict[str, Any]]:
    clusters = current.summary.clusters
    return [
        {"name": name, "colour": colour, "members": members}
        for cluster, name, colour in zip(
            clusters, current.names, cluster_colours(current.summary), strict=True
        )
        if (members := sorted(index[member] for member in cluster if member in index))
    ]

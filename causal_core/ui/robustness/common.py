"""What the experiments' tabs share."""

from collections.abc import Callable, Hashable
from typing import Literal, TypeVar

import streamlit as st

from causal_core.experiments import Table
from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.ui.state import current, jobs, session
from causal_core.ui.widgets import fields
from causal_core.workspace import MAX_SEED, Finding

Result = TypeVar("Result")


def seed_input(name: str) -> int:
    seed: int = st.number_input(
        "Seed",
        0,
        MAX_SEED,
        help="The same seed repeats a run exactly. Another one makes other random choices.",
        **fields.kept(f"{name} seed", session.workspace().settings.seed),
    )
    return seed


def run_when_asked(
    slot: str, key: Hashable, work: Callable[[Progress], Result], *, asked: bool, label: str
) -> Result | None:
    """Like `jobs.run`, for work that starts at a button. Work for an older key is dropped."""
    if asked or st.session_state.get(f"wanted {slot}") != key:
        abandon(slot)
        if not asked:
            return None
    return run(slot, key, work, label=label)


def run(
    slot: str, key: Hashable, work: Callable[[Progress], Result], *, label: str
) -> Result | None:
    """Like `jobs.run`, for work that `abandon` may have to end."""
    st.session_state[f"wanted {slot}"] = key
    return jobs.run(slot, key, work, label=label)


def abandon(slot: str) -> None:
    jobs.forget(slot, st.session_state.pop(f"wanted {slot}", None))


def record(
    title: str,
    sentence: str,
    table: Table,
    summary: Summary,
    *,
    kind: Literal["robustness", "comparison"] = "robustness",
    most: int = 30,
) -> None:
    """Keep a result for the report, with the first rows of its table."""
    header, *rows = (
        tuple("" if cell is None else str(cell) for cell in row) for row in table[: most + 1]
    )
    if len(table) > most + 1:
        sentence += f" The table shows the first {most} rows."
    finding = Finding(kind=kind, title=title, sentence=sentence, columns=header, rows=tuple(rows))
    current.record(finding, summary)

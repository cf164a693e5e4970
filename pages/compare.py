"""How do the methods differ on my graph?"""

import streamlit as st

from causal_core.ui import shell
from causal_core.ui.compare import results, running
from causal_core.ui.robustness import common
from causal_core.ui.state import current, session
from causal_core.ui.widgets import controls, downloads


def main() -> None:
    shell.heading("How do the methods differ on my graph?")
    size, data, dice, buttons = st.columns([8, 4, 3, 6], gap="medium", vertical_alignment="center")
    with size:
        k = controls.k_slider()
    with data:
        source = running.choose_data()
    with dice:
        seed = common.seed_input("compare")
    bar = buttons.container(horizontal=True)
    asked = bar.button("Compare", type="primary", width=130)
    workspace = session.workspace()
    with st.container():
        found = running.compare(k, seed, source, asked=asked)
    if found is None:
        results.introduction()
        return
    with bar:
        downloads.table("Download CSV", found.table, "methods.csv")
    results.show(found)
    # The report tells whether a finding is out of date by the user's own summary.
    if folded := current.folded(workspace):
        text = f"{found.comparison.sentence} {found.notes} Seed {seed}."
        common.record("Methods compared", text, found.table(), folded.summary, kind="comparison")


shell.run_page(main)

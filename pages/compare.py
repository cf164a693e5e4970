"""How do the methods differ on my graph?"""

import streamlit as st

from causal_core.ui import controls, current, downloads, session, shell
from causal_core.ui.compare import results, running
from causal_core.ui.robustness import common
from causal_core.workspace.folding import chosen_k


def main() -> None:
    shell.heading("How do the methods differ on my graph?")
    size, data, dice, buttons = st.columns([8, 4, 3, 6], gap="medium", vertical_alignment="center")
    with size:
        controls.k_slider()
    with data:
        source = running.choose_data()
    with dice:
        seed = common.seed_input("compare")
    bar = buttons.container(horizontal=True)
    asked = bar.button("Compare", type="primary", width=130)
    workspace = session.workspace()
    k = min(len(workspace.manual_clusters or ()) or chosen_k(workspace), len(workspace.graph.nodes))
    with st.container():
        found = running.comparison(k, seed, asked=asked)
        overlaps = found and running.overlaps(found, source)
    if found is None:
        results.introduction()
        return
    means = overlaps.means if overlaps else {}
    notes = [found.note, *([overlaps.note(source)] if overlaps else [])]
    table = found.table(means, data=source)
    with bar:
        downloads.table("Download CSV", lambda: table, "methods.csv")
    results.show(found, means, source, notes)
    # The report dates a finding by the user's own summary.
    if folded := current.folded(workspace):
        text = " ".join([found.sentence, *notes, f"Seed {seed}."])
        common.record("Methods compared", text, table, folded.summary, kind="comparison")


shell.run_page(main)

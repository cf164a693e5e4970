"""Do we agree with each claim? The report."""

import streamlit as st

from causal_core.ui import shell
from causal_core.ui.review import colleagues, invitations, mending, report_files, sitting, walk


def main() -> None:
    shell.heading("Do we agree with each claim?")
    if now := sitting.begin():
        with st.container():
            invitations.show_interruption()
            mending.offer_earlier_clusters(now.level.top)
        shell.tabs(
            "review",
            {
                "Claims": lambda: walk.show(now),
                "Colleagues": lambda: colleagues.show(now),
                "Report": lambda: report_files.show(now.folded),
            },
        )


shell.run_page(main)

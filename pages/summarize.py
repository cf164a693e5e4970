"""What does it fold to, and why? k, threshold, the merges step by step."""

from functools import partial

import streamlit as st

from causal_core.formats.graph import write_membership, write_summary
from causal_core.ui import bold, escape, shell
from causal_core.ui.state import current, session
from causal_core.ui.summarize import loss_chart, moving, result, rules
from causal_core.ui.widgets import controls, downloads, stepper
from causal_core.wording import listing
from causal_core.workspace import constraints_of

MAX_CLUSTERS_LISTED = 30


def main() -> None:
    shell.heading("What does it fold to, and why?")
    size, threshold, method, onward = st.columns(
        [4, 3, 3, 2], gap="medium", vertical_alignment="center"
    )
    with size:
        controls.k_slider()
    with threshold:
        controls.threshold_slider()
    with method:
        result.method_switch()
    with onward:
        shell.link("inspect", "Inspect the clusters", quiet=True)
        shell.link("review", "Review the claims", quiet=True)
    status, picture = st.container(), st.container()
    # The rules stay within reach when it is they that make the summary fail.
    shown = None
    with status, shell.errors_shown():
        if summary := result.summary_so_far():
            shown = current.named(summary)
    if shown:
        with picture:
            stepper.show(
                shown,
                key="stepper",
                constraints=lambda: constraints_of(session.workspace()),
                height=503,
            )
    shell.tabs(
        "summarize",
        {
            "Clusters": lambda: clusters(shown) if shown else None,
            "Choose k": loss_chart.show,
            "Rules": rules.constraints,
            "Move a variable": lambda: moving.show(shown) if shown else None,
            "Search settings": rules.search_settings,
            "Download": lambda: download(shown) if shown else None,
        },
    )


def clusters(shown: current.Current) -> None:
    named = zip(shown.names, shown.summary.clusters, strict=True)
    folded = [(name, cluster) for name, cluster in named if len(cluster) > 1]
    lines = [f"- {bold(name)}: {escape(listing(cluster, most=40))}" for name, cluster in folded]
    if alone := [cluster[0] for cluster in shown.summary.clusters if len(cluster) == 1]:
        lines.insert(0, f"- **On their own**: {escape(listing(alone, most=40))}")
    st.markdown("\n".join(lines[:MAX_CLUSTERS_LISTED]))
    if len(lines) > MAX_CLUSTERS_LISTED:
        st.caption("The membership table under Download lists the rest.")


def download(shown: current.Current) -> None:
    summary, names = shown.summary, shown.names
    downloads.graph_files(
        "summary", lambda key: write_summary(summary, key, names=names), shown.scene
    )
    membership = partial(write_membership, summary, names=names)
    downloads.button("Download membership table", membership, "clusters.csv", "text/csv")


shell.run_page(main)

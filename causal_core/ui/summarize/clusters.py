"""The clusters in words, and the groups that could not stay whole."""

import streamlit as st

from causal_core.methods import group_splits
from causal_core.summary import Summary
from causal_core.ui import bold, escape, shell
from causal_core.ui.state import Current
from causal_core.wording import count, listing

MAX_CLUSTERS_LISTED = 30


def members(shown: Current) -> None:
    named = zip(shown.names, shown.summary.clusters, strict=True)
    lines = [
        f"- {bold(name)}{_part(shown, cluster[0])}: {escape(listing(cluster, most=40))}"
        for name, cluster in named
        if len(cluster) > 1
    ]
    alone = [cluster[0] for cluster in shown.summary.clusters if len(cluster) == 1]
    if alone:
        listed = listing((escape(name) + _part(shown, name) for name in alone), most=40)
        lines.insert(0, f"- **On their own**: {listed}")
    st.markdown("\n".join(lines[:MAX_CLUSTERS_LISTED]))
    if len(lines) > MAX_CLUSTERS_LISTED:
        st.caption("The membership table under Download lists the rest.")


def _part(shown: Current, first: str) -> str:
    return f" ({shown.parts[first].lower()})" if first in shown.parts else ""


def groups(summary: Summary) -> None:
    """Says which groups are split and why, or that groups would help."""
    if not summary.graph.groups:
        if summary.aim == "meaning":
            shell.link("similarity", "Add groups, for clearer clusters", quiet=True)
        return
    if splits := sorted(group_splits(summary), key=lambda split: not split.edges):
        verb = "is" if len(splits) == 1 else "are"
        with st.expander(f"{count(len(splits), 'group')} {verb} split", expanded=len(splits) == 1):
            for split in splits[:MAX_CLUSTERS_LISTED]:
                st.caption(escape(split.sentence))

"""The list from which the workspace's adjustment set is chosen."""

import streamlit as st

from causal_core.inference.identification import AdjustmentSets, Advice, Names
from causal_core.ui.state import session
from causal_core.ui.widgets import fields
from causal_core.wording import listing
from causal_core.workspace import with_adjustment


def show(chosen: Names, advice: Advice, unmarked: AdjustmentSets | None) -> None:
    """`unmarked` has the sets that leave out the variables which the graph marks as adjusted."""
    suggested, *others = advice.minimal.sets
    tags = {suggested: "Smallest", **dict.fromkeys(others, "Also valid")}
    for names in unmarked.sets if unmarked else ():
        tags.setdefault(names, "Without the marked ones")
    if best := advice.optimal:
        tag = "most precise" if best.guaranteed else "likely most precise"
        tags[best.variables] = (
            f"Smallest, {tag}" if best.variables == suggested else tag.capitalize()
        )
        tags = {suggested: "", best.variables: ""} | tags
    tags.setdefault(chosen, "My own")
    if len(tags) == 1:
        return

    def choose(names: Names) -> None:
        session.change(lambda work: with_adjustment(work, None if names == suggested else names))

    numbers = {names: number for number, names in enumerate(tags, 1)}
    st.selectbox(
        f"Choose among {len(tags)}{'+' * advice.minimal.capped} valid sets",
        # Streamlit tells options apart by their labels, and two long sets may begin alike.
        format_func=lambda names: f"{numbers[names]}. {tags[names]}: {listing(names, most=8)}",
        help="Each removes the bias, if your graph is right. Every page uses the one you choose.",
        **fields.bound_among(fields.work_key("adjustment set"), tags, chosen, choose),
    )

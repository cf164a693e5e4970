"""Whether the summary vouches for the set too, and what to do if it does not."""

from dataclasses import replace

import streamlit as st

from causal_core.inference.identification import Identification, Names, Split
from causal_core.question import Question
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.wording import count, listing
from causal_core.workspace import Workspace, with_question, with_settings

_COARSE = "The summary is too coarse to confirm this."


def show(
    question: Question,
    original: Identification,
    folded: Identification,
    sets: tuple[Names | None, Names | None],
    split: Split | None,
) -> None:
    """`sets` holds the graph's set and the summary's."""
    ours, theirs = sets
    same = original.route == folded.route and (ours == theirs or folded.route != "adjustment")
    if same and folded.order_note:
        st.warning(f"**The summary agrees, with a catch.** {escape(folded.order_note)}")
    elif same and folded.route == "adjustment":
        st.success("**The summary agrees.** If its arrows are right, so is this set.")
    elif same:
        st.info("**The summary gives the same answer.**")
    elif original.route == "no effect":
        st.warning(f"**{_COARSE}** On its own, it leaves room for an effect.")
    elif theirs is not None and folded.route == "adjustment":
        needs = count(len(theirs), "variable") if theirs[6:] else listing(theirs)
        order = ", and even that rests on the order inside a cluster" if folded.order_note else ""
        reason = f"On its own, it would have you adjust for {needs}{order}."
        st.warning(f"**{_COARSE}** {escape(reason)}")
    else:
        st.warning(f"**The summary has lost this answer.** {escape(folded.sentence)}")
    if split:
        st.caption(escape(split.sentence))
    with st.container(horizontal=True):
        if ours is not None and (folded.order_note or (not same and original.route != "no effect")):
            _offer_aim(question)
        if split:
            st.button(
                "Split the cluster" if len(split.clusters) == 1 else "Split the clusters",
                on_click=session.change,
                args=(lambda work: replace(work, manual_clusters=split.summary.clusters),),
            )


def _offer_aim(question: Question) -> None:
    def aimed(workspace: Workspace) -> Workspace:
        return with_settings(with_question(workspace, question), aim="question", method="best")

    workspace = session.workspace()
    if workspace.settings.approach != "question" or aimed(workspace) != workspace:
        st.button(
            "Summarize for this question",
            help="Folds the graph anew, so that the picture alone shows this answer.",
            on_click=session.change,
            args=(aimed,),
        )

"""The two ways to ask colleagues: a page sent round, and a live meeting."""

import streamlit as st

from causal_core import review
from causal_core.review import meeting as meetings
from causal_core.review.meeting import hosting
from causal_core.ui import shell
from causal_core.ui.review import chair, place
from causal_core.ui.review.sitting import Sitting
from causal_core.ui.state import session
from causal_core.ui.text import escape
from causal_core.ui.widgets import downloads, fields, uploads
from causal_core.wording import count

MAX_UPLOAD_MB = 100
_TOLD = "review returns"


def by_file(sitting: Sitting) -> None:
    desk, level, items = session.desk(), sitting.level, sitting.offered

    def page() -> str:
        desk.change(level.sent_from)
        return review.page_to_send(level, items)

    st.subheader("Send a page round", anchor=False)
    st.markdown(
        f"One file with {count(len(items), 'claim')}, which opens in any browser and works "
        "offline. Each reviewer sends a small file of answers back."
    )
    with shell.errors_shown():
        review.require_sendable(items)
        name = f"{desk.workspace.title} review.html"
        downloads.button("Download the reviewer's page", page, name, "text/html")
    uploads.many(
        "Drop in their answers, or their copies of the workspace",
        key="returns",
        on_upload=_take,
        max_upload_size=MAX_UPLOAD_MB,
    )
    sentence, refusals = st.session_state.pop(_TOLD, ("", ()))
    if sentence:
        st.success(escape(sentence))
    for refusal in refusals:
        st.error(escape(refusal))


def _take(files: list[uploads.File]) -> None:
    desk = session.desk()
    with desk.lock:
        returns = review.take_returns(desk.workspace, ((f.name, f.content) for f in files))
        desk.change(lambda _: returns.workspace)
    st.session_state[_TOLD] = returns.sentence, returns.refusals


def in_a_meeting(sitting: Sitting) -> None:
    st.subheader("Hold a live meeting", anchor=False)
    if not session.is_local():
        st.markdown(
            "A meeting opens a port on the computer that runs Dagfold, so it can only be held "
            "where Dagfold runs for one person. Download the workspace and open it in Dagfold on "
            "your own computer, or send the page round."
        )
        downloads.workspace_file()
    elif live := chair.live_meeting():
        code, side = st.columns([3, 2])
        with code:
            chair.show_link(size=260)
        with side:
            chair.show_participants(live)
            st.button("Go to the claims", type="primary", on_click=_go_to_claims)
            chair.end_button()
    elif other := hosting.listening():
        st.markdown(escape(f"A meeting on “{other.meeting.study.title}” is still open."))
        st.button("Close its link", help="Its votes are kept.", on_click=hosting.close_link)
    else:
        _offer(sitting)


def _offer(sitting: Sitting) -> None:
    earlier = chair.own_meeting()
    st.markdown(
        "People scan a code, follow the claim that you show and vote on their phones. Votes stay "
        "hidden until you reveal them."
    )
    networks = {network.address: network for network in meetings.networks_here()}
    labels = {address: escape(network.label) for address, network in networks.items()}
    before = earlier.listened.address if earlier and earlier.listened else None
    network = networks[fields.choose(st.radio, "Who can join?", "network", labels, before)]
    if network.warning:
        st.warning(network.warning)
    elif len(networks) == 1:
        st.caption("This computer is on no network. Join one, so that others can take part.")
    verb = "Go on with" if earlier else "Start"
    label = f"{verb} the meeting" + (" on this network" if network.warning else "")
    st.button(label, type="primary", on_click=_open, args=(sitting, network.address))


def _open(sitting: Sitting, address: str) -> None:
    desk = session.desk()
    with session.reported():
        desk.change(sitting.level.sent_from)
        hosting.open_link(desk.save(), desk.workspace, address)


def _go_to_claims() -> None:
    st.session_state["review tabs"] = "Claims"
    place.go()


def show_interruption() -> None:
    """After a restart the link stays closed until the host opens it again."""
    with shell.errors_shown():
        if (meeting := chair.own_meeting()) and not chair.live_meeting():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(
                    f"A meeting was interrupted, with {count(meeting.turnout().hidden, 'vote')} "
                    "still hidden. None is lost. Go on with it under Colleagues, or end it."
                )
                chair.end_button()

"""What a tab leaves behind."""

import threading
import time

from causal_core.errors import Stopped
from causal_core.ui.server import connections
from causal_core.ui.state.jobs import Job
from tests.support.light_client import LightClient


def comes_back_to(server, session):
    time.sleep(0.5)
    with LightClient(server, resuming=session) as tab:
        return tab.open().session == session


def test_a_closed_tabs_session_ends_but_a_lost_connection_may_come_back(server):
    with LightClient(server) as tab:
        tab.open().lose_connection()
    assert comes_back_to(server, tab.session)
    assert not comes_back_to(server, tab.session)


def test_streamlit_keeps_no_copy_of_an_upload(server):
    """If it did, the next uploader could be given the same file without its being sent."""
    with LightClient(server) as tab:
        chosen = tab.open().send_file("once.txt", b"Rain -> Mud")
        chosen.id = tab.run(chosen).all("file_uploader")[0].id
        tab.run(chosen)
    assert [entry.title for entry in server.store.recent(browser=None)].count("once") == 1


def test_a_job_does_not_take_another_step_once_its_tab_is_gone(monkeypatch):
    gone, steps = threading.Event(), []
    monkeypatch.setattr(connections, "presence", lambda: lambda: not gone.is_set())

    def work(progress):
        for step in range(19):
            progress(step / 19, "")
            steps.append(step)
            if step == 1:
                gone.set()

    job = Job(work)
    job.finished.wait()
    assert steps == [0, 1] and job.abandoned and isinstance(job.error, Stopped)

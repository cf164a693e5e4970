"""An action counts, whatever the browser sends right after it."""

import time

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetState

from causal_core.graph import Graph
from causal_core.workspace import Settings, Workspace, new_token
from tests.support.graphs import G1
from tests.support.light_client import LightClient

PAUSES = [0, 0.0005, 0.001, 0.002, 0.005]


def opened(tab, server, page, work):
    """Returns a function that reads what is saved."""
    id = new_token()
    server.store.save(id, work, replacing=None)
    tab.open(page, f"w={id}")
    return lambda: server.store.load(id)[0]


def k_at(tab, k):
    state = WidgetState(id=tab.all("slider")[0].id)
    state.double_array_value.data.append(k)
    return state


@pytest.mark.parametrize("pause", PAUSES)
def test_a_verdict_is_saved_though_another_action_follows_at_once(server, pause):
    with LightClient(server) as tab:
        saved = opened(tab, server, "review", Workspace(graph=G1))
        tab.send(tab.finish().pressed("Agree"))
        time.sleep(pause)
        tab.run()
        assert [verdict.answer for verdict in saved().verdicts] == ["agree"]


@pytest.mark.parametrize("pause", PAUSES)
def test_a_setting_is_saved_though_another_action_follows_at_once(server, pause):
    with LightClient(server) as tab:
        saved = opened(tab, server, "summarize", Workspace(graph=G1, settings=Settings(k=3)))
        moved = k_at(tab.finish(), 4)
        tab.send(moved)
        time.sleep(pause)
        tab.run(moved)
        assert saved().settings.k == 4


def test_a_poll_with_an_outdated_value_changes_nothing(server):
    slow = Graph((f"v{n}", f"v{n + step}") for n in range(600) for step in (1, 7))
    with LightClient(server) as tab:
        saved = opened(tab, server, "summarize", Workspace(graph=slow, settings=Settings(k=9)))
        assert tab.all("progress")
        tab.send(k_at(tab, 5), poll=True).read_run()
        assert saved().settings.k == 9

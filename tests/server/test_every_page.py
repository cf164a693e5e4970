"""What holds on every page and tab: looking saves nothing, and a new session knows its widgets."""

import ast
import time

import pytest

from causal_core.ui.navigation import PAGES
from causal_core.workspace import Workspace, new_token
from tests.support.graphs import G1, ROOT
from tests.support.light_client import LightClient


def widget_ids(tab):
    parts = (getattr(element, element.WhichOneof("type") or "", None) for element in tab.elements)
    return {part.id for part in parts if getattr(part, "id", "")}


def come_to_agree(tabs):
    """Work that shows no progress may bring a widget later in one session than in the other."""
    for _ in range(100):
        one, other = (widget_ids(tab.finish()) for tab in tabs)
        if one and one == other:
            return
        time.sleep(0.2)
        for tab in tabs:
            tab.run()
    assert one and one == other


@pytest.mark.parametrize("page", PAGES)
def test_looking_saves_nothing_and_keys_outlast_the_session(server, page):
    id, work = new_token(), Workspace(graph=G1.replace(exposure=["B"], outcome=["E"]))
    revision = server.store.save(id, work, replacing=None)
    path = "" if page == "graph" else page
    with LightClient(server) as first, LightClient(server) as second:
        tabs = [tab.open(path, f"w={id}").finish() for tab in (first, second)]
        assert first.all("heading")
        come_to_agree(tabs)
        for label in first.tab_labels()[1:]:
            come_to_agree([tab.tab(label) for tab in tabs])
    assert server.store.revision(id) == revision


def test_no_page_uses_a_value_that_differs_between_servers():
    files = [*(ROOT / "causal_core" / "ui").rglob("*.py"), *(ROOT / "pages").glob("*.py")]
    calls = [
        (file.name, node.func.id)
        for file in files
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    ]
    assert len(calls) > 100
    assert [call for call in calls if call[1] in ("hash", "id")] == []

"""What holds on every page and tab: looking saves nothing, and a new session knows its widgets."""

import ast

import pytest

from causal_core.ui.navigation import PAGES
from causal_core.workspace import Workspace, new_token
from tests.support.graphs import G1, ROOT
from tests.support.light_client import LightClient


def widget_ids(tab):
    parts = (getattr(element, element.WhichOneof("type") or "", None) for element in tab.elements)
    return {part.id for part in parts if getattr(part, "id", "")}


def look_through(server, page, id):
    """The widgets of each tab, as a new session has them."""
    with LightClient(server) as tab:
        seen = {"": widget_ids(tab.open(page, f"w={id}").finish())}
        assert tab.all("heading")
        for label in tab.tab_labels()[1:]:
            seen[label] = widget_ids(tab.tab(label).finish())
    return seen


@pytest.mark.parametrize("page", PAGES)
def test_looking_saves_nothing_and_keys_outlast_the_session(server, page):
    id, work = new_token(), Workspace(graph=G1.replace(exposure=["B"], outcome=["E"]))
    revision = server.store.save(id, work, replacing=None)
    path = "" if page == "graph" else page
    first, second = look_through(server, path, id), look_through(server, path, id)
    for label, widgets in first.items():
        # Work that shows no progress may add a widget later in one session than in the other.
        assert widgets and (widgets <= second[label] or second[label] <= widgets), label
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

import time

import pandas as pd

from causal_core.formats.data import ImportedData
from causal_core.ui.state import tables
from causal_core.workspace.data_choices import TableFile


def held(digest):
    return tables.Held(
        TableFile(name="a.csv", digest=digest), ImportedData(pd.DataFrame({"a": [1.0]}))
    )


def later(times=1):
    return time.monotonic() + times * tables.MAX_IDLE_SECONDS + 1


def test_a_table_waits_for_a_reload_and_no_longer():
    shelf, table, open_tabs = tables.Shelf(), held("d"), {"first"}
    shelf.put("me", table)
    assert shelf.take("someone else", "d", "theirs", lambda: True) is None
    assert shelf.take("me", "d", "first", lambda: "first" in open_tabs) is table
    assert not shelf.sweep(later())
    open_tabs.clear()
    assert not shelf.sweep(later(1.5))
    assert shelf.sweep(later(2.5))
    assert shelf.take("me", "d", "reloaded", lambda: True) is None


def test_a_tab_holds_on_to_its_latest_table_only():
    shelf = tables.Shelf()
    for digest in "ab":
        shelf.put("me", held(digest))
        shelf.take("me", digest, "tab", lambda: True)
    assert shelf.sweep(later())
    assert shelf.take("me", "a", "other tab", lambda: True) is None
    assert shelf.latest("tab").file.digest == "b"


def test_many_closed_tabs_do_not_pile_up(monkeypatch):
    monkeypatch.setattr(tables, "MAX_IDLE_BYTES", 1)
    shelf = tables.Shelf()
    for visit in range(5):
        table = held("d")
        table.last_seen += visit
        shelf.put(f"visitor {visit}", table)
    assert shelf.sweep(time.monotonic())
    assert [n for n in range(5) if shelf.take(f"visitor {n}", "d", "tab", lambda: True)] == [4]

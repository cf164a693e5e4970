"""Whether the server's memory comes back: `python -m benchmarks.memory [--visits N]`."""

import argparse
import io
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from causal_core.graph import Graph
from causal_core.ui.state.tables import MAX_IDLE_SECONDS
from causal_core.workspace import Workspace, new_token
from tests.support.app import Server
from tests.support.light_client import LightClient

NAMES = [f"v{number}" for number in range(10)]
GRAPH = Graph(
    [(name, later) for n, name in enumerate(NAMES) for later in NAMES[n + 1 : n + 3]],
    exposure=["v4"],
    outcome=["v9"],
)
UNTIL_FREED = MAX_IDLE_SECONDS + 10
"""A closed tab's table waits for a moment, since the tab may only be reloading."""


def simulated_table(megabytes: float) -> bytes:
    values = np.random.default_rng(0).uniform(size=(int(megabytes * 10_000), len(NAMES)))
    file = io.BytesIO()
    np.savetxt(file, values, fmt="%.7f", delimiter=",", header=",".join(NAMES), comments="")
    return file.getvalue()


def show(server: Server, moment: str, rest: float = 4) -> None:
    time.sleep(rest)
    megabytes = psutil.Process(server.process.pid).memory_info().rss / 1e6
    print(f"{moment}: {megabytes:.0f} MB", flush=True)


def go_to_uploader(server: Server, tab: LightClient) -> None:
    id = new_token()
    server.store.save(id, Workspace(graph=GRAPH), replacing=None)
    tab.open("effects", f"w={id}").finish()
    for label in tab.tab_labels():
        if not tab.all("file_uploader"):
            tab.tab(label).finish()


def upload(tab: LightClient, table: bytes, number: int) -> None:
    """With one more row for each number, so that no two tables are the same."""
    name = f"table{number}"
    rows = (b",".join([b"0.5"] * len(NAMES)) + b"\n") * number
    tab.upload(f"{name}.csv", table + rows).finish()
    assert any(name in str(element) for element in tab.elements), "The table was not taken."


def visit(server: Server, table: bytes, number: int) -> None:
    with LightClient(server) as tab:
        go_to_uploader(server, tab)
        upload(tab, table, number)


def large_tables(server: Server) -> None:
    table = simulated_table(38)
    with LightClient(server) as tab:
        go_to_uploader(server, tab)
        for number in range(1, 6):
            upload(tab, table, number)
            show(server, f"Table {number} of 38 MB, in place of the last")
        tab.click("Remove")
        show(server, "Removed")
        upload(tab, table, 6)
    show(server, "Another table, and the tab closed", UNTIL_FREED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visits", type=int, default=200)
    visits = parser.parse_args().visits
    table = simulated_table(2)
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server:
        visit(server, table, 0)
        show(server, "After a first visit, which loads the libraries")
        large_tables(server)
        for number in range(1, visits + 1):
            visit(server, table, number)
            if number % max(1, visits // 8) == 0:
                show(server, f"After {number} visits with a table of 2 MB", 0)
        show(server, "At rest afterwards", UNTIL_FREED)


if __name__ == "__main__":
    main()

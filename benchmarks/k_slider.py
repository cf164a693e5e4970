"""How soon a step of the k slider shows its result: `python -m benchmarks.k_slider [FILE ...]`.

The time runs from the key press to the first paint of the new summary, which is then checked
against the one that the server settles on. Between steps the user reads for a moment.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.app import sparse_graph
from causal_core.formats.graph import read_graph
from causal_core.graph import Graph
from causal_core.workspace import Workspace, chosen_k, fold
from tests.support.app import App, Server, launch_chromium

STEPS = (1, 1, 1, 1, -1, -1, -1, -1, -1, -1)
SIZES = (25, 70, 100)
WATCH = """(stepper, k) => {
    const boxes = () => [...stepper.querySelectorAll('[data-canvas="summary"] [data-node]')];
    window.stepped = new Promise((done) => addEventListener("keydown", ({ timeStamp }) => {
        const check = () => {
            const ready = boxes().length === k && !stepper.matches(".behind");
            if (!ready) return requestAnimationFrame(check);
            const shown = boxes().map((box) => box.dataset.node);
            setTimeout(() => done([performance.now() - timeStamp, shown]));
        };
        requestAnimationFrame(check);
    }, { once: true, capture: true }));
}"""


def step_times(app: App, graph: Graph, pause: float) -> list[float]:
    workspace = Workspace(graph=graph)
    app.open("summarize", workspace)
    slider = app.page.get_by_role("slider", name="Number of clusters (k)")
    k, times = chosen_k(workspace), []
    for step in STEPS:
        app.page.wait_for_timeout(pause * 1000)
        k += step
        app.page.locator(".stepper").evaluate(WATCH, k)
        slider.press("ArrowRight" if step > 0 else "ArrowLeft")
        milliseconds, shown = app.page.evaluate("window.stepped")
        times.append(milliseconds)
        app.page.wait_for_timeout(400)
        final = fold(app.settle().saved()).summary
        assert sorted(shown) == sorted(cluster[0] for cluster in final.clusters)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="by default, random graphs")
    parser.add_argument("--pause", type=float, default=2.0, help="seconds between steps")
    arguments = parser.parse_args()
    given = [(file.name, read_graph(file)) for file in arguments.files]
    graphs = given or [("random", sparse_graph(size, 0)) for size in SIZES]
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        with Server(Path(home)) as server:
            for name, graph in graphs:
                with App(browser, server) as app:
                    times = step_times(app, graph, arguments.pause)
                print(
                    f"{name}, {len(graph.nodes)} variables: median "
                    f"{statistics.median(times):.0f} ms, longest {max(times):.0f} ms"
                )


if __name__ == "__main__":
    main()

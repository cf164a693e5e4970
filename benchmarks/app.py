"""How quick the app feels, measured in Chromium: `python -m benchmarks.app [LARGE_GRAPH]`."""

import argparse
import random
import re
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path
from threading import Barrier

import psutil
from playwright.sync_api import Browser, sync_playwright

from causal_core.graph import Graph
from causal_core.ui.navigation import MAIN_PATH
from causal_core.workspace.document import Settings, Workspace
from tests.support.app import App, Server, launch_chromium

VISITORS = 10
STEP = """async (stepper) => {
    const previous = [...stepper.querySelectorAll("button")].find((b) => b.innerText == "Previous");
    const times = [];
    while (!previous.disabled) {
        const start = performance.now();
        previous.click();
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        times.push(performance.now() - start);
    }
    return times;
}"""
SWITCH = """async (title) => {
    const canvases = () => [...document.querySelectorAll("[data-testid=stMain] div")]
        .flatMap((host) => [...host.shadowRoot?.querySelectorAll("[data-canvas]") ?? []]);
    const before = new Set(canvases());
    const links = [...document.querySelectorAll("[data-testid=stTopNavLink]")];
    const start = performance.now();
    links.find((link) => link.innerText == title).click();
    while (!canvases().some((canvas) => !before.has(canvas) && canvas.querySelector("[data-node]")))
        await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""
WATCH_FREEZES = """window.longest = 0; new PerformanceObserver((list) => {
    for (const task of list.getEntries()) longest = Math.max(longest, task.duration);
}).observe({ entryTypes: ["longtask"] })"""


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def sparse_graph(size: int, seed: int, prefix: str = "Variable") -> Graph:
    names = [f"{prefix} {number}" for number in range(size)]
    edges = random.Random(seed).sample(list(combinations(names, 2)), round(size * 1.8))
    return Graph(edges, nodes=names)


def first_picture(browser: Browser, home: Path) -> float:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.wait_for_timeout(2000)  # Opening the tab is not part of the launch.
    start = time.perf_counter()
    with Server(home) as server:
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(
            """() => [...document.querySelectorAll("div")]
                .some((host) => host.shadowRoot?.querySelector("[data-node]"))""",
            polling=50,
        )
        seconds = time.perf_counter() - start
    page.close()
    return seconds


def stepping(app: App) -> None:
    app.open("summarize", Workspace(graph=sparse_graph(100, 0), settings=Settings(k=5)))
    times = app.page.locator(".stepper").evaluate(STEP)
    print(
        f"A step at 100 variables: median {statistics.median(times):.0f} ms, "
        f"longest {max(times):.0f} ms"
    )


def switching(app: App, size: int) -> None:
    """From the click in the bar to the next page's picture, once each page has been visited."""
    graph = sparse_graph(size, 0)
    app.open(work=graph.replace(exposure=graph.edges[0][:1], outcome=graph.edges[0][1:]))
    titles = [*MAIN_PATH.values()][1:] + [*MAIN_PATH.values()][:1]
    times: dict[str, list[float]] = {title: [] for title in titles}
    for title in titles * 6:
        times[title].append(app.page.evaluate(SWITCH, title))
        app.settle()
    shown = (f"{t} {statistics.median(ms[1:]):.0f} (first {ms[0]:.0f})" for t, ms in times.items())
    print(f"A page switch at {size} variables, median ms:", ", ".join(shown))


def large_graph(app: App, file: Path) -> None:
    app.open().page.evaluate(WATCH_FREEZES)
    stages = {"upload": timed(lambda: app.upload(file.name, file.read_bytes()))}
    app.page.get_by_role("button", name="Summarize this graph").click()
    stages["draft shown"] = timed(app.canvas("summary").locator("[data-node]").first.wait_for)
    stages["summary shown"] = timed(app.settle)
    stages["Inspect"] = timed(lambda: app.go("Inspect"))
    print(f"{file.name}:", ", ".join(f"{name} {seconds:.1f} s" for name, seconds in stages.items()))
    print(f"  the page's longest pause: {app.page.evaluate('longest'):.0f} ms")


def visit(server: Server, number: int, together: Barrier) -> dict[str, float]:
    graph = sparse_graph(30, number, prefix=f"Visitor{number}")
    text = "\n".join(f"{source} -> {target}" for source, target in graph.edges)
    with sync_playwright() as playwright, App(launch_chromium(playwright), server) as app:
        page = app.open().page

        def until_own(canvas: str) -> None:
            app.canvas(canvas).locator(f'[data-node^="Visitor{number} "]').first.wait_for()

        def follow(link: str, canvas: str) -> None:
            page.get_by_test_id("stTopNavLink").filter(has_text=link).first.click()
            until_own(canvas)

        file = {"name": "own.txt", "mimeType": "text/plain", "buffer": text.encode()}
        actions = {
            "upload": lambda: (page.set_input_files("input[type=file]", file), until_own("graph")),
            "first summary": lambda: follow("Summarize", "summary"),
            "the summary, in Review": lambda: follow("Review", "review"),
            "a verdict": lambda: (page.keyboard.press("a"), app.sees(re.compile(r"^1 of .* done"))),
        }
        seconds = {}
        for name, action in actions.items():
            together.wait(timeout=300)
            seconds[name] = timed(action)
        saved = app.saved()
        assert set(saved.graph.edges) == set(graph.edges) and len(saved.verdicts) == 1
    return seconds


def cpu_seconds(server: Server) -> float:
    """Graphviz's subprocesses included."""
    return float(sum(psutil.Process(server.process.pid).cpu_times()[:4]))


def crowd(server: Server, visitors: int) -> None:
    together = Barrier(visitors)
    before = cpu_seconds(server)
    with ThreadPoolExecutor(visitors) as pool:
        results = list(pool.map(lambda n: visit(server, n, together), range(visitors)))
    print(f"{visitors} at once, each with a graph of 30 variables; all work stayed apart:")
    print(f"  the server's CPU time a visitor: {(cpu_seconds(server) - before) / visitors:.1f} s")
    for name in results[0]:
        times = [result[name] for result in results]
        print(f"  {name}: median {statistics.median(times):.1f} s, longest {max(times):.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("large", nargs="?", type=Path, help="a graph of about 1,000 variables")
    large = parser.parse_args().large
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, home = launch_chromium(playwright), Path(folder)
        launches = [first_picture(browser, home) for _ in range(5)]
        print(f"Launch to first picture: median {statistics.median(launches):.1f} s of 5")
        with Server(home) as server:
            with App(browser, server) as app:
                stepping(app)
                for size in (25, 100):
                    switching(app, size)
                if large:
                    large_graph(app, large)
            crowd(server, 1)
            crowd(server, VISITORS)


if __name__ == "__main__":
    main()

"""Renews the manual's pictures: `python -m docs.screenshots`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.support.app import App, Server, launch_chromium

IMAGES = Path(__file__).parent / "images"


def photo(app: App) -> Image.Image:
    app.page.mouse.move(0, 0)
    return Image.open(io.BytesIO(app.page.screenshot())).quantize(256, Image.Quantize.FASTOCTREE)


def save(app: App, name: str) -> None:
    app.settle().page.wait_for_timeout(2500)  # For work that runs without a progress bar.
    photo(app.settle()).save(IMAGES / f"{name}.png", optimize=True)


def film_stepper(app: App) -> None:
    """One frame for each merge, and a rest on the finished summary."""
    previous, onward = (app.page.get_by_role("button", name=n) for n in ("Previous", "Next"))
    while previous.is_enabled():
        previous.click()
    frames = [photo(app.settle())]
    while onward.is_enabled():
        onward.click()
        app.page.wait_for_timeout(1200)
        frames.append(photo(app))
    durations = [1500, *[550] * (len(frames) - 2), 4000]
    frames[0].save(
        IMAGES / "stepper.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        Server(Path(home)) as server,
        App(launch_chromium(playwright), server) as app,
    ):
        save(app.open(), "graph")
        save(app.go("Summarize"), "summarize")
        film_stepper(app)
        app.page.get_by_text("My question", exact=True).click()
        save(app, "question")
        save(app.go("Effects").tab("Size of the effect"), "effects")
        save(app.go("Review"), "review")
        report = Path(home) / "report.html"
        report.write_bytes(app.tab("Report").download("Download report"))
        app.page.goto(report.as_uri())
        photo(app).save(IMAGES / "report.png", optimize=True)


if __name__ == "__main__":
    main()

"""Renews the manual's screenshots: `python -m docs.screenshots`."""

import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.support.app import App, Server, launch_chromium

IMAGES = Path(__file__).parent / "images"


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        Server(Path(home)) as server,
        App(launch_chromium(playwright), server) as app,
    ):
        for page in ("", "summarize", "effects", "review"):
            file = IMAGES / f"{page or 'graph'}.png"
            app.open(page).page.screenshot(path=file)
            Image.open(file).quantize(256, Image.Quantize.FASTOCTREE).save(file, optimize=True)


if __name__ == "__main__":
    main()

import os

import pytest

from tests.support.app import App, Server, launch_chromium


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error:
            advice = (
                "Browser tests need Chromium: install it with your package manager, run "
                "`playwright install chromium`, or set DAGFOLD_CHROMIUM to its path."
            )
            (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running


@pytest.fixture
def app(browser, server):
    """A fresh visitor. The test fails on any exception, script error or outside request."""
    with App(browser, server) as visitor:
        yield visitor

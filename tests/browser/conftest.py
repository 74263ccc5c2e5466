"""Chromium, and the built book on loopback, with every request for another host refused."""

import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tools import chromium

SITE = Path(__file__).parents[2] / "_build" / "html"
OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
PHONE = {"width": 375, "height": 800}


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def browser():
    if not (path := chromium.path()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.ADVICE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="session")
def origin():
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def watched(page):
    """Return a list that gathers all that goes wrong on a page."""
    faults = []
    page.on("console", lambda note: note.type == "error" and faults.append(note.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("requestfailed", lambda request: faults.append(request.url))
    return faults


@pytest.fixture
def tab(browser):
    """A new page, and its faults."""
    page = browser.new_page(viewport=PHONE)
    yield page, watched(page)
    page.close()


@pytest.fixture(scope="session")
def _kept_tab(browser):
    page = browser.new_page(color_scheme="dark")
    return page, watched(page)


@pytest.fixture
def same_tab(_kept_tab):
    """A tab that has the theme's scripts compiled already, which halves the time of a visit.

    It is in dark mode.
    """
    page, faults = _kept_tab
    page.goto("about:blank")
    page.set_viewport_size(PHONE)
    faults.clear()
    return page, faults

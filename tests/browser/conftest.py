"""Chromium, and the built book on loopback, with every request for another host refused."""

import os
import re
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
# Narrow an element until every space ends a line, and say of each "%" whether it starts one.
_STARTS_A_LINE = """element => {
    element.style.width = 0;
    for (const each of [element, ...element.querySelectorAll("*")]) {
        each.style.overflowWrap = "normal";
    }
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    const letters = [];
    while (walker.nextNode()) {
        for (const { 0: letter, index } of walker.currentNode.data.matchAll(/\\S/g)) {
            const range = new Range();
            range.setStart(walker.currentNode, index);
            range.setEnd(walker.currentNode, index + 1);
            letters.push({ letter, box: range.getBoundingClientRect() });
        }
    }
    const isLone = (at) => letters[at].box.top >= letters[at - 1].box.bottom - 2;
    return letters.flatMap(({ letter }, at) => (letter == "%" ? [isLone(at)] : []));
}"""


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


def settle(page):
    """Wait until formulas are set, and each box that scrolls has its hint."""
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    page.evaluate("async () => { await document.fonts.ready }")
    for _ in range(3):  # A box's size is observed in one frame, and its hint is set in the next.
        page.evaluate("() => new Promise(requestAnimationFrame)")


def check_percent_signs(page, selector):
    """In the first such element, "%" is copied with a plain space, and cannot leave its number."""
    text = page.locator(f"{selector}:visible", has_text=re.compile(r"\d %")).first
    text.select_text()
    assert re.search(r"\d %", page.evaluate("getSelection().toString()"))
    assert set(text.evaluate(_STARTS_A_LINE)) == {False}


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

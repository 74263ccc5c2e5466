"""`make lab` in Chromium, on a copy of the notebooks."""

import json
import os
import shutil
import signal
import socket
import subprocess
from pathlib import Path
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from tools import pairs

ROOT = Path(__file__).parents[2]
PATIENCE = 240_000  # milliseconds; it ends a test that hangs


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def lab(tmp_path):
    """Start JupyterLab, and return its address."""
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = f"--no-browser --allow-root --ip=127.0.0.1 --port={port} --notebook-dir={tmp_path}"
    own = {f"JUPYTER_{name}_DIR": str(tmp_path / ".jupyter") for name in ("CONFIG", "RUNTIME")}
    with subprocess.Popen(
        ["make", "-C", ROOT, "lab", f"ARGS={flags}"],
        env=os.environ | own | {"JUPYTER_TOKEN": "test"},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as server:
        assert any("is running at" in line for line in server.stderr)
        while not listens(port):  # It says so a moment before it does.
            assert server.poll() is None
        yield f"http://127.0.0.1:{port}/"
        os.killpg(server.pid, signal.SIGTERM)
        server.communicate()


def test_a_reader_changes_a_parameter_and_reads_the_new_number(browser, lab, tmp_path):
    page = browser.new_page(viewport={"width": 1200, "height": 4000})
    page.set_default_timeout(PATIENCE)
    page.route(lambda url: not url.startswith(lab), lambda route: route.abort())
    page.goto(f"{lab}lab/tree/notebooks/zhou2012/overview.ipynb?token=test")
    notebook = page.locator(".jp-Notebook")

    def reads(words):
        expect(notebook).to_contain_text(words, use_inner_text=True, timeout=PATIENCE)

    def enter(value):
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(f"downtime_cost = {value}")

    def run(command):
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text(command, exact=True).click()

    def run_all(value):
        enter(value)
        run("Run All Cells")

    reads("the method costs 12.4151 per hour, more than")
    reads("Zhou, X., Lu, Z., Xi, L. (2012)")
    mark = notebook.get_by_text("differs").first
    expect(mark).to_have_css("background-color", "rgba(213, 94, 0, 0.32)")
    notebook.locator(".jp-RenderedPlotly").hover()
    expect(notebook.locator(".js-plotly-plot .slider-container")).to_be_visible(timeout=PATIENCE)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle", timeout=PATIENCE)

    run_all(-1)
    reads("Error: downtime_cost is -1, but must be a number from 0 to 1,000.")
    assert "Traceback" not in notebook.inner_text()
    run_all(5)
    reads("the method costs 11.8061 per hour, less than the 12.1849")

    enter(2000)
    page.keyboard.press("Shift+Enter")
    page.keyboard.press("ArrowDown")  # past the cell that checks it
    run("Run Selected Cell and All Below")
    reads("Not run: first set downtime_cost to a number from 0 to 1,000.")
    run_all(5)
    expect(notebook).not_to_contain_text("Not run", timeout=PATIENCE)
    reads("the method costs 11.8061 per hour, less than the 12.1849")

    with page.expect_response(lambda r: r.request.method == "PUT" and "/contents/" in r.url):
        page.keyboard.press("ControlOrMeta+s")
    source = Path("notebooks/zhou2012/overview.py")
    old, new = ((folder / source).read_text().splitlines() for folder in (ROOT, tmp_path))
    assert [b for a, b in zip(old, new, strict=True) if a != b] == ["downtime_cost = 5"]
    assert not any("out of step" in fault for fault in pairs.faults(tmp_path / source))

    notebook.get_by_role("link", name="the model").first.click()
    expect(page.get_by_role("heading", name="One component alone")).to_be_visible(timeout=PATIENCE)
    page.close()


def test_every_notebook_opens_though_its_outputs_are_newer_than_its_source(lab, tmp_path):
    for source in pairs.sources([tmp_path / "notebooks"]):
        os.utime(source, (0, 0))
        name = source.with_suffix(".ipynb").relative_to(tmp_path).as_posix()
        with urlopen(f"{lab}api/contents/{name}?token=test") as answer:
            assert any(cell.get("outputs") for cell in json.load(answer)["content"]["cells"]), name

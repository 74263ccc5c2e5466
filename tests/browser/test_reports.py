"""The reports of a plant's own tables, on a screen and on A4."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from benchmarks import inputs, plants
from prodmaint import flowshop, io
from prodmaint._base.models import PACKAGES
from tests.browser.conftest import watched
from tests.common import cases

PLANS = inputs.by_command("plant")
# The text of an A4 page within the report's margins, in pixels.
A4 = {"width": 688, "height": 1009}
DATES = ["--start", "2026-03-26 06:00", "--shifts", "Mon-Fri 06:00-22:00"]

OVERFLOWING = """() => [...document.querySelectorAll('table, svg.chart text, img, p, li')]
    .filter(each => {
        const box = each.getBoundingClientRect();
        return box.left < -0.5 || box.right > document.documentElement.clientWidth + 0.5;
    }).map(each => each.outerHTML.slice(0, 200))"""
OFF_THE_PHONE = """() => [...document.querySelectorAll('#work td')]
    .filter(each => each.getBoundingClientRect().right > innerWidth)
    .map(each => each.outerHTML)"""
CLASHING = """() => [...document.querySelectorAll('svg.chart')].flatMap(chart => {
    const texts = [...chart.querySelectorAll('text')];
    const boxes = texts.map(each => each.getBoundingClientRect());
    const across = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 3;
    return texts.filter((_, n) => boxes.slice(0, n).some(other =>
        across(boxes[n], other, 'left', 'right') && across(boxes[n], other, 'top', 'bottom')
    )).map(each => each.textContent);
})"""
SMALLEST = """() => Math.min(...[...document.querySelectorAll('svg text, td, th')].map(each =>
    parseFloat(getComputedStyle(each).fontSize) * (each.ownerSVGElement?.getScreenCTM().a ?? 1)))"""


@pytest.fixture
def opened(browser, cli, tmp_path):
    page = browser.new_page(viewport=A4)
    faults = watched(page)

    def go(command, rows, *flags):
        words = [*plants.arguments(command, tmp_path, rows), *flags]
        if command in PLANS:
            words += shlex.split(cases(PACKAGES[command]).plant_flags)
            if PLANS[command].dated:
                words += DATES
        done = cli(*words, "--out", tmp_path / "out")
        assert done.returncode == 0, done.stderr
        # Alone in a folder, it can lean on no other file.
        (tmp_path / "alone").mkdir()
        page.goto((tmp_path / "out/report.html").rename(tmp_path / "alone/report.html").as_uri())
        return page

    yield go
    page.close()
    assert faults == []


def texts(page, selector):
    return page.locator(selector).all_text_contents()


@pytest.mark.parametrize("rows", [8, 50, 200])
@pytest.mark.parametrize("command", PLANS)
def test_a_plan_reads_and_prints_whole(opened, tmp_path, command, rows):
    page = opened(command, rows)
    decision = page.locator("h1 + p.decision").text_content()
    assert len(decision) < 330 and decision.count(". ") <= 1
    assert texts(page, "h2")[1:4] == ["Chart", "Work list", "Plan"]
    assert [title for title in texts(page, "th") if "_" in title] == []

    work = pd.read_csv(tmp_path / "out/worklist.csv")
    assert work["start"].is_monotonic_increasing
    assert page.locator("#work input[type=checkbox]").count() == len(work)
    tips = {tuple(tip.split("\n")[:2]) for tip in texts(page, "svg .mark title")}
    assert page.locator("svg .mark:not(:has(title))").count() == 0
    if check_marks := cases(PACKAGES[command]).check_marks:
        check_marks(tips)
    else:
        assert {what for what, _ in tips} == set(work["what"])
        assert set(work["where"]) - {"Machine"} <= {row for _, row in tips}
    numbers = {text for text in texts(page, "svg .bar") if text.isdecimal()}
    assert numbers == {entry.partition(":")[0] for entry in texts(page, ".key li")}

    page.emulate_media(media="print")
    assert page.evaluate(OVERFLOWING) == []
    assert page.evaluate(CLASHING) == []
    assert page.evaluate(SMALLEST) >= 10.5
    tallest = "() => Math.max(...[...document.querySelectorAll('.panel')].map(p => p.offsetHeight))"
    assert page.evaluate(tallest) < A4["height"]


@pytest.mark.parametrize("command", ["fit", "interval"])
def test_a_tall_figure_is_cut_into_pages(opened, command):
    page = opened(command, 14)
    page.emulate_media(media="print")
    heights = [image.bounding_box()["height"] for image in page.locator("img").all()]
    assert len(heights) > 1 and max(heights) < A4["height"]
    assert page.evaluate(OVERFLOWING) == []
    assert "Scale (hours)" in texts(page, "th")


def test_the_printed_work_list_has_every_row_and_a_header_on_every_page(opened, tmp_path):
    from pypdf import PdfReader

    opened("flowshop", 50).pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    pages = PdfReader(tmp_path / "report.pdf").pages
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in pages} == {(595, 842)}
    moment = r"\w{3} \d+ \w{3} \d{4} \d\d:\d\d"
    row = re.compile(rf"^\s*(?:WO-[\d-]+|PM|Replacement)\s*{moment}\s*{moment}", re.M)
    printed = [page.extract_text() for page in pages]
    listing = [text for text in printed if row.search(text)]
    assert len(listing) > 3 and all(re.search(r"Done\s*What\s*Start", text) for text in listing)
    assert all(folded in "".join(printed) for folded in ("proved best", "Read the calendar"))
    work = Path(tmp_path, "out/worklist.csv").read_text().splitlines()
    assert sum(len(row.findall(text)) for text in listing) == len(work) - 1


def test_a_phone_scrolls_the_chart_and_not_the_page(opened):
    page = opened("window", 8, "--simulate")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate(SMALLEST) >= 10.5
    assert page.evaluate(OFF_THE_PHONE) == []
    assert page.locator("p.lead").is_visible()
    assert not page.get_by_text("proved best").is_visible()


def test_ticks_survive_a_reload_and_belong_to_one_plan(tab, tmp_path):
    page, faults = tab
    jobs = pd.DataFrame({"job": ["A", "B"], "Saw": [1, 2], "Drill": [3, 4]})
    problem = io.flowshop.read(jobs, objective="makespan")

    def ticks_of(*order):
        result = flowshop.evaluate(problem, order)
        io.flowshop.answer(problem, result).save(tmp_path, force=True)
        page.goto((tmp_path / "report.html").as_uri())
        return [box.is_checked() for box in page.locator("#work input").all()]

    assert ticks_of("A", "B") == [False] * 4
    assert texts(page, "#work h3") == ["Saw", "Drill"]
    page.locator("#list-2 input").first.check()
    page.reload()
    assert page.locator("#list-2 input").first.is_checked()
    assert ticks_of("B", "A") == [False] * 4
    assert ticks_of("A", "B") == [False, False, True, False]
    assert faults == []

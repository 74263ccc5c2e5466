"""Move each slider by keyboard on a phone's screen, and hold what it shows against the library."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect

from prodmaint import lotsizing, papers
from prodmaint._base.models import MODELS
from tests.browser.conftest import check_percent_signs
from tests.common import cases, models_with

FOUNDATIONS = Path(__file__).parents[2] / "notebooks/guide/foundations.py"


def foundations(interval):
    return (10 + 40 * (interval / 100) ** 2.5) / interval, int(500 // interval)


def real_failures(level):
    result = lotsizing.solve(replace(papers.aghezzaf2007.example(), service=level / 100))
    return result.objective, len(result.plan.calendar)


# Each gives the first method's objective at a position, and the number of its PMs.
SLIDERS = {
    "guide/foundations": foundations,
    "guide/real_failures": real_failures,
    **{f"{MODELS[model].paper}/overview": cases(model).slider for model in models_with("slider")},
}
DRAWN_PMS = """chart => [...chart.querySelectorAll(".subplot.xy .trace")]
        .filter(node => node.__data__[0].trace.name == "PM")
        .flatMap(node => [...node.querySelectorAll(".point")]).length"""


def move_and_check(page, computed):
    slider, words = page.get_by_role("slider"), page.locator(".slider-figure p")
    expect(page.locator(".slider-figure svg.main-svg").first).to_be_visible(timeout=120_000)
    before = words.inner_text()
    slider.focus()
    page.keyboard.press("End")
    page.keyboard.press("ArrowLeft")
    expect(words).not_to_have_text(before)

    found = re.match(r".*?: ([\d,.]+)\. .*?: [a-z ]+ ([\d,.]*\d)\. ", words.inner_text())
    position, value = (text.replace(",", "") for text in found.groups())
    objective, pms = computed(float(position))
    assert value == f"{objective:.{len(value.partition('.')[2])}f}"
    assert slider.get_attribute("aria-valuetext") == words.inner_text()
    expect(page.locator(".slider-figure .annotation").first).to_contain_text(found[2])
    assert page.locator(".slider-figure .js-plotly-plot").evaluate(DRAWN_PMS) == pms
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("chapter", SLIDERS)
def test_a_slider_shows_what_the_library_computes(tab, origin, chapter):
    page, faults = tab
    page.goto(f"{origin}notebooks/{chapter}.html")
    move_and_check(page, SLIDERS[chapter])
    assert page.locator("img[alt^='Two plans']").count() == 0
    assert faults == []


def test_the_picture_stays_if_the_script_is_missing(tab, origin):
    page, _ = tab
    page.route("**/plotly.min.js*", lambda route: route.abort())
    page.goto(f"{origin}notebooks/zhou2012/overview.html")
    expect(page.locator("img[alt^='Two plans']")).to_be_visible()
    expect(page.get_by_role("slider")).to_have_count(0)


def test_a_run_saved_as_one_page_opens_offline(tab, make, tmp_path):
    flags = f"ARGS=-p pm_cost 10 -p job 20 --html --out {tmp_path}"
    assert make("run", "NB=notebooks/guide/foundations", flags).returncode == 0
    page, faults = tab
    alone = (tmp_path / "guide/foundations.html").rename(tmp_path / "alone.html")
    page.goto(alone.as_uri())
    move_and_check(page, foundations)
    page.evaluate("MathJax.startup.promise")
    text = page.inner_text("body")
    assert "If every job lasts 20 hours" in text and "notebook.say" not in text and "$" not in text
    formulas = re.findall(r"\$+[^$]+\$+", FOUNDATIONS.read_text(encoding="utf-8"))
    assert page.locator("mjx-container").count() == len(formulas) > 0
    assert not page.locator("[data-mjx-error]").count()
    links = page.eval_on_selector_all("a[href]", "all => all.map(a => a.getAttribute('href'))")
    assert all(link.startswith(("#", "https://")) for link in links)
    check_percent_signs(page, ".slider-figure p")
    assert faults == []

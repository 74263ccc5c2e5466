"""What a phone does with things that are too wide. test_pages.py looks for faults on every page."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE, check_percent_signs, settle

FADES = re.compile(r"\bmore-right\b")
TURNED = {"width": PHONE["height"], "height": PHONE["width"]}


def test_a_wide_equation_fades_until_its_end_is_in_view_and_not_on_a_desktop(tab, origin):
    page, _ = tab
    page.goto(origin + "notebooks/zhou2012/model.html")
    page.wait_for_selector("div.math.scrolls mjx-math")
    equation = page.locator("div.math.scrolls").first
    expect(equation).to_have_class(FADES)
    equation.evaluate("box => box.scrollTo(box.scrollWidth, 0)")
    expect(equation).not_to_have_class(FADES)
    page.set_viewport_size({"width": 1280, "height": 800})
    expect(page.locator("div.math.scrolls")).to_have_count(0)


def test_a_tap_fits_a_figure_to_the_screen_and_another_enlarges_it(tab, origin):
    page, _ = tab
    page.goto(origin + "book/index.html")
    frames = page.locator(".figure-frame")
    expect(frames).to_have_count(2)
    for frame in frames.all():
        for fits in True, False:
            frame.click()
            assert (frame.locator("img").bounding_box()["width"] <= 375) == fits


def test_a_table_of_prose_is_stacked_on_a_phone_alone(tab, origin):
    page, _ = tab
    page.goto(origin + "book/index.html")
    cells = page.locator("table.stacked tbody tr").first.locator("td")

    def lefts():
        return {cell.bounding_box()["x"] for cell in cells.all()}

    assert len(lefts()) == 1
    assert cells.nth(2).evaluate("c => getComputedStyle(c, '::before').content") == '"Verdict"'
    page.set_viewport_size({"width": 1280, "height": 800})
    assert len(lefts()) == cells.count() == 4


def test_a_wide_equation_shows_its_number_and_a_finger_can_hit_its_link(same_tab, origin):
    page, _ = same_tab
    page.goto(origin + "notebooks/zhou2012/model.html")
    settle(page)
    wide = page.locator("div.math.scrolls + .equation-code")
    assert wide.count()
    for line in wide.all():
        number = line.get_attribute("id").removeprefix("code-of-")
        assert f"({number})" in line.evaluate("p => getComputedStyle(p, '::before').content")
    boxes = [link.bounding_box() for link in page.locator(".equation-code a").all()]
    assert min(min(box["width"], box["height"]) for box in boxes) >= 44


def test_the_drawer_closes_at_the_chosen_section(same_tab, origin):
    page, _ = same_tab
    page.goto(origin + "book/ledger.html")
    page.locator("button.secondary-toggle").click()
    page.locator("dialog[open] a:visible").nth(2).click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    settle(page)
    expect(page.locator(":target > :is(h2, h3)")).to_be_in_viewport()


def test_a_turned_phone_leaves_no_hint_on_a_slider(same_tab, origin):
    page, _ = same_tab
    page.set_viewport_size(TURNED)
    page.goto(origin + "notebooks/zhou2012/overview.html")
    page.wait_for_selector(".slider-figure svg.main-svg")
    page.set_viewport_size(PHONE)
    page.wait_for_function("document.querySelector('svg.main-svg').clientWidth < innerWidth")
    settle(page)
    assert page.locator(".scrolls:has(.slider-figure)").count() == 0


@pytest.mark.parametrize(
    ("address", "kind"),
    [
        ("book/index.html", "article p"),
        ("notebooks/zhou2012/overview.html", ".cell_output p"),
        ("search.html?q=median+gap", "p.context"),
    ],
)
def test_a_percent_sign_stays_with_its_number_and_is_copied_with_a_plain_space(
    same_tab, origin, address, kind
):
    page, _ = same_tab
    page.goto(origin + address)
    check_percent_signs(page, kind)

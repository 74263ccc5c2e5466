"""What a phone does with things that are too wide. test_pages.py looks for faults on every page."""

import re

from playwright.sync_api import expect

FADES = re.compile(r"\bmore-right\b")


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

"""Where a link, Back or a reload leaves the reader, and whether that place can be read."""

import re
from pathlib import Path

import pytest

from prodmaint.ledger import LABELS
from tests.browser.conftest import settle

SITE = Path(__file__).parents[2] / "_build" / "html"
TOP = "node => node.getBoundingClientRect().top"

# The contrast, as WCAG defines it, of each text in an element with all that lies behind it.
CONTRASTS = """element => {
    const channels = colour => colour.match(/[\\d.]+/g).map(Number);
    const over = ([red, green, blue, alpha = 1], below) =>
        [red, green, blue].map((value, at) => alpha * value + (1 - alpha) * below[at]);
    const behind = node => node
        ? over(channels(getComputedStyle(node).backgroundColor), behind(node.parentElement))
        : [255, 255, 255];
    const luminance = colour => colour
        .map(value => value / 255)
        .map(value => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
        .reduce((sum, value, at) => sum + value * [0.2126, 0.7152, 0.0722][at], 0.05);
    const hasText = node => [...node.childNodes].some(child => child.data?.trim());
    return [element, ...element.querySelectorAll("*")]
        .filter(node => hasText(node) && !node.matches(".headerlink"))
        .map(node => {
            const ink = over(channels(getComputedStyle(node).color), behind(node));
            const ratio = luminance(ink) / luminance(behind(node));
            return [node.textContent.slice(0, 30), Math.max(ratio, 1 / ratio)];
        });
}"""
ADD_VERDICTS = """(row, names) => row.lastElementChild.insertAdjacentHTML("beforeend", names
    .map(name => `<a href="#"><span class="verdict ${name}">${name}</span></a>`).join(""))"""


@pytest.mark.parametrize(
    ("address", "landing"),
    [
        ("book/claims/zhou2012.html#zhou2012.table4", "tr:has(:target)"),
        ("book/api/lifetimes.html#prodmaint.lifetimes.fit", ":target"),
        ("source/lifetimes._fit.html#fit", ":target"),
    ],
)
def test_the_place_that_a_link_lands_on_can_be_read_in_both_themes(
    same_tab, origin, address, landing
):
    page, _ = same_tab
    page.goto(origin + address)
    place = page.locator(landing)
    if landing.startswith("tr"):
        place.evaluate(ADD_VERDICTS, [label.name for label in LABELS.values()])
    for theme in "light", "dark":
        page.evaluate("theme => { document.documentElement.dataset.theme = theme }", theme)
        contrasts = place.evaluate(CONTRASTS)
        assert contrasts and [(theme, *each) for each in contrasts if each[1] < 4.5] == []


def test_after_a_search_back_and_reload_keep_the_readers_place(same_tab, origin):
    page, _ = same_tab
    page.goto(origin + "search.html?q=severity")
    page.locator("#search-results a").first.click()
    page.wait_for_selector(":target mark")
    heading = page.locator("article h2").last
    heading.evaluate("node => node.scrollIntoView({ behavior: 'instant' })")
    settle(page)
    before = heading.evaluate(TOP)

    def leave_and_return():
        page.goto(origin + "genindex.html")
        page.go_back()

    for come_back in page.reload, leave_and_return:
        come_back()
        page.wait_for_selector(":target mark")
        settle(page)
        assert heading.evaluate(TOP) == pytest.approx(before, abs=5)


def test_the_code_of_every_equation_has_a_way_back_to_that_very_equation():
    link = re.compile(r'<p class="equation-code"[^>]*><a href="(.*?)#(.*?)"')
    equations = [
        (path, found)
        for path in SITE.glob("notebooks/*/*.html")
        for found in link.finditer(path.read_text(encoding="utf-8"))
    ]
    assert len(equations) > 100
    for path, found in equations:
        anchor = re.search('id="code-of-(.*?)"', found[0])[1]
        listing = (path.parent / found[1]).read_text(encoding="utf-8")
        above, _ = listing.split(f'<span class="line" id="{found[2]}">')
        way_back = above.rpartition('<span class="way-back">')[2]
        back = re.escape(f"../{path.relative_to(SITE).as_posix()}#code-of-{anchor}")
        number = anchor.replace("-prime", "′")
        assert re.search(rf'href="{back}">[^<]*Eq\. \({number}\)</a>', way_back), (path, number)

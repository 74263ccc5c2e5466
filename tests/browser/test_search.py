"""The book's search, in Chromium."""

from pathlib import Path
from urllib.parse import quote

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from prodmaint import papers

SITE = Path(__file__).parents[2] / "_build" / "html"
FIRST_HITS = "queries => queries.map(query => search(query)[0]).map(hit => [hit.page, hit.anchor])"
DEFINED_IN = {
    "hazard": "notebooks/guide/foundations",
    "Weibull": "notebooks/guide/foundations",
    "minimal repair": "notebooks/guide/foundations",
    "lot sizing": "notebooks/aghezzaf2007/overview",
    "column generation": "notebooks/aghezzaf2007/beyond",
    "imperfect PM": "notebooks/chen2015/overview",
    "FFD": "notebooks/hoyningen2015/overview",
    "severity": "book/ledger",
    "flowshop.solve": "book/api/flowshop",
}


def test_a_search_for_any_id_puts_its_row_first(tab, origin):
    page, _ = tab
    page.goto(origin + "search.html")
    every = [each for paper in papers.catalogue() for each in (*paper.results(), *paper.recorded())]
    found = page.evaluate(FIRST_HITS, [each.id for each in every])
    assert found == [[f"book/claims/{each.paper}.html", each.id] for each in every]
    ours = list(papers.findings.recorded())
    assert page.evaluate(FIRST_HITS, ours) == [["book/findings.html", id] for id in ours]


@pytest.mark.parametrize(
    "id",
    ["aghezzaf2007.table5.total.k5", "chen2015.table6", "finding.ladder.chen2015.saving.simple"],
)
def test_the_first_hit_leads_to_the_row(tab, origin, id):
    page, faults = tab
    page.goto(origin + f"search.html?q={id}")
    hit = page.locator("#search-results li")
    assert hit.locator("p.context").inner_text().startswith(id + " ") and hit.count() == 1
    hit.locator("a").click()
    page.wait_for_url(f"**/*#{id}")
    expect(page.locator(":target")).to_have_text(id)
    expect(page.locator(":target")).to_be_in_viewport()
    assert faults == []


def test_the_page_that_introduces_a_term_comes_first(tab, origin):
    page, _ = tab
    page.goto(origin + "search.html")
    first = [name.removesuffix(".html") for name, _ in page.evaluate(FIRST_HITS, list(DEFINED_IN))]
    assert dict(zip(DEFINED_IN, first, strict=True)) == DEFINED_IN


def test_a_bare_name_puts_its_function_first(same_tab, origin):
    page, _ = same_tab
    page.goto(origin + "search.html")
    names = ["solve", "solve()", "evaluate", "simulate", "fit", "score"]
    found = page.evaluate(FIRST_HITS, names)
    assert [anchor.rpartition(".")[2] for _, anchor in found] == [n.strip("()") for n in names]


def test_accents_make_no_difference_and_the_word_is_marked_as_it_is_spelt(same_tab, origin):
    page, _ = same_tab
    page.goto(origin + "search.html?q=Kiesmuller")
    assert page.locator("#search-results mark").first.inner_text() == "Kiesmüller"
    spellings = ["Kiesmuller", "Kiesmüller", "Kiesmu\N{COMBINING DIAERESIS}ller", "KIESMÚLLER"]
    counts = page.evaluate("queries => queries.map(query => search(query).length)", spellings)
    assert len(set(counts)) == 1


def test_a_hit_far_down_a_page_opens_in_view_and_marked_even_without_a_server(tab):
    page, _ = tab
    page.goto((SITE / "search.html").as_uri() + "?q=column+generation")
    hit = page.locator("#search-results li").first
    assert "generation" in hit.locator("p mark").all_inner_texts()
    hit.locator("a").click()
    page.wait_for_url("**/beyond.html*")
    page.wait_for_selector(":target mark")
    expect(page.locator(":target mark").first).to_be_in_viewport()
    assert "generation" in page.locator(":target mark").all_inner_texts()
    assert page.evaluate("scrollY") > 2000


def test_a_hit_in_a_folded_table_is_unfolded(tab, origin):
    page, _ = tab
    errata = BeautifulSoup((SITE / "book/errata.html").read_text(encoding="utf-8"), "html.parser")
    row = errata.select_one("article details:not([open]) tbody tr")
    page.goto(f"{origin}search.html?q={quote(row.td.get_text(' '))}")
    page.locator(f"#search-results a[href^='book/errata'][href$='#{row['id']}']").click()
    page.wait_for_selector("details :target mark")
    expect(page.locator(":target mark").first).to_be_in_viewport()


def test_no_list_of_contents_is_searched(tab, origin):
    page, _ = tab
    page.goto(origin + "search.html")
    # The API's first page lists this title, and the page itself repeats it above its contents.
    texts = "passages.filter(each => each.text == 'Papers and the ledger').map(each => each.page)"
    assert page.evaluate(texts) == ["book/api/papers.html"]
    assert not page.evaluate("passages.some(each => /^Contents\\b/.test(each.text))")


@pytest.mark.parametrize("query", ["zzzqx", "the", "<img src=x> (["])
def test_a_search_that_finds_nothing_says_so(tab, origin, query):
    page, _ = tab
    page.goto(origin + "book/index.html")
    page.keyboard.press("ControlOrMeta+k")
    page.keyboard.insert_text(query)
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html*")
    expect(page.get_by_role("status")).to_contain_text("Nothing was found")

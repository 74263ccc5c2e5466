"""Finding one's way in the PDF."""

import re

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tools import pdf

NAMES = [
    "book/index.html",
    "book/ledger.html",
    "book/claims/aghezzaf2007.html",
    "book/instances.html",
    "book/api/simulation.html",
]


@pytest.fixture(scope="module")
def book(browser, tmp_path_factory):
    pdf.write(browser, NAMES, path := tmp_path_factory.mktemp("pdf") / "book.pdf")
    return PdfReader(path)


def headings(name):
    page = BeautifulSoup((pdf.SITE / name).read_text(encoding="utf-8"), "html.parser")
    return [each.text.removesuffix("#") for each in page.select("article :is(h1, h2, h3)")]


def bookmarks(outline):
    for each in outline:
        yield from bookmarks(each) if isinstance(each, list) else [each]


def test_the_bookmarks_are_the_headings(book):
    titles = [each.title for each in bookmarks(book.outline)]
    assert titles == ["Contents", *(title for name in NAMES for title in headings(name))]


def test_the_contents_give_the_page_on_which_each_chapter_starts(book):
    contents = book.pages[1].extract_text().replace("ﬁ", "fi")
    _, *chapters = (each for each in book.outline if not isinstance(each, list))
    for title, bookmark in zip((headings(name)[0] for name in NAMES), chapters, strict=True):
        number = int(re.search(rf"{title}\s*(\d+)", contents)[1])
        text = " ".join(book.pages[number - 1].extract_text().split())
        assert text.startswith(title) and text.endswith(f"page {number}")
        assert book.get_destination_page_number(bookmark) == number - 1


def test_no_line_only_offers_a_download_but_a_name_that_is_one_stays(book):
    assert "Download as CSV" in (pdf.SITE / NAMES[2]).read_text(encoding="utf-8")
    text = "".join(page.extract_text() for page in book.pages)
    assert "Download as" not in text and "window-example" in text

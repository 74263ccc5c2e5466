"""Print the built book as one PDF, with Chromium."""

import re
import sys
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from posixpath import dirname, join, normpath

from playwright.sync_api import Browser, sync_playwright
from pypdf import PdfReader, PdfWriter
from pypdf.generic import DictionaryObject, NameObject, TextStringObject

from prodmaint._base import provenance
from tools import chromium, links

SITE = links.ROOT / "_build" / "html"
TARGET = SITE / "prodmaint.pdf"
NEXT = re.compile(r'<link rel="next" [^>]*href="([^"]+)"')
FOOTER = f"""<div style="color: #555; font: 8px sans-serif; text-align: center; width: 100%">
prodmaint, version {provenance.label()} &middot; page <span class="pageNumber"></span></div>"""
LAYOUT = {
    "format": "A4",
    "margin": {"top": "18mm", "bottom": "20mm", "left": "18mm", "right": "18mm"},
    "print_background": True,
    "display_header_footer": True,
    "header_template": "<span></span>",
    "footer_template": FOOTER,
}


def pages() -> list[str]:
    """Return the book's pages in their order, by following each to the next."""
    names = ["book/index.html"]
    while found := NEXT.search((SITE / names[-1]).read_text(encoding="utf-8")):
        names.append(normpath(join(dirname(names[-1]), found[1])))
    return names


def write(browser: Browser, names: list[str], target: Path) -> None:
    """Join the pages in one tab, and print it."""
    tab = browser.new_page(color_scheme="light")
    tab.set_default_timeout(0)
    tab.goto((SITE / "notebooks/guide/conclusions.html").as_uri())  # It loads MathJax.
    tab.add_style_tag(path=Path(__file__).with_name("pdf.css"))
    tab.add_script_tag(path=Path(__file__).with_name("pdf.js"))
    book = {
        "site": f"{SITE.as_uri()}/",
        "address": links.book_address(),
        "version": provenance.label(),
        "doi": provenance.doi(),
        "pages": [[name, (SITE / name).read_text(encoding="utf-8")] for name in names],
    }
    titles = tab.evaluate("book => joinPages(book)", book)
    # Only a first print tells on which page a chapter starts.
    tab.evaluate("pages => numberContents(pages)", _page_numbers(tab.pdf(**LAYOUT)))
    printed = tab.pdf(**LAYOUT, outline=True, tagged=True)
    tab.close()
    _retitled(printed, titles).write(target)


def _page_numbers(printed: bytes) -> dict[str, int]:
    """Return the page of each anchor that a link leads to."""
    book = PdfReader(BytesIO(printed))
    places = book.named_destinations.items()
    return {name.lstrip("/"): book.get_destination_page_number(at) + 1 for name, at in places}


def _retitled(printed: bytes, titles: list[str]) -> PdfWriter:
    """Give the bookmarks their headings' words.

    Chromium doubles a heading that it has moved to the next page, and joins the lines of a long
    one without a space.
    """
    book = PdfWriter(BytesIO(printed), incremental=True)
    for bookmark, title in zip(_bookmarks(book.root_object["/Outlines"]), titles, strict=True):
        bookmark[NameObject("/Title")] = TextStringObject(title)
    return book


def _bookmarks(parent: DictionaryObject) -> Iterator[DictionaryObject]:
    link = parent.get("/First")
    while link is not None:
        yield (bookmark := link.get_object())
        yield from _bookmarks(bookmark)
        link = bookmark.get("/Next")


if __name__ == "__main__":
    if not (executable := chromium.path()):
        sys.exit(f"Error: {chromium.ADVICE}")
    with sync_playwright() as playwright:
        write(playwright.chromium.launch(executable_path=executable), pages(), TARGET)
    print(TARGET.relative_to(links.ROOT))

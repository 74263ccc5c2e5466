"""A Sphinx extension that indexes the book by passage, for ``search.js``.

Sphinx's own index knows only which words are on a page. So it can neither lead to a word, nor
tell a definition from a mention.
"""

import json
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, NavigableString, Tag
from docutils.utils.math import tex2unichar
from sphinx.application import Sphinx

SCRIPT = Path(__file__).with_name("search.js")
HEADINGS = ["h1", "h2", "h3", "h4"]
PASSAGES = {*HEADINGS, "p", "tr", "dt", "pre"}
# Lists of contents, buttons, and code that the reader is not meant to read.
UNINDEXED = (
    ".toctree-wrapper, .headerlink, .equation-code, .viewcode-link, summary, button, a[download], "
    "div.math, script, style, .tag_hide-input .cell_input, .solution"
)
# The book introduces a term in italics or in bold, and an abbreviation in brackets.
ABBREVIATION = re.compile(r"\(([A-Z]{2,})\)")
SYMBOLS = tex2unichar.mathalpha | tex2unichar.mathbin | tex2unichar.mathrel | {"le": "≤", "ge": "≥"}

_passages: dict[str, list[dict[str, object]]] = {}


def _plain(tex: str) -> str:
    """Spell a formula for an excerpt, or leave it out if it needs typesetting."""
    tex = re.sub(r"\\(text|mathrm|operatorname)\b|\\[(),;!]", "", tex)
    tex = re.sub(r"\\([A-Za-z]+)", lambda name: SYMBOLS.get(name[1], name[0]), tex)
    return "…" if "\\" in tex else re.sub("[{}]", "", tex)


def _text(node: Tag, skipped: set[int]) -> str:
    def pieces(node: Tag | NavigableString) -> Iterator[str]:
        if isinstance(node, NavigableString):
            yield str(node)
        elif id(node) not in skipped:
            if "math" in node.get("class", ()):
                yield _plain(node.get_text())
            else:
                yield from (piece for child in node.children for piece in pieces(child))
            if node.name in ("br", "td", "th", "dd"):
                yield " "

    return " ".join("".join(pieces(node)).split())


def _outermost(node: Tag, skipped: set[int]) -> Iterator[Tag]:
    for child in node.find_all(recursive=False):
        if id(child) not in skipped:
            yield from [child] if child.name in PASSAGES else _outermost(child, skipped)


def _index(app: Sphinx, page: str, _template: str, context: dict[str, Any], tree: object) -> None:
    """Give each passage of a page an anchor, and note its words."""
    if tree is None:  # A source file, or the search page itself.
        return
    body = BeautifulSoup(context["body"], "html.parser")
    skipped = set(map(id, body.select(UNINDEXED)))
    _passages[page] = found = []
    for number, node in enumerate(_outermost(body, skipped)):
        if not (text := _text(node, skipped)):
            continue
        # A claim and an entry of the API have names, which are their anchors already.
        named = node if node.name == "dt" else node.find("code", class_="claim-id", id=True)
        name = named and named.get("id")
        entry = {"anchor": name or node.attrs.setdefault("id", f"passage-{number}"), "text": text}
        if name:
            entry["kind"] = "api" if node.name == "dt" else "claim"
            if "function" in node.parent.get("class", ()):
                entry["isFunction"] = True
        elif node.name in HEADINGS:
            entry["kind"] = "heading"
        elif node.name == "pre":
            entry["kind"] = "code"
        else:
            # In a table or among parameters, bold is only a label.
            is_list = node.name == "tr" or node.find_parent(class_="field-list")
            stressed = node.find_all("em" if is_list else ["em", "strong"])
            if terms := [_text(each, skipped) for each in stressed] + ABBREVIATION.findall(text):
                entry["terms"] = terms
        found.append(entry)
    context["body"] = str(body)


def _in_order(app: Sphinx) -> Iterator[str]:
    relations, page = app.env.collect_relations(), app.config.root_doc
    while page:
        yield page
        page = relations[page][2]


def _write(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        pages = [[f"{page}.html", _passages[page]] for page in _in_order(app) if page in _passages]
        data = json.dumps(pages, separators=(",", ":"))
        Path(app.outdir, "_static/passages.js").write_text(f"const PAGES = {data};\n", "utf-8")
        shutil.copyfile(SCRIPT, Path(app.outdir, "_static", SCRIPT.name))


def setup(app: Sphinx) -> dict[str, object]:
    app.connect("html-page-context", _index)
    app.connect("build-finished", _write)
    return {"parallel_read_safe": True, "parallel_write_safe": False}

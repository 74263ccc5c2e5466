"""A Sphinx extension that links each function and each equation to a page with its source."""

import inspect
import pkgutil
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config

from tools import equations
from tools.links import PACKAGE, source_page

# Sphinx passes an outside address through as it is. Each page then makes it a relative one.
STAND_IN = "https://source.invalid/"


@dataclass(frozen=True)
class _Place:
    """Where a link to a definition stands: on which page, and in which part of it."""

    page: str
    title: str
    anchor: str
    part: str


# By file and definition.
_ways_back: dict[str, dict[str, list[_Place]]] = defaultdict(lambda: defaultdict(list))


def _find(domain: str, info: dict[str, str]) -> str | None:
    """Tell ``sphinx.ext.linkcode`` where a documented function or class is defined."""
    try:
        thing = pkgutil.resolve_name(f"{info['module']}:{info['fullname']}")
        thing = inspect.unwrap(getattr(thing, "fget", None) or getattr(thing, "func", thing))
        file, name = Path(inspect.getfile(thing)), thing.__qualname__
    except (AttributeError, TypeError, ValueError):  # A field or a constant has no source.
        return None
    parts = file.parts[len(file.parts) - file.parts[::-1].index("prodmaint") :]
    known = name in equations.definitions(PACKAGE.joinpath(*parts))
    return f"{STAND_IN}{'/'.join(parts)}#{name}" if known else None


def _configure(_app: Sphinx, config: Config) -> None:
    config.linkcode_resolve = _find


def _mark_links(_app: Sphinx, _page: str, source: list[str]) -> None:
    """Keep MyST from taking a link to a source file for a download."""
    source[0] = source[0].replace("](../../src/prodmaint/", f"]({STAND_IN}")


def _place(link: nodes.reference, page: str, title: str) -> _Place:
    """Return the API entry, or else the section, that holds a link."""
    node = link.parent
    while not (isinstance(node, addnodes.desc_signature | nodes.section) and node["ids"]):
        node = node.parent
    anchor = node["ids"][0]
    if isinstance(node, addnodes.desc_signature):
        return _Place(page, "the API reference", anchor, anchor.removeprefix("prodmaint."))
    is_top = isinstance(node.parent, nodes.document)
    return _Place(page, title, anchor, "at its top" if is_top else f"“{node[0].astext()}”")


def _resolve(app: Sphinx, doctree: nodes.document, page: str) -> None:
    by_equation = {}
    title = app.env.titles[page].astext()
    for link in doctree.findall(nodes.reference):
        if link.get("refuri", "").startswith(STAND_IN):
            file, _, name = link["refuri"].removeprefix(STAND_IN).partition("#")
            link["refuri"] = f"{app.builder.get_relative_uri(page, source_page(file))}#{name}"
            link["internal"] = True
            row = link.parent.parent.parent
            numbers = equations.NUMBER.findall(row[0].astext()) if row.tagname == "row" else []
            ways = _ways_back[file][name]
            for number in numbers:
                by_equation.setdefault(number, (link["refuri"], name))
                ways.append(_Place(page, title, _equation_anchor(number), f"Eq. ({number})"))
            if not numbers:
                ways.append(_place(link, page, title))
    for block in list(doctree.findall(nodes.math_block)):
        if (tag := equations.TAG.search(block.astext())) and tag[1] in by_equation:
            address, name = map(escape, by_equation[tag[1]])
            link = f'<a href="{address}" title="{name}">code</a>'
            names = f'id="{_equation_anchor(tag[1])}" data-number="{tag[1]}"'
            html = f'<p class="equation-code" {names}>{link}</p>'
            block.parent.insert(block.parent.index(block) + 1, nodes.raw("", html, format="html"))


def _equation_anchor(number: str) -> str:
    return "code-of-" + number.replace("′", "-prime")


def _way_back(app: Sphinx, file: str, places: list[_Place]) -> str:
    """Return a link to each place. Those that share a title have it once, and choose by part."""

    def link(place: _Place, words: str) -> str:
        address = app.builder.get_relative_uri(source_page(file), place.page)
        return f'<a href="{address}#{place.anchor}">{escape(words)}</a>'

    phrases = []
    for title, group in groupby(dict.fromkeys(places), lambda place: place.title):
        own = list(group)
        if len(own) == 1:
            phrases.append(link(own[0], f"{title}, {own[0].part}"))
        else:
            phrases.append(", ".join([escape(title), *(link(place, place.part) for place in own)]))
    return f'<span class="way-back">← Back to {" · ".join(phrases)}</span>'


def _listing(app: Sphinx, file: str) -> str:
    """Return a file's lines, with links above each definition to the places that lead to it."""
    text = (PACKAGE / file).read_text(encoding="utf-8")
    lines = highlight(text, PythonLexer(stripnl=False), HtmlFormatter(nowrap=True)).splitlines()
    names = {number: name for name, number in equations.definitions(PACKAGE / file).items()}
    html, decorators = [], 0
    for number, line in enumerate(lines, start=1):
        name = names.get(number)
        if ways := _ways_back[file].get(name):
            html.insert(len(html) - decorators, _way_back(app, file, ways))
        decorators = decorators + 1 if '<span class="nd">@' in line else 0
        anchor = name or f"L{number}"
        html.append(f'<span class="line" id="{anchor}">{line}\n</span>')
    code = "".join(html)
    return f'<div class="source"><div class="highlight"><pre><code>{code}</code></pre></div></div>'


def _pages(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    for file in sorted(_ways_back):
        title = f"prodmaint/{file}"
        body = f'<h1 class="source-file">{title}</h1>\n{_listing(app, file)}'
        yield source_page(file), {"title": title, "body": body}, "page.html"


def setup(app: Sphinx) -> dict[str, object]:
    app.setup_extension("sphinx.ext.linkcode")
    app.connect("config-inited", _configure)
    app.connect("source-read", _mark_links)
    app.connect("doctree-resolved", _resolve)
    app.connect("html-collect-pages", _pages)
    return {"parallel_read_safe": True}

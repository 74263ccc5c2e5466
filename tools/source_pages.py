"""A Sphinx extension that links each function and each equation to a page with its source."""

import inspect
import pkgutil
from collections import defaultdict
from collections.abc import Iterator
from html import escape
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

# By file and definition, the words of each link back, with its page and anchor.
_ways_back: dict[str, dict[str, dict[str, tuple[str, str]]]] = defaultdict(
    lambda: defaultdict(dict)
)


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


def _place(link: nodes.reference) -> str:
    """Return the anchor of the API entry, or else of the section, that holds a link."""
    node = link.parent
    while not (isinstance(node, addnodes.desc_signature | nodes.section) and node["ids"]):
        node = node.parent
    return node["ids"][0]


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
            for number in numbers:
                by_equation.setdefault(number, (link["refuri"], name))
            ways = _ways_back[file][name]
            if isinstance(link.parent, addnodes.desc_signature):
                ways.setdefault("the API reference", (page, _place(link)))
            elif numbers:
                words = f"{title}, Eq. " + ", ".join(f"({number})" for number in numbers)
                ways[words] = page, _equation_anchor(numbers[0])
            else:
                ways.setdefault(title, (page, _place(link)))
    for block in list(doctree.findall(nodes.math_block)):
        if (tag := equations.TAG.search(block.astext())) and tag[1] in by_equation:
            address, name = map(escape, by_equation[tag[1]])
            link = f'<a href="{address}" title="{name}">code</a>'
            html = f'<p class="equation-code" id="{_equation_anchor(tag[1])}">{link}</p>'
            block.parent.insert(block.parent.index(block) + 1, nodes.raw("", html, format="html"))


def _equation_anchor(number: str) -> str:
    return "code-of-" + number.replace("′", "-prime")


def _listing(app: Sphinx, file: str) -> str:
    """Return a file's lines, with links above each definition to the places that lead to it."""
    text = (PACKAGE / file).read_text(encoding="utf-8")
    lines = highlight(text, PythonLexer(stripnl=False), HtmlFormatter(nowrap=True)).splitlines()
    names = {number: name for name, number in equations.definitions(PACKAGE / file).items()}
    html, decorators = [], 0
    for number, line in enumerate(lines, start=1):
        name = names.get(number)
        if ways := _ways_back[file].get(name):
            links = " · ".join(
                f'<a href="{app.builder.get_relative_uri(source_page(file), page)}#{anchor}">'
                f"{escape(words)}</a>"
                for words, (page, anchor) in ways.items()
            )
            html.insert(len(html) - decorators, f'<span class="way-back">← Back to {links}</span>')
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

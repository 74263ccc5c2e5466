"""Keep a notebook's links to the rest of the book working when it leaves its folder."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote

from docutils.nodes import make_id
from nbformat import NotebookNode

from prodmaint import ledger

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "src" / "prodmaint"
LINK = re.compile(r"\[([^][]+)\]\(([\w./-]+\.(?:ipynb|md|py))(?:#([^)\s]+))?\)")

# From a page's file and an anchor on it, to an address. None leaves the words without a link.
Target = Callable[[Path, str], str | None]


def relink(notebook: NotebookNode, folder: Path, target: Target) -> None:
    """Rewrite each link of a notebook from that folder, in its prose, code and outputs."""

    def moved(link: re.Match[str]) -> str:
        address = target((folder / link[2]).resolve(), link[3] or "")
        return link[1] if address is None else f"[{link[1]}]({address})"

    for cell in notebook.cells:
        cell.source = LINK.sub(moved, cell.source)
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "text/markdown" in data:
                data["text/markdown"] = LINK.sub(moved, data["text/markdown"])


def in_the_book(address: str | None) -> Target:
    """Link to the published pages, or to nothing if the book has no address."""

    def target(page: Path, anchor: str) -> str | None:
        if address is None or not page.is_relative_to(ROOT):
            return None
        if page.suffix == ".py":
            return f"{address}{source_page(page.relative_to(PACKAGE).as_posix())}.html#{anchor}"
        name = page.relative_to(ROOT).with_suffix(".html").as_posix()
        return f"{address}{name}#{in_html(anchor)}" if anchor else f"{address}{name}"

    return target


def in_html(anchor: str) -> str:
    """Spell an anchor as the built page has it.

    A finding's id is its own anchor, and a field of an f-string must stay one.
    """
    if anchor.startswith((ledger.PREFIX, "{")):
        return anchor
    return make_id(anchor)


def source_page(file: str) -> str:
    """Return the book's page for a file of the package."""
    return "source/" + file.removesuffix(".py").replace("/", ".")


def seen_from(folder: Path) -> Target:
    """Link to the same files from another folder."""

    def target(page: Path, anchor: str) -> str:
        path = Path(os.path.relpath(page, folder.resolve())).as_posix()
        return f"{quote(path)}#{anchor}" if anchor else quote(path)

    return target


def repository() -> str | None:
    """Return the address of the repository, which GitHub's workflows are told."""
    name = os.environ.get("GITHUB_REPOSITORY")
    return f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{name}" if name else None


def book_address() -> str | None:
    """Return ``BOOK_URL``, or else where GitHub Pages publishes the repository's book."""
    if address := os.environ.get("BOOK_URL"):
        return address.rstrip("/") + "/"
    if not (name := os.environ.get("GITHUB_REPOSITORY")):
        return None
    owner, _, project = name.partition("/")
    host = f"{owner.lower()}.github.io"
    if project.lower() == host:
        return f"https://{host}/"
    return f"https://{host}/{project}/"

"""A Sphinx extension that gives each paper its page of claims, and each model its page of the API.

Sphinx reads only files, so these pages stand in ``book/`` for as long as the build runs. A page
that has more to say is written there under the same name, and is then left alone.
"""

import atexit
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pybtex.database import parse_string
from sphinx.application import Sphinx
from sphinx.config import Config

from prodmaint import papers
from prodmaint._base.models import MODELS
from tools import citations
from tools.ledger_pages import LedgerDirective
from tools.links import ROOT

# By this first line we know a page that a killed build left behind.
_MARK = "% tools/listed_pages.py writes this page for each build.\n"


def _claims_page(paper: papers.Paper) -> list[str]:
    (entry,) = parse_string(paper.bibtex, "bibtex").entries.values()
    authors = citations.authors(entry).removesuffix(" et al.")
    cited = f"{{cite:t}}`{paper.id}`"
    if paper.recorded():
        verb = "prints" if len(entry.persons["author"]) == 1 else "print"
        notebook = _notebook(paper, "reproduction")
        opening = f"Every result that {cited} {verb}. The\n{notebook} shows them in context."
    else:
        opening = (
            f"The ledger holds no claim of {cited}. The {_notebook(paper, 'model')} says\n"
            "how we check the chapter without them."
        )
    title = f"# Claims of {authors} {entry.fields['year']}"
    return [title, "", opening, "", f"```{{claims}} {paper.id}", "```"]


def _notebook(paper: papers.Paper, name: str) -> str:
    """Link to that notebook of a paper's chapter, or else to the one that every chapter has."""
    if not (ROOT / "notebooks" / paper.id / f"{name}.ipynb").exists():
        name = "overview"
    return f"[{name}](../../notebooks/{paper.id}/{name})"


def _model_page(model: str) -> list[str]:
    return [f"# `{model}`", "", *_members(model), "## Figures", "", *_members(f"plots.{model}")]


def _members(module: str) -> list[str]:
    return ["```{eval-rst}", f".. automodule:: prodmaint.{module}", "```", ""]


class Modules(LedgerDirective):
    """A section of the API for each model in ``io``, or for each paper in ``papers``."""

    required_arguments = 1

    def markdown(self) -> list[str]:
        package = self.arguments[0]
        names = {"io": list(MODELS), "papers": [paper.id for paper in papers.catalogue()]}
        lines = []
        for name in names[package]:
            lines += [f"## `{package}.{name}`", "", *_members(f"{package}.{name}")]
        return lines


def _pages() -> Iterator[tuple[str, list[str]]]:
    for paper in papers.catalogue():
        yield f"book/claims/{paper.id}", _claims_page(paper)
    for model in MODELS:
        yield f"book/api/{model}", _model_page(model)


def _is_generated(path: Path) -> bool:
    return path.suffix == ".md" and path.read_text(encoding="utf-8").startswith(_MARK)


def _remove(root: Path) -> None:
    for path in root.glob("book/*/*.md"):
        if _is_generated(path):
            path.unlink()
            if not any(path.parent.iterdir()):
                path.parent.rmdir()


def _write(app: Sphinx, _config: Config) -> None:
    root = Path(app.srcdir)
    _remove(root)
    atexit.register(_remove, root)  # Unlike Sphinx's last event, this also follows a Ctrl-C.
    for page, lines in _pages():
        path = root / f"{page}.md"
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            path.write_text("\n".join([_MARK, *lines, ""]), encoding="utf-8")


def _drop_source_button(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], tree: object
) -> None:
    """The repository has no file to show for a generated page."""
    if tree is None or not _is_generated(Path(app.env.doc2path(page))):
        return
    for group in context["header_buttons"]:
        if group["label"] == "source-buttons":
            group["buttons"] = [
                button for button in group["buttons"] if button["label"] != "source-file-button"
            ]


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("modules", Modules)
    app.connect("config-inited", _write)
    # After the theme has made its buttons.
    app.connect("html-page-context", _drop_source_button, priority=600)
    return {"parallel_read_safe": True}

"""A Sphinx extension that tells each downloaded notebook what to install, and opens it on Colab.

Colab opens only what is in a repository, where no file can hold the hash of its own commit. So the
workflow puts the downloads, with their first cell, on a branch of their own.
"""

import os
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from sphinx.application import Sphinx

from prodmaint import __version__
from prodmaint._base import provenance
from tools import links

BRANCH = "published-notebooks"
GITHUB = "https://github.com/"
COLAB = "https://colab.research.google.com/github/"
CELL_ID = "how-to-run"

# Colab has IPython, and needs its own version of ipykernel, which our extra would replace.
_INSTALL = """\
# This notebook needs prodmaint {version}. Install it once, where your Jupyter runs:
#     pip install "prodmaint[notebook] @ {source}"
# On Colab this cell installs the same code. Elsewhere it does nothing.
import sys

if "google.colab" in sys.modules:
    %pip install --quiet "{source}\""""
_ADVICE = """\
**To run this notebook** you need prodmaint {version}, which is not on PyPI. Install it once, where
your Jupyter runs: in the folder of its source, run `pip install ".[notebook]"`."""


def first_cell(repository: str | None, commit: str | None) -> NotebookNode:
    """Return the cell that installs that commit on Colab, or else says what to install."""
    if repository and commit:
        code = _INSTALL.format(version=__version__, source=f"git+{repository}@{commit}")
        return nbformat.v4.new_code_cell(code, id=CELL_ID)
    version = f"{__version__} (commit {commit})" if commit else __version__
    advice = _ADVICE.format(version=version)
    if repository:
        advice += f" The source is at <{repository}>."
    return nbformat.v4.new_markdown_cell(advice, id=CELL_ID)


def _commit() -> str | None:
    """Return the commit that the workflow was given, as the other buttons do, or else our own."""
    return os.environ.get("GITHUB_SHA") or provenance.commit()


def _add_first_cells(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    cell = first_cell(links.repository(), _commit())
    for path in Path(app.outdir, "_sources").rglob("*.ipynb"):
        notebook = nbformat.read(path, 4)
        # A build that skips an unchanged page leaves its earlier download in place.
        notebook.cells = [cell, *(each for each in notebook.cells if each.id != CELL_ID)]
        nbformat.write(notebook, path)


def _add_colab_button(
    _app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: object
) -> None:
    repository = links.repository() or ""
    if not (repository.startswith(GITHUB) and _commit()):
        return
    button = {
        "type": "link",
        "text": "Colab",
        "tooltip": "Launch on Colab",
        "icon": "_static/images/logo_colab.png",
        "url": f"{COLAB}{repository.removeprefix(GITHUB)}/blob/{BRANCH}/{page}.ipynb",
    }
    for group in context["header_buttons"]:
        if group["label"] == "launch-buttons":  # Only a notebook's page has these.
            group["buttons"].append(button)


def setup(app: Sphinx) -> dict[str, object]:
    # After the theme has made its buttons, and after a download's links are rewritten.
    app.connect("html-page-context", _add_colab_button, priority=600)
    app.connect("build-finished", _add_first_cells, priority=900)
    return {"parallel_read_safe": True}

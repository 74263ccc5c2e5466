"""A Sphinx extension that gives the book its repository and address, where the build knows them."""

import os
from pathlib import Path

import yaml
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective

from prodmaint import __version__
from prodmaint.papers import book_entry
from tools import links


class Citation(SphinxDirective):
    """BibTeX for this version of the book."""

    def run(self) -> list[nodes.Node]:
        entry = book_entry(links.book_address())
        return [nodes.literal_block(entry, entry, language="bibtex")]


def _configure(_app: Sphinx, config: Config) -> None:
    config.version = config.release = __version__
    config.html_theme_options["extra_footer"] = f"prodmaint, version {__version__}"
    repository = links.repository()
    options = config.html_theme_options
    # Colab would open a notebook without the package. Binder installs environment.yml.
    launch = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = launch if repository else {}
    if repository:
        # The commit, not the branch, so that a page and the code behind it are of one version.
        options["repository_branch"] = os.environ.get("GITHUB_SHA", "main")
        options["repository_url"], options["repository_provider"] = repository, "github"
        options |= {f"use_{button}_button": True for button in ("repository", "source", "issues")}
    config.html_baseurl = links.book_address() or ""


def _write_citation(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        citation = yaml.safe_load((links.ROOT / "CITATION.cff").read_text(encoding="utf-8"))
        known = {"url": links.book_address(), "repository-code": links.repository()}
        citation |= {key: address for key, address in known.items() if address}
        text = yaml.safe_dump(citation, sort_keys=False)
        Path(app.outdir, "CITATION.cff").write_text(text, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("book-citation", Citation)
    app.connect("config-inited", _configure)
    app.connect("build-finished", _write_citation)
    return {"parallel_read_safe": True}

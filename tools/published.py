"""A Sphinx extension that gives the book its commit, and any repository and address."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError
from sphinx.util.docutils import SphinxDirective

from prodmaint import __version__
from prodmaint._base import provenance
from prodmaint.papers import book_entry
from tools import links, version


class Citation(SphinxDirective):
    """BibTeX for this version of the book."""

    def run(self) -> list[nodes.Node]:
        entry = book_entry(links.book_address())
        return [nodes.literal_block(entry, entry, language="bibtex")]


def _configure(_app: Sphinx, config: Config) -> None:
    config.version = config.release = __version__
    config.copyright = provenance.year() or ""
    config.html_theme_options["extra_footer"] = f"prodmaint, version {provenance.label()}"
    repository = links.repository()
    options = config.html_theme_options
    # Binder installs environment.yml. The button for Colab comes from downloads.py.
    launch = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = launch if repository else {}
    if repository:
        # The commit, not the branch, so that a page and the code behind it are of one version.
        options["repository_branch"] = os.environ.get("GITHUB_SHA", "main")
        options["repository_url"], options["repository_provider"] = repository, "github"
        options |= {f"use_{button}_button": True for button in ("repository", "source", "issues")}
    config.html_baseurl = checked_address() or ""


def checked_address() -> str | None:
    """An address without its scheme would be a relative link in each citation and download."""
    if address := links.book_address():
        parts = urlsplit(address)
        if parts.scheme not in ("http", "https") or not parts.netloc or " " in address:
            raise ConfigError(f"BOOK_URL is {address!r}, but must be like https://example.org/pm/.")
    return address


def _write_citation(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        known = {
            "commit": provenance.commit(),
            "url": links.book_address(),
            "repository-code": links.repository(),
        }
        citation = version.citation() | {key: value for key, value in known.items() if value}
        version.write_citation(Path(app.outdir, "CITATION.cff"), citation)


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("book-citation", Citation)
    app.connect("config-inited", _configure)
    app.connect("build-finished", _write_citation)
    return {"parallel_read_safe": True}

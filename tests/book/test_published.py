"""Build a part of the book as the workflow would, for a repository with a made-up name."""

import os
import re
import shutil
import subprocess
import sys
from html import unescape
from pathlib import Path

import pytest
import yaml

from tools import links

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
NOTEBOOK = "notebooks/zhou2012/overview"


def test_pages_downloads_and_the_citation_know_their_address(tmp_path):
    for name in "tools", "_static", "notebooks/zhou2012", "book":
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in "_config.yml", "CITATION.cff":
        shutil.copy(ROOT / name, tmp_path)
    chapters = [{"file": NOTEBOOK}, {"file": "book/claims/zhou2012"}]
    toc = {"format": "jb-book", "root": "book/ledger", "chapters": chapters}
    (tmp_path / "_toc.yml").write_text(yaml.safe_dump(toc))
    workflow = {"GITHUB_REPOSITORY": "No-One/a-book", "GITHUB_SHA": "abc123", "BOOK_URL": ""}
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "."]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | workflow, capture_output=True)
    assert done.returncode == 0, done.stderr
    site, address = tmp_path / "_build/html", "https://no-one.github.io/a-book/"

    def addresses(name):
        return set(map(unescape, re.findall(r'href="(http[^"]+)"', (site / name).read_text())))

    code = "https://github.com/No-One/a-book"
    assert addresses(f"{NOTEBOOK}.html") >= {
        code,
        f"{code}/blob/abc123/{NOTEBOOK}.ipynb?plain=1",
        f"https://mybinder.org/v2/gh/No-One/a-book/abc123?urlpath=lab/tree/{NOTEBOOK}.ipynb",
    }
    assert f"{code}/blob/abc123/book/ledger.md?plain=1" in addresses("book/ledger.html")
    assert not any("mybinder" in each for each in addresses("book/ledger.html"))
    # A generated page has no file in the repository, and leaves none behind.
    generated = addresses("book/claims/zhou2012.html")
    assert code in generated and not any("/blob/" in each for each in generated)
    assert not (tmp_path / "book/claims/zhou2012.md").exists()

    assert f"{{{address}}}" in re.sub("<[^>]+>", "", (site / "book/ledger.html").read_text())
    citation = yaml.safe_load((site / "CITATION.cff").read_text())
    assert (citation["url"], citation["repository-code"]) == (address, code)
    download = (site / f"_sources/{NOTEBOOK}.ipynb").read_text()
    assert f"({address}notebooks/zhou2012/model.html)" in download
    assert f"({address}book/errata.html#errata-zhou2012)" in download


@pytest.mark.parametrize(
    ("repository", "given", "address"),
    [
        ("", "", None),
        ("Ann/ann.github.io", "", "https://ann.github.io/"),
        ("ann/book", "https://example.org/pm", "https://example.org/pm/"),
    ],
)
def test_the_address_of_the_book(monkeypatch, repository, given, address):
    monkeypatch.setenv("GITHUB_REPOSITORY", repository)
    monkeypatch.setenv("BOOK_URL", given)
    assert links.book_address() == address

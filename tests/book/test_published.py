"""Build a part of the book for a made-up repository, and as a release at a made-up address."""

import json
import re
import zipfile
from html import unescape
from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup
from pybtex.database import parse_string
from sphinx.errors import ConfigError

from tests.book import workflow
from tests.release.scratch import BIN, MADE_UP_DOI, WHOLE, Repository, run
from tools import links, published

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
NOTEBOOK = "notebooks/zhou2012/overview"
COLAB = "https://colab.research.google.com/github"
# The function brings a page with its source.
CITING = """# Citing

```{book-citation}
```

```{eval-rst}
.. autofunction:: prodmaint.papers.cite
```
"""


def test_pages_downloads_and_the_citation_know_their_address(tmp_path):
    site = workflow.built(tmp_path, "book/ledger", NOTEBOOK, "book/claims/zhou2012")
    address = "https://no-one.github.io/a-book/"

    def addresses(name):
        return set(map(unescape, re.findall(r'href="(http[^"]+)"', (site / name).read_text())))

    code = "https://github.com/No-One/a-book"
    assert addresses(f"{NOTEBOOK}.html") >= {
        code,
        f"{code}/blob/abc123/{NOTEBOOK}.ipynb?plain=1",
        f"https://mybinder.org/v2/gh/No-One/a-book/abc123?urlpath=lab/tree/{NOTEBOOK}.ipynb",
        f"{COLAB}/No-One/a-book/blob/published-notebooks/{NOTEBOOK}.ipynb",
    }
    assert f"{code}/blob/abc123/book/ledger.md?plain=1" in addresses("book/ledger.html")
    assert not any("mybinder" in each or COLAB in each for each in addresses("book/ledger.html"))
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
    assert f"git+{code}@abc123" in "".join(json.loads(download)["cells"][0]["source"])


def test_a_release_with_only_an_address_is_cited_alike_everywhere(tmp_path):
    parts = "tools/**/*", "_static/*", "_config.yml", "book/references.bib", f"{NOTEBOOK}.*"
    release = Repository.of(tmp_path, [*WHOLE, *parts])
    (tmp_path / "book/citing.md").write_text(CITING)
    chapters = [{"file": NOTEBOOK}, {"file": "book/claims/zhou2012"}]
    toc = {"format": "jb-book", "root": "book/citing", "chapters": chapters}
    (tmp_path / "_toc.yml").write_text(yaml.safe_dump(toc))
    assert release.make("version", "VERSION=90.0.0", f"DOI={MADE_UP_DOI}").returncode == 0
    release.commit()
    site, address = tmp_path / "_build/html", "https://example.org/~ann/pm/"
    variables = {"BOOK_URL": address.rstrip("/"), "GITHUB_REPOSITORY": ""}
    run(BIN / "jupyter-book", "build", ".", cwd=tmp_path, PYTHONPATH=release.source, **variables)
    label = f"90.0.0, commit {release.head[:7]}"

    def page(name):
        return BeautifulSoup((site / f"{name}.html").read_text(encoding="utf-8"), "html.parser")

    citation = yaml.safe_load((site / "CITATION.cff").read_text())
    assert (citation["commit"], citation["doi"]) == (release.head, MADE_UP_DOI)
    assert citation["url"] == address and "repository-code" not in citation
    year = citation["date-released"][:4]

    entry = page("book/citing").select_one(".highlight-bibtex").get_text().strip()
    fields = parse_string(entry, "bibtex").entries["prodmaint-90.0.0"].fields
    assert (fields["year"], fields["note"]) == (year, f"Version {label}")
    assert (fields["doi"], fields["url"]) == (MADE_UP_DOI, address)
    buttons = page("book/claims/zhou2012").select("button.copy-citation")
    assert buttons and all(entry in button["data-clipboard-text"] for button in buttons)
    cited = release.python(
        "-c", "from prodmaint import papers; print(papers.cite('zhou2012.fig3'))"
    )
    assert f"doi = {{{MADE_UP_DOI}}}" in cited.stdout

    with zipfile.ZipFile(site / "data/instances.zip") as packed:
        assert packed.read("LICENSE").decode() == (ROOT / "LICENSE").read_text()
        readme = packed.read("README.md").decode()
    assert entry in readme and f"<{address}book/instances.html>" in readme

    for name in "book/citing", NOTEBOOK, "search", "genindex", "source/papers._cite":
        foot = page(name).select_one("footer.bd-footer-content").get_text()
        assert f"prodmaint, version {label}" in foot and f"Copyright {year}" in foot, name
    download = (site / f"_sources/{NOTEBOOK}.ipynb").read_text()
    assert f"({address}notebooks/zhou2012/model.html)" in download


@pytest.mark.parametrize("given", ["example.org/pm", "/pm/", "https://example.org/a book"])
def test_an_address_that_no_link_could_use_is_refused(monkeypatch, given):
    monkeypatch.setenv("BOOK_URL", given)
    with pytest.raises(ConfigError, match="BOOK_URL is"):
        published.checked_address()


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


def test_an_anchor_that_code_fills_in_stays_a_field():
    target = links.in_the_book("https://example.org/")
    assert target(ROOT / "book/findings.md", "{finding.id}").endswith(".html#{finding.id}")

"""Set the version, and keep the list of releases and CITATION.cff in step with it."""

import argparse
import re
import sys
from datetime import date
from pathlib import Path
from typing import Any

import tomli_w
import yaml

from prodmaint import ProdmaintError, __version__
from prodmaint._base import provenance

ROOT = Path(__file__).resolve().parent.parent
CITATION = ROOT / "CITATION.cff"
_HEADER = """\
# Each release, with the digest of its ledger, findings and records, and its DOI if it has one.
# `make version` writes this list. A release that names no commit has the tag vVERSION.

"""
_VERSION = re.compile(r"\d+\.\d+\.\d+(\.dev)?")
# The signs that DOI agencies advise. BibTeX takes them all as they are.
_DOI = re.compile(r"10\.\d{4,9}/[\w.;()/:-]+", re.ASCII)


def check() -> None:
    """Make sure that this version is between releases, or else is just what was released."""
    if __version__.endswith(".dev"):
        _check_is_new(__version__)
        return
    if __version__ not in provenance.releases():
        raise ProdmaintError(
            f"Version {__version__} is not among the releases in {provenance.RELEASES.name}, and "
            "does not end in .dev. Set it with `make version`."
        )
    _check_digest(__version__)
    released, revision = _released_commit(__version__), provenance.revision()
    if released and revision and revision.commit != released:
        raise ProdmaintError(
            f"Version {__version__} is commit {released[:7]}, and this is {revision.commit[:7]}. "
            "Go on under a version that ends in .dev, with `make version`."
        )


def citation(version: str = __version__) -> dict[str, Any]:
    """Return what CITATION.cff must hold. Only a release has a date, and perhaps a DOI."""
    fields = yaml.safe_load(CITATION.read_text(encoding="utf-8"))
    release = provenance.releases().get(version, {})
    fields |= {"version": version, "date-released": release.get("date"), "doi": release.get("doi")}
    return {key: value for key, value in fields.items() if value is not None}


def write_citation(path: Path, fields: dict[str, Any]) -> None:
    text = yaml.safe_dump(fields, sort_keys=False, allow_unicode=True, width=100)
    path.write_text(text, encoding="utf-8", newline="\n")


def change(version: str, doi: str) -> None:
    """Set the version. One without .dev joins the releases, or gets its DOI if it is there."""
    if not _VERSION.fullmatch(version):
        raise ProdmaintError(f"VERSION is {version!r}, but must be like 1.2.0 or 1.3.0.dev.")
    if doi and not _DOI.fullmatch(doi):
        raise ProdmaintError(f"DOI is {doi!r}, but must be a bare DOI, which starts with 10.")
    if doi and version.endswith(".dev"):
        raise ProdmaintError(f"Only a release has a DOI, and {version} is none.")
    releases = provenance.releases()
    if version in releases:
        _check_digest(version)
    else:
        _check_is_new(version)
    for other, release in releases.items():
        if doi and other != version and release.get("doi") == doi:
            raise ProdmaintError(f"{doi} is the DOI of version {other}. Each release has its own.")

    if not version.endswith(".dev"):
        releases.setdefault(version, {"date": str(date.today()), "digest": provenance.digest()})
        if doi:
            releases[version]["doi"] = doi
        listing = _HEADER + tomli_w.dumps(releases)
        provenance.RELEASES.write_text(listing, encoding="utf-8", newline="\n")
    module = provenance.PACKAGE / "__init__.py"
    source = module.read_text(encoding="utf-8")
    source = source.replace(f'__version__ = "{__version__}"', f'__version__ = "{version}"')
    module.write_text(source, encoding="utf-8", newline="\n")
    # Python takes a module for unchanged if it has the same size and the same second.
    for compiled in module.parent.glob("__pycache__/__init__.*.pyc"):
        compiled.unlink()
    write_citation(CITATION, citation(version))


def _check_is_new(version: str) -> None:
    def numbers(text: str) -> list[int]:
        return [int(part) for part in text.removesuffix(".dev").split(".")]

    last = max(provenance.releases(), key=numbers)
    if numbers(version) <= numbers(last):
        raise ProdmaintError(f"Version {version} does not come after the last release, {last}.")


def _check_digest(version: str) -> None:
    released = provenance.releases()[version]["digest"]
    if provenance.digest() != released:
        raise ProdmaintError(
            f"Version {version} has the digest {released}, but the ledger, the findings and the "
            f"records now give {provenance.digest()}. Go on under a version that ends in .dev, "
            f"with `make version`. If {version} was never published, first delete it from "
            f"{provenance.RELEASES.name}."
        )


def _released_commit(version: str) -> str | None:
    if listed := provenance.releases()[version].get("commit"):
        return listed
    if (ROOT / ".git").exists() and provenance.git(ROOT, "tag", "--list", f"v{version}"):
        return provenance.git(ROOT, "rev-parse", f"refs/tags/v{version}^{{commit}}")
    return None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--version", required=True)
    parser.add_argument("--doi", default="")
    given = parser.parse_args()
    try:
        change(given.version, given.doi)
    except ProdmaintError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    print(f"The version is now {given.version}. Commit the change.")

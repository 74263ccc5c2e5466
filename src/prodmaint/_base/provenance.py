"""Which code and data these are, and what they run on."""

import hashlib
import json
import os
import platform
import subprocess
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from prodmaint import __version__

PACKAGE = Path(__file__).resolve().parents[1]
# `git archive` fills this file in, and so does the build of a wheel or an sdist.
STAMP = PACKAGE / "_base/commit.json"
RELEASES = PACKAGE / "_base/releases.toml"
# A results.toml has the caveats that a claim's citation adds, which its ledger lacks.
_DIGESTED = (
    "papers/*/ledger.json",
    "papers/*/results.toml",
    "instances/data/records.json",
    "instances/data/*/best.csv",
)
_NUMERICAL_PACKAGES = "highspy", "llvmlite", "numba", "numpy", "pandas", "scipy"


class Revision(NamedTuple):
    """The commit from which the files come, and whether tracked files were changed since."""

    commit: str
    date: str
    modified: bool


@cache
def revision() -> Revision | None:
    return _from_git() or _from_stamp()


def commit() -> str | None:
    """Return the full hash, or None if it is unknown or the files are no longer that commit's."""
    found = revision()
    return found.commit if found and not found.modified else None


def label() -> str:
    """Return the version and the commit, as a sentence or the foot of a page names them."""
    if (found := revision()) is None:
        return f"{__version__}, commit unknown"
    if found.modified:
        return f"{__version__}, modified from commit {found.commit[:7]}"
    return f"{__version__}, commit {found.commit[:7]}"


def digest(package: Path = PACKAGE) -> str:
    """Return a checksum of the ledger, the findings and the records, whatever their line ends."""
    paths = (path for pattern in _DIGESTED for path in package.glob(pattern))
    listing = ""
    for name in sorted(path.relative_to(package).as_posix() for path in paths):
        content = (package / name).read_bytes().replace(b"\r\n", b"\n")
        listing += f"{hashlib.sha256(content).hexdigest()}  {name}\n"
    return hashlib.sha256(listing.encode()).hexdigest()[:16]


def provenance() -> dict[str, Any]:
    """Return all that can move a number, and nothing that names a person or a computer."""
    return {
        "version": __version__,
        "commit": commit(),
        "digest": digest(),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "packages": {name: _installed_version(name) for name in _NUMERICAL_PACKAGES},
    }


def releases() -> dict[str, dict[str, str]]:
    """Return each release's ``date``, ``digest`` and any ``doi``, by its version."""
    return tomllib.loads(RELEASES.read_text(encoding="utf-8"))


def doi() -> str | None:
    """Return the DOI of this very version."""
    return releases().get(__version__, {}).get("doi")


def year() -> str | None:
    """Return the year of this release, or between releases that of the commit."""
    if release := releases().get(__version__):
        return release["date"][:4]
    found = revision()
    return found.date[:4] if found else None


def _installed_version(name: str) -> str | None:
    from importlib import metadata  # It is slow to import, and few commands need it.

    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _from_git() -> Revision | None:
    """Ask only a repository of this project, and not one in which the package merely lies."""
    root = PACKAGE.parent.parent
    if PACKAGE.parent.name != "src" or not (root / ".git").exists():
        return None
    try:
        project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))
        if project.get("project", {}).get("name") != "prodmaint":
            return None
        head, date = git(root, "log", "-1", "--no-show-signature", "--format=%H %cs").split()
        changes = git(root, "status", "--porcelain", "--untracked-files=no")
    except (OSError, ValueError, subprocess.CalledProcessError):
        return None
    return Revision(head, date, modified=bool(changes))


def _from_stamp() -> Revision | None:
    stamp = Revision(**json.loads(STAMP.read_bytes()))
    return None if stamp.commit.startswith("$") else stamp


def git(root: Path, *arguments: str) -> str:
    """Run git on the repository at that folder, even from within a hook of another one."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    return subprocess.run(
        ["git", "--no-optional-locks", "--git-dir=.git", *arguments],
        cwd=root,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=True,
        encoding="utf-8",
        errors="replace",
    ).stdout.strip()

"""Pack one commit with its built book into one file, to be deposited for a DOI."""

import argparse
import hashlib
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from jinja2 import StrictUndefined, Template

from prodmaint import ProdmaintError, __version__
from prodmaint._base import provenance
from tools import version
from tools.version import ROOT

SITE = ROOT / "_build/html"
# What a reader should find without looking through the website's folders.
FROM_THE_SITE = (
    "CITATION.cff",
    "prodmaint.pdf",
    "data/ledger.json",
    "data/results.csv",
    "data/findings.csv",
    "data/instances.json",
    "data/instances.zip",
)
_FROM_THE_SOURCE = "LICENSE", "requirements.lock"
_README = Path(__file__).with_name("archive_readme.md")


def check_tree() -> str:
    """Return the commit, having made sure that the book would be built from nothing else."""
    revision = provenance.revision()
    if revision is None or not (ROOT / ".git").exists():
        raise ProdmaintError(f"{ROOT}: an archive is made with git, from a clone.")
    # An untracked file counts here, since a paper or a page is found by its folder.
    if changes := provenance.git(ROOT, "status", "--porcelain", "--untracked-files=normal"):
        names = ", ".join(line.split(maxsplit=1)[1] for line in changes.splitlines())
        raise ProdmaintError(f"An archive holds one commit. Commit, stash or remove: {names}.")
    version.check()
    return revision.commit


def write() -> Path:
    commit = check_tree()
    _check_site(commit)
    name = f"prodmaint-{__version__}"
    if __version__.endswith(".dev"):
        name += f"-{commit[:7]}"
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, name)
        _export(commit, folder / "source")
        shutil.copytree(SITE, folder / "html")
        for file in FROM_THE_SITE:
            shutil.copy(SITE / file, folder)
        for file in _FROM_THE_SOURCE:
            shutil.copy(folder / "source" / file, folder)
        wheel = _build_wheel(folder / "source", folder)
        (folder / "README.md").write_text(_readme(wheel), encoding="utf-8", newline="\n")
        (folder / "SHA256SUMS").write_text(_checksums(folder), encoding="utf-8", newline="\n")
        packed = Path(shutil.make_archive(str(folder), "zip", scratch, name))
        (ROOT / "dist").mkdir(exist_ok=True)
        return Path(shutil.move(packed, ROOT / "dist" / packed.name))


def _check_site(commit: str) -> None:
    for file in FROM_THE_SITE:
        if not (SITE / file).is_file():
            raise ProdmaintError(f"{SITE / file} is missing. Run `make archive`.")
    built = yaml.safe_load((SITE / "CITATION.cff").read_text(encoding="utf-8"))
    if built.get("commit") != commit:
        raise ProdmaintError(f"{SITE} is not of commit {commit[:7]}. Run `make archive`.")


def _export(commit: str, target: Path) -> None:
    with TemporaryDirectory() as scratch:
        packed = Path(scratch, "source.tar")
        provenance.git(ROOT, "-c", "core.autocrlf=false", "archive", f"--output={packed}", commit)
        with tarfile.open(packed) as files:
            files.extractall(target, filter="data")


def _build_wheel(source: Path, target: Path) -> str:
    """A wheel installs without the build tools, which the lock does not pin. Return its name."""
    with TemporaryDirectory() as scratch:
        copy = shutil.copytree(source, Path(scratch, "source"))  # A build leaves compiled files.
        uv = Path(sys.executable).with_name("uv")
        command = [uv, "build", "--quiet", "--wheel", "--python", sys.executable]
        if subprocess.run(command, cwd=copy).returncode:
            raise ProdmaintError("uv could not build the wheel.")
        (wheel,) = copy.glob("dist/*.whl")
        shutil.copy(wheel, target)
        return wheel.name


def _readme(wheel: str) -> str:
    text = _README.read_text(encoding="utf-8")
    template = Template(text, undefined=StrictUndefined, keep_trailing_newline=True)
    return template.render(wheel=wheel, doi=provenance.doi(), **provenance.provenance())


def _checksums(folder: Path) -> str:
    """Return the lines that ``sha256sum -c`` reads."""
    lines = []
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        checksum = hashlib.sha256(path.read_bytes()).hexdigest()
        lines.append(f"{checksum}  {path.relative_to(folder).as_posix()}\n")
    return "".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="Only see that the tree will do.")
    try:
        if parser.parse_args().check:
            check_tree()
        else:
            print(write().relative_to(ROOT))
    except ProdmaintError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)

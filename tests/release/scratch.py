"""A small repository of this project, made from the working tree, that a test may change."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools import archive

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
AROUND_THE_PACKAGE = (
    ".gitattributes",
    ".gitignore",
    "CITATION.cff",
    "LICENSE",
    "Makefile",
    "README.md",
    "pyproject.toml",
    "requirements.lock",
    "tools/__init__.py",
    "tools/archive*",
    "tools/build_hook.py",
    "tools/version.py",
)
# All that `provenance` needs, and a file of each kind in the digest.
LEAST = (
    "src/prodmaint/__init__.py",
    "src/prodmaint/_base/*",
    "src/prodmaint/papers/zhou2012/ledger.json",
    "src/prodmaint/papers/zhou2012/results.toml",
    "src/prodmaint/instances/data/records.json",
    "src/prodmaint/instances/data/flowshop-example/best.csv",
)
WHOLE = ("src/**/*",)
ASK = """
import json
from prodmaint._base import provenance as p
print(json.dumps({"commit": p.commit(), "label": p.label(), "digest": p.digest(),
                  "year": p.year(), "doi": p.doi(), "package": str(p.PACKAGE)}))
"""
MADE_UP_DOI = "10.0000/made-up.1"
DATE = "2031-05-06T12:00:00+00:00"
OPEN_STAMP = {"commit": "$Format:%H$", "date": "$Format:%cs$", "modified": False}

needs_a_clone = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")


def attempt(*command, cwd, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {"MAKEFLAGS": "", "GIT_CONFIG_GLOBAL": os.devnull}
    environment |= {name: str(value) for name, value in variables.items()}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def run(*command, cwd, **variables):
    done = attempt(*command, cwd=cwd, **variables)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def asked(path, **variables):
    """Return what the copy of the package in that folder or wheel says of itself."""
    answer = json.loads(
        run(sys.executable, "-S", "-c", ASK, cwd=path, PYTHONPATH=path, **variables)
    )
    assert Path(answer["package"]).is_relative_to(path.resolve())
    return answer


class Repository:
    def __init__(self, root):
        self.root, self.source = root, root / "src"
        self.package = self.source / "prodmaint"

    @classmethod
    def of(cls, root, patterns):
        """Whatever our own version is, the copy's is 90.0.0.dev."""
        for pattern in *AROUND_THE_PACKAGE, *patterns:
            for path in ROOT.glob(pattern):
                if path.is_file() and "__pycache__" not in path.parts:
                    target = root / path.relative_to(ROOT)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy(path, target)
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        made = cls(root)
        # These tests also run in a source archive, which has its commit filled in.
        (made.package / "_base/commit.json").write_text(json.dumps(OPEN_STAMP))
        assert made.make("version", "VERSION=90.0.0.dev").returncode == 0
        made.git("init")
        made.commit()
        return made

    def git(self, *arguments):
        person = "-c", "user.name=A test", "-c", "user.email=test@example.org"
        return run("git", *person, *arguments, cwd=self.root, GIT_COMMITTER_DATE=DATE)

    @property
    def head(self):
        return self.git("rev-parse", "HEAD")

    def commit(self):
        self.git("add", "--all")
        self.git("commit", "--allow-empty", "--message", "A step")

    def make(self, *arguments):
        command = "make", f"BIN={BIN}", "READY=", *arguments
        return attempt(*command, cwd=self.root, PYTHONPATH=self.source)

    def python(self, *arguments):
        return attempt(sys.executable, *arguments, cwd=self.root, PYTHONPATH=self.source)

    def stand_in_for_the_book(self):
        site = self.root / "_build/html"
        (site / "data").mkdir(parents=True)
        for name in "index.html", *archive.FROM_THE_SITE:
            (site / name).write_text(f"commit: '{self.head}'\n")

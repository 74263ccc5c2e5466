"""Every copy of the package knows its commit and its digest, and claims no other."""

import getpass
import json
import re
import shutil
import socket
import sys
import tarfile
import zipfile

import highspy
import numpy as np
import pytest

from prodmaint import __version__, ledger, papers
from prodmaint._base import provenance
from tests.release.scratch import BIN, OPEN_STAMP, ROOT, Repository, asked, needs_a_clone, run


def edit(path):
    path.write_bytes(path.read_bytes() + b"\n")


def built(source, folder, *kinds):
    """Return a wheel, unpacked. With no kind named, uv builds it from an sdist."""
    build = BIN / "uv", "build", "--python", sys.executable, "--out-dir", folder
    run(*build, *kinds, cwd=source)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as files:
        assert len(files.namelist()) == len(set(files.namelist()))
        files.extractall(folder / "installed")
    return folder / "installed"


def exported(repository, folder):
    repository.git("archive", f"--output={folder}.tar", "HEAD")
    with tarfile.open(f"{folder}.tar") as files:
        files.extractall(folder, filter="data")
    return folder


class TestTheCommit:
    def test_of_a_clone_is_that_of_its_head(self, repository):
        (repository.root / "notes.txt").touch()
        answer = asked(repository.source)
        assert (answer["commit"], answer["year"]) == (repository.head, "2031")
        assert answer["label"] == f"90.0.0.dev, commit {repository.head[:7]}"

    def test_of_a_worktree_is_its_own(self, repository, tmp_path):
        first = repository.head
        repository.git("worktree", "add", "--detach", tmp_path / "other")
        repository.commit()
        assert asked(tmp_path / "other/src")["commit"] == first != repository.head

    @pytest.mark.parametrize("change", ["edited", "staged", "deleted"])
    def test_is_not_claimed_by_a_changed_tree(self, repository, change):
        edit(repository.root / "README.md")
        if change == "staged":
            repository.git("add", "README.md")
        if change == "deleted":
            (repository.root / "README.md").unlink()
        answer = asked(repository.source)
        assert answer["commit"] is None
        assert answer["label"] == f"90.0.0.dev, modified from commit {repository.head[:7]}"

    def test_of_a_source_archive_needs_no_git(self, repository, tmp_path):
        answer = asked(exported(repository, tmp_path / "export") / "src", PATH="")
        assert (answer["commit"], answer["year"]) == (repository.head, "2031")

    def test_is_unknown_in_a_clone_without_git(self, repository):
        answer = asked(repository.source, PATH="")
        assert (answer["commit"], answer["year"]) == (None, None)
        assert answer["label"] == "90.0.0.dev, commit unknown"

    @pytest.mark.parametrize("place", ["src", "vendor/src", ".venv/lib/site-packages"])
    def test_is_never_that_of_a_users_project(self, repository, tmp_path, place):
        theirs = Repository(tmp_path / "theirs")
        shutil.copytree(repository.source, theirs.root / place)
        (theirs.root / "pyproject.toml").write_text('[project]\nname = "plant"\n')
        theirs.git("init")
        theirs.commit()
        assert asked(theirs.root / place)["commit"] is None
        # Git sets these for its hooks.
        in_a_hook = {"GIT_DIR": theirs.root / ".git", "GIT_INDEX_FILE": theirs.root / ".git/index"}
        assert asked(repository.source, **in_a_hook)["commit"] == repository.head

    def test_of_another_copy_within_our_clone_is_not_the_clones(self, repository):
        first = repository.head
        export = exported(repository, repository.root / "export")
        shutil.move(export / "src", repository.root / "older")
        repository.commit()
        assert asked(repository.root / "older")["commit"] == first != repository.head

    @pytest.mark.slow
    def test_passes_through_an_sdist_into_a_wheel(self, repository, tmp_path):
        answer, in_the_clone = asked(built(repository.root, tmp_path)), asked(repository.source)
        assert (answer["commit"], answer["digest"]) == (repository.head, in_the_clone["digest"])
        assert repository.git("status", "--porcelain") == ""

    @pytest.mark.slow
    def test_is_not_claimed_by_a_wheel_of_a_changed_tree(self, repository, tmp_path):
        edit(repository.package / "__init__.py")
        answer = asked(built(repository.root, tmp_path, "--wheel"))
        assert answer["commit"] is None and "modified from commit" in answer["label"]

    @needs_a_clone
    def test_is_left_open_in_our_own_tree(self):
        """A repository that was started from a source archive would name that commit for ever."""
        assert json.loads(provenance.STAMP.read_text()) == OPEN_STAMP


class TestTheDigest:
    @pytest.mark.parametrize(
        "file",
        [
            "papers/zhou2012/ledger.json",
            "papers/zhou2012/results.toml",
            "instances/data/records.json",
            "instances/data/flowshop-example/best.csv",
        ],
    )
    def test_moves_with_the_content_but_not_with_the_line_ends(self, repository, file):
        path, before = repository.package / file, provenance.digest(repository.package)
        path.write_bytes(b"\r\n".join(path.read_bytes().splitlines()) + b"\r\n")
        assert provenance.digest(repository.package) == before
        path.write_bytes(path.read_bytes().replace(b"1", b"2", 1))
        assert provenance.digest(repository.package) != before

    def test_moves_with_a_new_ledger_but_not_with_code(self, repository):
        before = provenance.digest(repository.package)
        edit(repository.package / "__init__.py")
        assert provenance.digest(repository.package) == before
        papers = repository.package / "papers"
        shutil.copytree(papers / "zhou2012", papers / "other2030")
        assert provenance.digest(repository.package) != before


@pytest.mark.parametrize("paper", papers.catalogue(), ids=lambda paper: paper.id)
def test_the_recorded_ledger_words_each_result_as_a_citation_does(paper):
    """Code writes some answers, and the digest sees only what is recorded."""
    recorded = json.loads(paper.ledger_path.read_text(encoding="utf-8"))["results"]
    cited = json.loads(ledger.dumps([], paper.results()))["results"]
    assert recorded == cited, f"Run `make ledger PAPER={paper.id}`."


def test_the_provenance_names_the_solver_but_no_person_computer_or_path():
    found = provenance.provenance()
    assert list(found) == ["version", "commit", "digest", "python", "platform", "packages"]
    assert found["packages"]["numpy"] == np.__version__
    assert found["packages"]["highspy"].startswith(highspy.Highs().version())
    text = json.dumps(found)
    assert "/" not in text and "\\" not in text
    assert not {socket.gethostname(), getpass.getuser()} & set(re.findall(r"[\w.-]+", text))


def test_no_checked_output_or_ledger_names_the_version_or_the_commit():
    label = re.compile(rf"commit ([0-9a-f]{{7}}|unknown)|prodmaint {re.escape(__version__)}")
    assert label.search(provenance.label())
    files = [*ROOT.glob("notebooks/*/*.ipynb"), *provenance.PACKAGE.glob("papers/*/ledger.json")]
    assert [path for path in files if label.search(path.read_text(encoding="utf-8"))] == []

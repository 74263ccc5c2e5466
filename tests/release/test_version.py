"""A version means one thing, and a release's archive holds it."""

import io
import shutil
import subprocess
import tarfile
import zipfile
from datetime import date

import pytest
import yaml

from prodmaint._base import provenance
from tests.release.scratch import MADE_UP_DOI, ROOT, asked, attempt, needs_a_clone
from tools import version


def test_this_version_is_between_releases_or_just_what_was_released():
    version.check()


@needs_a_clone
@pytest.mark.parametrize("name", provenance.releases())
def test_a_listed_digest_is_that_of_the_release(name, tmp_path):
    release = provenance.releases()[name]
    command = ["git", "archive", release.get("commit", f"v{name}"), "src/prodmaint"]
    exported = subprocess.run(command, cwd=ROOT, capture_output=True)
    if exported.returncode:
        pytest.skip("this clone lacks that commit")
    with tarfile.open(fileobj=io.BytesIO(exported.stdout)) as files:
        files.extractall(tmp_path, filter="data")
    assert provenance.digest(tmp_path / "src/prodmaint") == release["digest"]


def fault(repository):
    done = repository.python("-c", "from tools import version; version.check()")
    return done.stderr.splitlines()[-1] if done.returncode else None


def set_to(repository, *variables):
    done = repository.make("version", *variables)
    assert done.returncode == 0, done.stderr
    repository.commit()
    return yaml.safe_load((repository.root / "CITATION.cff").read_text())


@pytest.mark.slow
class TestTheCheck:
    def test_fails_for_a_version_that_is_not_listed(self, repository):
        module = repository.package / "__init__.py"
        module.write_text(module.read_text().replace("90.0.0.dev", "90.0.0"))
        assert "90.0.0 is not among the releases" in fault(repository)

    def test_fails_once_a_released_result_is_reworded(self, repository):
        set_to(repository, "VERSION=90.0.0")
        assert fault(repository) is None
        results = repository.package / "papers/zhou2012/results.toml"
        results.write_text(results.read_text().replace('statement = "', 'statement = "So: ', 1))
        assert "90.0.0 has the digest" in fault(repository)
        assert "90.0.0 has the digest" in repository.make("version", "VERSION=90.0.0").stderr
        set_to(repository, "VERSION=90.1.0.dev")
        assert fault(repository) is None

    def test_fails_for_a_commit_after_the_tag(self, repository):
        set_to(repository, "VERSION=90.0.0")
        repository.git("tag", "--annotate", "--message", "A release", "v90.0.0")
        assert fault(repository) is None
        repository.commit()
        assert f"and this is {repository.head[:7]}" in fault(repository)


@pytest.mark.slow
def test_a_doi_belongs_to_its_release_alone(repository):
    citation = set_to(repository, "VERSION=90.0.0", f"DOI={MADE_UP_DOI}")
    answer = asked(repository.source)
    assert citation["doi"] == answer["doi"] == MADE_UP_DOI
    assert answer["year"] == str(date.fromisoformat(citation["date-released"]).year)
    for later in "90.1.0.dev", "90.1.0":
        citation = set_to(repository, f"VERSION={later}")
        assert citation["version"] == later and "doi" not in citation
        assert ("date-released" in citation) == (later == "90.1.0")
        assert asked(repository.source)["doi"] is None
    again = repository.make("version", "VERSION=90.2.0", f"DOI={MADE_UP_DOI}")
    assert "is the DOI of version 90.0.0" in again.stderr


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ([], "must be like 1.2.0"),
        (["VERSION=v91.0.0"], "must be like 1.2.0"),
        (["VERSION=0.6.0.dev"], "does not come after the last release"),
        (["VERSION=0.6.0"], "0.6.0 has the digest"),
        (["VERSION=91.0.0.dev", f"DOI={MADE_UP_DOI}"], "Only a release has a DOI"),
        (["VERSION=91.0.0", f"DOI=doi:{MADE_UP_DOI}"], "must be a bare DOI"),
    ],
)
def test_a_bad_version_or_doi_changes_nothing(repository, variables, message):
    done = repository.make("version", *variables)
    assert done.returncode and message in done.stderr and "Traceback" not in done.stderr
    assert repository.git("status", "--porcelain") == ""


class TestTheArchive:
    @pytest.mark.parametrize("file", ["README.md", "src/prodmaint/untracked.py"])
    def test_is_refused_before_any_build_if_the_tree_is_dirty(self, repository, file):
        (repository.root / file).write_text("Changed.")
        done = repository.make("archive")
        assert done.returncode and f"Commit, stash or remove: {file}." in done.stderr
        assert "jupyter-book" not in done.stdout

    def test_takes_no_book_of_another_commit(self, repository):
        repository.stand_in_for_the_book()
        repository.commit()
        done = repository.python("-m", "tools.archive")
        assert done.returncode == 2 and f"is not of commit {repository.head[:7]}" in done.stderr

    @pytest.mark.slow
    def test_of_a_release_has_its_doi_and_a_checksum_for_each_file(self, repository, tmp_path):
        set_to(repository, "VERSION=90.0.0", f"DOI={MADE_UP_DOI}")
        repository.stand_in_for_the_book()
        done = repository.python("-m", "tools.archive")
        assert done.stdout == "dist/prodmaint-90.0.0.zip\n", done.stderr
        with zipfile.ZipFile(repository.root / done.stdout.strip()) as packed:
            packed.extractall(tmp_path)
        folder = tmp_path / "prodmaint-90.0.0"
        readme = (folder / "README.md").read_text()
        assert MADE_UP_DOI in readme and repository.head in readme

        files = {
            path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
        }
        tracked = {f"source/{name}" for name in repository.git("ls-files").split()}
        assert {name for name in files if name.startswith("source/")} == tracked
        assert files >= {"html/index.html", "prodmaint.pdf", "ledger.json", "requirements.lock"}
        checker = ["sha256sum"] if shutil.which("sha256sum") else ["shasum", "-a", "256"]
        checked = attempt(*checker, "-c", "SHA256SUMS", cwd=folder)
        assert set(checked.stdout.splitlines()) == {f"{f}: OK" for f in files - {"SHA256SUMS"}}
        assert asked(folder / "source/src")["commit"] == repository.head

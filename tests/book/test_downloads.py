"""A download's first cell, and the workflow's step that puts the downloads where Colab looks."""

import json
import re
import sys
import tarfile

import pytest
import yaml

from tests.release.scratch import BIN, ROOT, WHOLE, Repository, run
from tools import downloads

COLABS_IPYTHON = "ipython==7.34.0"
# Runs each argument as a cell, and fails with the first that does.
KERNEL = """
import sys
from IPython import InteractiveShell

for cell in sys.argv[1:]:
    InteractiveShell.instance().run_cell(cell).raise_error()
"""
AS_ON_COLAB = "import sys; sys.modules['google.colab'] = type(sys)('google.colab')"


@pytest.mark.parametrize("repository", [None, "https://github.com/No-One/a-book"])
@pytest.mark.parametrize("revision", [None, "abc123"])
def test_a_download_names_what_to_install_and_never_by_its_name_alone(repository, revision):
    cell = downloads.first_cell(repository, revision)
    if repository and revision:
        assert f'pip install "prodmaint[notebook] @ git+{repository}@abc123"' in cell.source
    else:
        assert cell.cell_type == "markdown" and 'pip install ".[notebook]"' in cell.source
        assert all(known in cell.source for known in (repository, revision) if known)


@pytest.mark.slow
def test_the_first_cell_installs_its_commit_on_colab_and_nothing_elsewhere(tmp_path):
    repository = Repository.of(tmp_path / "repository", WHOLE)
    published = repository.head
    cell = downloads.first_cell(repository.root.as_uri(), published).source
    (repository.package / "__init__.py").write_text("raise SystemExit('a later commit')")
    repository.commit()

    # As on Colab, the large dependencies are there already. pip would take a minute over them.
    python = tmp_path / "env/bin/python"
    run(BIN / "uv", "venv", "--python", sys.executable, "env", cwd=tmp_path)
    lock = (ROOT / "requirements.lock").read_text()
    (tmp_path / "pins.txt").write_text(re.sub(r"(?m)^ipython==.*", COLABS_IPYTHON, lock))
    wanted = ["pip", "ipython", "-r", ROOT / "pyproject.toml", "--constraint", "pins.txt"]
    run(BIN / "uv", "pip", "install", "--python", python, *wanted, cwd=tmp_path)
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    before = set(packages.glob("*.dist-info"))

    def shown(*cells):
        variables = {"IPYTHONDIR": tmp_path / "ipython", "PIP_COMPILE": 0}
        return run(python, "-c", KERNEL, *cells, cwd=tmp_path, **variables)

    assert shown(cell) == ""
    assert set(packages.glob("*.dist-info")) == before

    notebook = json.loads((ROOT / "notebooks/zhou2012/overview.ipynb").read_text("utf-8"))
    code = ["".join(each["source"]) for each in notebook["cells"] if each["cell_type"] == "code"]
    ask = "from prodmaint._base import provenance; print(provenance.commit())"
    assert shown(AS_ON_COLAB, cell, *code[:3], ask).endswith(published)
    (added,) = set(packages.glob("*.dist-info")) - before
    assert added.name.startswith("prodmaint-")


def test_the_workflow_replaces_the_branch_that_colab_opens_by_the_downloads(tmp_path):
    workflow = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_text())
    (step,) = (s for s in workflow["jobs"]["publish"]["steps"] if "Colab" in s.get("name", ""))
    run("git", "init", "--bare", "--initial-branch", "main", "origin", cwd=tmp_path)

    for name in "old", "new":
        run("git", "clone", "origin", name, cwd=tmp_path)
        checkout = Repository(tmp_path / name)
        (checkout.root / "notebooks").mkdir(exist_ok=True)
        (checkout.root / f"notebooks/{name}.ipynb").write_text("with solutions")
        checkout.commit()
        checkout.git("push", "origin", "HEAD:main")
        main = checkout.head
        site = tmp_path / f"{name}-site"
        (site / "_sources/notebooks").mkdir(parents=True)
        (site / f"_sources/notebooks/{name}.ipynb").write_text("the download")
        with tarfile.open(tmp_path / "artifact.tar", "w") as artifact:
            artifact.add(site, ".")
        run("bash", "-ec", step["run"], cwd=checkout.root, RUNNER_TEMP=tmp_path, GITHUB_SHA=main)

    origin = Repository(tmp_path / "origin")
    files = origin.git("ls-tree", "-r", "--name-only", downloads.BRANCH)
    assert files == "notebooks/new.ipynb"
    assert origin.git("show", f"{downloads.BRANCH}:{files}") == "the download"
    assert origin.head == main

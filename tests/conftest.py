import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from prodmaint.cli import main

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public data sets, which is not part of the repository."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data sets are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def make():
    """Run a target of the project's Makefile, as a contributor would."""

    def run(*arguments):
        command = ["make", "--no-print-directory", "-C", ROOT, *arguments]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    return run


@pytest.fixture
def rerun(make, tmp_path):
    """Run a notebook with changed parameters; return what it quoted before and what it does now."""

    def quoted(path):
        outputs = [o for cell in nbformat.read(path, 4).cells for o in cell.get("outputs", [])]
        return {
            o.metadata.scrapbook.name: o.data["application/papermill.record/text/plain"].strip("'")
            for o in outputs
            if "scrapbook" in o.get("metadata", {})
        }

    def run(name, **parameters):
        flags = " ".join(f"-p {key} '{value}'" for key, value in parameters.items())
        done = make("run", f"NB=notebooks/{name}", f"ARGS={flags} --out {tmp_path}")
        assert done.returncode == 0, done.stdout
        return quoted(ROOT / "notebooks" / f"{name}.ipynb"), quoted(tmp_path / f"{name}.ipynb")

    return run


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command line in this process; return its exit code, output and error output."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["prodmaint", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return subprocess.CompletedProcess(arguments, stop.value.code or 0, *capsys.readouterr())

    return run

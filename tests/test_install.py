"""Install the package as a user would, into a clean environment outside the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from distributed import LocalCluster

from prodmaint._base import provenance
from prodmaint._base.models import MODELS
from tests.release import scratch

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parent.parent
UV = Path(sys.executable).with_name("uv")


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(source, lock, folder):
    """Return the command and the package of a clean install."""
    scripts = folder / "env" / "bin"
    run(UV, "venv", "--python", sys.executable, "env", cwd=folder)
    install = [UV, "pip", "install", "--python", scripts / "python"]
    run(*install, "--constraint", lock, source, cwd=folder)

    (package,) = folder.glob("env/lib/*/site-packages/prodmaint")
    assert (package / "py.typed").exists()
    beside = {path.name for path in package.parent.iterdir()}
    assert not beside & {"sphinx", "jupyter_book", "IPython", "papermill", "pytest", "dask"}
    return scripts / "prodmaint", package


def test_the_archive_installs_verifies_a_receipt_and_plans(tmp_path):
    clone = scratch.Repository.of(tmp_path / "clone", scratch.WHOLE)
    clone.stand_in_for_the_book()
    packing = clone.python("-m", "tools.archive")
    assert packing.returncode == 0, packing.stderr
    shutil.unpack_archive(clone.root / packing.stdout.strip(), tmp_path)
    folder = tmp_path / f"prodmaint-90.0.0.dev-{clone.head[:7]}"
    (wheel,) = folder.glob("*.whl")
    command, package = installed(wheel, folder / "requirements.lock", folder)

    # `make verify` runs the other papers, and the wheel has the very same files.
    files = (path for path in clone.package.rglob("*.*") if "__pycache__" not in path.parts)
    names = [path.relative_to(clone.package) for path in files]
    changed = [n for n in names if (package / n).read_bytes() != (clone.package / n).read_bytes()]
    assert changed == [Path("_base/commit.json")]
    answer = scratch.asked(package.parent, PATH="")
    assert (answer["commit"], answer["digest"]) == (clone.head, provenance.digest())

    author = "-c", "from prodmaint.cli import main; main()", "cite", "zhou2012.table6.proposed"
    assert clone.python(*author, "--receipt", folder / "receipt.json").returncode == 0
    checked = scratch.run(command, "verify", "--against", "receipt.json", cwd=folder, PATH="")
    assert "still holds" in checked and "The environment is the receipt's." in checked

    assert "match the ledger" in run(command, "verify", "zhou2012", cwd=tmp_path)
    _, *arguments = shlex.split(run(command, "example", "lot-sizing", "x", cwd=tmp_path))
    assert "proved best" in run(command, *arguments, "--out", "x", cwd=tmp_path)


@scratch.needs_a_clone
def test_an_install_from_a_git_url_has_every_file_and_cites_its_commit(tmp_path):
    command, package = installed(f"git+{ROOT.as_uri()}", ROOT / "requirements.lock", tmp_path)
    kept = run("git", "ls-tree", "-r", "--name-only", "HEAD:src/prodmaint", cwd=ROOT).split()
    assert all((package / name).is_file() for name in kept)
    head = run("git", "rev-parse", "HEAD", cwd=ROOT)
    assert f", commit {head[:7]}" in run(command, "cite", "zhou2012.table6.proposed", cwd=tmp_path)


@pytest.mark.parametrize(
    "platform", ["x86_64-apple-darwin", "aarch64-apple-darwin", "x86_64-pc-windows-msvc"]
)
def test_the_lock_has_a_wheel_of_everything_for_each_platform_of_the_readme(platform, tmp_path):
    resolve = [UV, "pip", "compile", ROOT / "requirements.lock", "--only-binary", ":all:"]
    target = ["--python-platform", platform, "--python-version", "3.11"]
    assert "nbconvert==" in run(
        "env", "MACOSX_DEPLOYMENT_TARGET=14.0", *resolve, *target, cwd=tmp_path
    )


@pytest.fixture(scope="module")
def oldest(tmp_path_factory):
    """The scripts of an install with the lowest version of each dependency that we declare."""
    folder = tmp_path_factory.mktemp("oldest")
    run(UV, "venv", "--python", sys.executable, "env", cwd=folder)
    scripts = folder / "env" / "bin"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["dask"]
    pins = [line.replace(">=", "==") for line in declared if ">=" in line]
    run(UV, "pip", "install", "--python", scripts / "python", *pins, ROOT, cwd=folder)
    return scripts


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest versions have no wheels")
class TestTheOldestVersions:
    def test_run_every_example_from_a_read_only_install_without_a_home(self, oldest, tmp_path):
        # Permissions do not stop root, but a file in the place of a folder stops everyone.
        for marker in list(oldest.parent.glob("lib/*/site-packages/prodmaint/**/__init__.py")):
            folder = marker.parent
            shutil.rmtree(folder / "__pycache__", ignore_errors=True)
            (folder / "__pycache__").touch()
        (tmp_path / "file").touch()
        homeless = {"HOME": str(tmp_path / "file" / "home"), "PATH": os.environ["PATH"]}
        homeless["NUMBA_OPT"] = "0"  # Each search is compiled anew, to be run once.

        assert "lot-sizing" in run(oldest / "prodmaint", "--help", cwd=tmp_path)
        uncompiled = ["fit", "lot-sizing", "opportunistic"]
        for model in "fit", *(each.command for each in MODELS.values()):
            _, *words = shlex.split(
                run(oldest / "prodmaint", "example", model, model, cwd=tmp_path)
            )
            command = [oldest / "prodmaint", *words, "--out", model]
            if model != "fit":
                command += ["--simulate", "--runs", "100"]
            done = subprocess.run(
                command, cwd=tmp_path, env=homeless, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stderr
            assert done.stderr.count("set NUMBA_CACHE_DIR") == (model not in uncompiled)
            assert (tmp_path / model / "report.html").exists()
            # Matplotlib has now done without a home once, and need not list the fonts each time.
            homeless["MPLCONFIGDIR"] = str(tmp_path / "fonts")

    def test_are_told_in_one_line_that_a_newer_cluster_will_not_do(self, oldest, tmp_path):
        with LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            protocol="tcp://",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster:
            study = ["study", "hoyningen2015", "--order", "8", "--out", tmp_path / "out"]
            command = [oldest / "prodmaint", *study, "--scheduler", cluster.scheduler_address]
            done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 2
        assert re.fullmatch(r"Error: .* the scheduler has distributed .* on both\.\n", done.stderr)


def test_a_notebook_runs_outside_the_checkout_with_the_small_extra(tmp_path):
    python = tmp_path / "env/bin/python"
    run(UV, "venv", "--python", sys.executable, "env", cwd=tmp_path)
    pinned = ["--constraint", ROOT / "requirements.lock"]
    run(UV, "pip", "install", "--python", python, *pinned, f"{ROOT}[notebook]", cwd=tmp_path)
    assert not [*tmp_path.glob("env/lib/*/site-packages/*sphinx*")]

    every = "\n".join(path.read_text() for path in ROOT.glob("notebooks/*/*.py"))
    run(
        python,
        "-c",
        "\n".join(re.findall(r"^(?:import|from \S+ import) .*", every, re.M)),
        cwd=tmp_path,
    )

    kernel = tmp_path / "kernels/small"
    kernel.mkdir(parents=True)
    start = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": start, "display_name": "small", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec))
    shutil.copy(ROOT / "notebooks/zhou2012/overview.ipynb", tmp_path)
    papermill = [sys.executable, "-m", "papermill", "overview.ipynb", "run.ipynb", "-k", "small"]
    run("env", f"JUPYTER_PATH={tmp_path}", *papermill, "-p", "downtime_cost", "5", cwd=tmp_path)
    assert "the method costs 11.8061 per hour" in (tmp_path / "run.ipynb").read_text()

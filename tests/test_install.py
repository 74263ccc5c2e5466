"""Install the package as a user would, into a clean environment outside the checkout."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
UV = Path(sys.executable).with_name("uv")


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_a_clean_install_verifies_and_plans(route, tmp_path):
    if route == "wheel":
        run(UV, "build", "--wheel", "--out-dir", tmp_path, cwd=ROOT)
        (source,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    scripts = tmp_path / "env" / "bin"
    run(UV, "venv", "--python", sys.executable, "env", cwd=tmp_path)
    install = [UV, "pip", "install", "--python", scripts / "python"]
    run(*install, "--constraint", ROOT / "requirements.lock", source, cwd=tmp_path)

    (package,) = tmp_path.glob("env/lib/*/site-packages/prodmaint")
    assert (package / "py.typed").exists()
    installed = {path.name for path in package.parent.iterdir()}
    assert not installed & {"sphinx", "jupyter_book", "IPython", "papermill", "pytest", "dask"}

    assert "match the ledger" in run(scripts / "prodmaint", "verify", cwd=tmp_path)
    _, *arguments = shlex.split(
        run(scripts / "prodmaint", "example", "flowshop", "x", cwd=tmp_path)
    )
    assert "proved best" in run(scripts / "prodmaint", *arguments, "--out", "x", cwd=tmp_path)

"""A closed pipe, a damaged cache or a signal costs no answer, and leaves no litter."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

MAIN = "from prodmaint.cli import main; main()"
INTERVAL = [
    "interval",
    "--shape",
    "2",
    "--scale",
    "100",
    "--pm-cost",
    "10",
    "--failure-cost",
    "40",
    "--out",
    "o",
]
KERNEL = """
from prodmaint._engine.jit import compiled

@compiled()
def double(x):
    return 2 * x

print(double(21))
"""
# The signal comes from within, at a set point, so that nothing depends on speed.
ON_COMPILING = """
import signal, sys
from numba.core import event
from prodmaint._engine.interruption import STATE

class Pass(event.Listener):
    sent = False
    def on_start(self, _):
        if STATE.compiling and STATE.has_plan == {} and not Pass.sent:
            Pass.sent = True
            signal.raise_signal(signal.SIGINT)
    def on_end(self, _): pass

event.register("numba:run_pass", Pass())
"""
ON_SAVING = """
import os, signal, zipfile
def terminate(*_): signal.raise_signal(signal.SIGTERM)
{} = terminate
"""


def python(folder, code, *words, **streams):
    (folder / "tmp").mkdir(exist_ok=True)
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache"), "TMPDIR": str(folder / "tmp")}
    env.pop("PYTHONUNBUFFERED", None)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [sys.executable, *(["-c", code] if code else []), *words]
    return subprocess.run(command, cwd=folder, env=env, text=True, **streams)


@pytest.mark.parametrize("closed", [["stdout"], ["stdout", "stderr"]])
def test_the_files_are_saved_though_nobody_reads_the_answer(tmp_path, closed):
    (tmp_path / "a.csv").write_text("component,note\nbelt,unused")
    reading, writing = os.pipe()
    os.close(reading)
    done = python(tmp_path, MAIN, *INTERVAL, "a.csv", **dict.fromkeys(closed, writing))
    os.close(writing)
    assert done.returncode == 0 and len(list(tmp_path.glob("o/*"))) == 7
    assert "stderr" in closed or done.stderr.splitlines()[-1].startswith("Saved in o")


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda data: b""),
        ("nbc", lambda data: data[: len(data) // 2]),
        ("nbc", lambda data: data[:900] + bytes(200) + data[1100:]),
    ],
)
def test_a_damaged_cache_is_compiled_afresh_and_mended(tmp_path, suffix, damage):
    (tmp_path / "kernel.py").write_text(KERNEL)
    assert python(tmp_path, "", "kernel.py").stderr == ""
    (path,) = tmp_path.glob(f"cache/**/*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    done, again = (python(tmp_path, "", "kernel.py") for _ in range(2))
    assert (done.stdout, done.stderr.count("Warning: The cache of compiled code was damaged")) == (
        "42\n",
        1,
    )
    assert (again.stdout, again.stderr) == ("42\n", "")


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    (tmp_path / "kernel.py").write_text(full + KERNEL)
    done = python(tmp_path, "", "-B", "kernel.py")
    assert done.stdout == "42\n" and "cannot be saved (File too large)" in done.stderr
    assert not list(tmp_path.glob("cache/**/*.nb*"))


@pytest.mark.parametrize(("has_plan", "code"), [(False, 130), (True, 0)])
def test_ctrl_c_during_a_compilation_is_answered(cli, tmp_path, has_plan, code):
    words = cli("example", "flowshop", tmp_path).stdout.split()[1:]
    done = python(tmp_path, ON_COMPILING.format(has_plan) + MAIN, *words)
    assert done.returncode == code and "Traceback" not in done.stderr
    assert done.stderr.startswith("\nStopping with" if has_plan else "\nStopped while")
    assert ("not proved best" in done.stdout) == has_plan


@pytest.mark.parametrize("step", ["os.fsync", "zipfile.ZipFile.writestr"])
def test_sigterm_leaves_no_temporary_file(tmp_path, step):
    done = python(tmp_path, ON_SAVING.format(step) + MAIN, *INTERVAL)
    assert done.returncode == 128 + signal.SIGTERM
    assert [path for name in ("o", "tmp") for path in tmp_path.glob(f"{name}/*")] == []

import gc
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import nbformat
import pytest
from hypothesis import HealthCheck, settings

from benchmarks.public import NoDataError
from prodmaint.cli import main

ROOT = Path(__file__).parent.parent

# With so many large libraries loaded, the usual thresholds spend much of the time collecting.
gc.set_threshold(50_000, 20, 100)

settings.register_profile(
    "seeded",
    max_examples=40 * int(os.environ.get("EXAMPLES_TIMES", "1")),
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _hear_ctrl_c():
    """A run in the background starts with Ctrl-C ignored, and would pass that on to commands."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


class Clock:
    """Time that passes only when a search looks at it, so that no test depends on speed."""

    TICK, MARGIN = 2.0**20, 2.0**12

    def __init__(self):
        self.looks, self.ctrl_c_at = 0, None

    def limit(self, looks):
        """Return a time limit that runs out after so many looks.

        It ends a little before the last, since a limit leaves out the real seconds of compiling.
        """
        return looks * self.TICK - self.MARGIN

    def __call__(self):
        if threading.current_thread() is threading.main_thread():
            self.looks += 1
            if self.looks == self.ctrl_c_at:
                signal.raise_signal(signal.SIGINT)
        return self.looks * self.TICK


@pytest.fixture
def clock(monkeypatch):
    """Give the package's own modules a :class:`Clock`."""
    counted = Clock()
    real = time.monotonic

    def monotonic():
        ours = sys._getframe(1).f_globals["__name__"].startswith("prodmaint")
        return counted() if ours else real()

    monkeypatch.setattr(time, "monotonic", monotonic)
    return counted


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Skip a test whose public data are not at hand."""
    try:
        return (yield)
    except NoDataError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def make():
    """Run a target of the project's Makefile, as a contributor would."""

    def run(*arguments):
        command = ["make", "--no-print-directory", "-C", ROOT, *arguments]
        alone = os.environ | {"MAKEFLAGS": ""}  # It is no part of the make that runs the tests.
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(command, env=alone, text=True, **output)

    return run


class Prose(str):
    """The sentences of a notebook, on one line."""

    @classmethod
    def of(cls, path):
        from tools import pairs

        return cls(" ".join(pairs.prose(nbformat.read(path, 4).cells).split()))

    def number(self, words):
        """Return the number that stands where the words have a #."""
        found = re.search(re.escape(words).replace(r"\#", r"(-?\d[\d,]*(?:\.\d+)?)"), self)
        assert found, f"{words!r} is not in: {self}"
        return float(found[1].replace(",", ""))


@pytest.fixture
def rerun(tmp_path):
    """Run a notebook with changed parameters; return what it read before and what it does now.

    A number in its prose that should have changed with them, and has not, fails the test.
    """
    from tools import notebooks, typed_numbers

    def run(name, **parameters):
        typed = {key: str(value) for key, value in parameters.items()}
        notebooks.run(ROOT / "notebooks" / f"{name}.py", tmp_path, typed, html=False)
        paths = [folder / f"{name}.ipynb" for folder in (ROOT / "notebooks", tmp_path)]
        assert typed_numbers.stale(*(nbformat.read(path, 4) for path in paths)) == []
        return tuple(map(Prose.of, paths))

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
